//! No name that `#[ftest]` has given rests on these, so they may change. They decide what auto mode
//! splits and what it calls its tests, what a warning or a report says, and what the editor lists.
//!
//! Two also shape the output of `#[ftest]`, and must stay true of Rust: `is_std_variant` says what
//! cannot fail, and `message_start` whether a loop may go on after a failing row.

use super::frozen::{CHECK_WORDS, consumes, is_primitive, only_reads};

super::word_lists! {
    /// Files, processes, threads and sockets, and what only a `static` or `unsafe` can do.
    is_outside:
        static unsafe thread_local lazy_static File OpenOptions Path PathBuf TempDir NamedTempFile tempdir tempfile
        exists metadata read_dir read_to_string canonicalize set_var remove_var var_os current_dir temp_dir
        Command stdin spawn sleep TcpListener TcpStream UdpSocket UnixListener UnixStream Socket;
    /// Their names are also used for variables, so they count only in a path or as a macro.
    is_outside_module: fs env process thread;
    /// A value of one of these types does nothing while it is kept.
    is_plain_type:
        String Vec VecDeque HashMap HashSet BTreeMap BTreeSet Box Rc Arc Cow Duration Cursor;
    /// These methods of `std`'s move data about, and start nothing.
    is_data_method:
        push push_str pop insert remove extend clear next collect map filter rev reverse by_ref split
        take trim repeat sort parse ok try_into;
    /// A type's function of this name gives a fixed value.
    names_constant: empty all zero one identity origin min_value max_value nan infinity neg_infinity;
    /// With no arguments, these make a value from nothing.
    starts_afresh: new default builder;
    /// These variants hold nothing but their arguments.
    is_std_variant: Some None Ok Err;
    /// These attributes take arguments, and leave a function with parameters one test.
    adds_no_tests: future from with timeout test_context serial;
    /// A method whose name starts with one of these changes its receiver, even through `&`.
    is_verb_of_change:
        add append insert put push store save set update write send record register reserve acquire
        remove delete pop clear reset unregister release cancel enqueue dequeue;
    /// These words say nothing about a case's input.
    is_word_for_expected: want wanted expect expected exp answer;
    is_word_for_helper: check test case run verify;
}

/// A macro with one of these in its name stores a file under the test's name, or ends the test.
pub const OUTSIDE_MACROS: [&str; 3] = ["snapshot", "skip", "return"];

/// A variable, a parameter or a field of this name holds what a case should get.
pub fn names_expected(name: &str) -> bool {
    name.split('_').any(is_word_for_expected)
}

pub fn names_change(method: &str) -> bool {
    method.trim_start_matches("try_").split('_').next().is_some_and(is_verb_of_change)
}

/// A helper of this name says nothing about its cases.
pub fn names_any_helper(name: &str) -> bool {
    name.len() == 1 || is_word_for_helper(name)
}

/// A variable of this name is kept for its effect on the code below it.
pub fn names_guard(variable: &str) -> bool {
    has_word(variable, "guard") || has_word(variable, "lock")
}

/// Whether a name is taken for a check's only by a part of a longer word, as `checkout` is.
pub fn only_contains_check(name: &str) -> bool {
    name.contains("check") && !CHECK_WORDS.iter().any(|word| has_word(name, word))
}

fn has_word(name: &str, word: &str) -> bool {
    name.split(|letter: char| !letter.is_lowercase()).any(|part| part == word)
}

/// The first of a macro's arguments that is evaluated only on a failure.
pub fn message_start(name: &str) -> usize {
    match name {
        "panic!" => 0,
        "assert!" => 1,
        "assert_eq!" | "assert_ne!" => 2,
        _ => usize::MAX,
    }
}

/// Auto mode doubts a name of one letter too, although that is more often a type's.
pub fn is_upper_case(word: &str) -> bool {
    word != "_" && !word.contains(char::is_lowercase)
}

pub fn is_data_type(name: &str) -> bool {
    is_plain_type(name) || is_primitive(name)
}

pub fn handles_data(method: &str) -> bool {
    is_data_method(method) || only_reads(method) || consumes(method)
}
