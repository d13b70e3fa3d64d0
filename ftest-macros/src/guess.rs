//! Every list of words that ftest guesses from. A macro sees names and no types, so these say what a
//! name usually means. A change here can split a function differently, or rename its tests.

/// Each list becomes a function that says whether a word is in it.
macro_rules! word_lists {
    ($($(#[$reason:meta])* $name:ident: $($word:ident)*;)*) => {$(
        $(#[$reason])*
        pub fn $name(word: &str) -> bool {
            // A `match` is the quickest look-up in unoptimised code.
            matches!(word, $(stringify!($word))|*)
        }
    )*};
}

pub(crate) use word_lists;

word_lists! {
    // Attributes and macros

    /// They register a test, as any attribute whose last segment is `test` does.
    is_test_attribute: test wasm_bindgen_test async_test gtest rstest quickcheck proptest property_test;
    /// Assertions of assert2 and googletest that lack the word `assert`.
    is_other_assertion: check expect_that verify_that;
    /// They only print, so they are neither checks nor set-up.
    is_print_macro: print println eprint eprintln dbg trace debug info warn error;
    /// Macros of `std`'s that take expressions, and hide no `&mut`, jump or declaration.
    is_transparent_macro:
        vec assert assert_eq assert_ne format panic matches concat include_str include_bytes cfg
        print println eprint eprintln format_args;
    /// What these declare is one value for the whole function.
    is_static_macro: thread_local lazy_static;
    /// They change their first argument, and only read the others.
    is_write_macro: write writeln;
    /// In a macro's arguments, the name after one of these is probably being declared.
    declares: static ref fn struct enum const type let mut;

    // Functions and types

    /// However often these are called, they check nothing.
    is_housekeeping: drop forget sleep;
    /// They change a file or the environment, in whatever module they are found.
    is_outside_write:
        set_var remove_var set_current_dir set_permissions symlink
        remove_file remove_dir remove_dir_all create_dir create_dir_all;
    /// These types have lower-case names, so in a path they look like modules.
    is_primitive: bool char str f16 f32 f64 f128 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize;
    /// A value of one of these types can change through `&`.
    is_cell_type: Cell RefCell OnceCell OnceLock Mutex RwLock;

    // What a function that nobody has looked at must not mention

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

    // Methods

    /// They panic on failure, so a helper that calls one checks something.
    is_unwrap: unwrap expect unwrap_err expect_err;
    /// A call that ends in one of these is a check, since no set-up is expected to fail.
    expects_error: unwrap_err expect_err;
    /// They yield a table's rows as they are written.
    iterates: iter into_iter;
    /// They take `&self` on every type of `std`'s.
    is_reader: clone len iter capacity keys values chars bytes first eq cmp starts_with ends_with display;
    /// They read a cell, a lock or an atomic.
    reads_cell: borrow load read;

    // Names of tests

    /// They only give a literal another type, which says nothing about a case.
    is_conversion: to_string to_owned to_vec into as_bytes;
    is_word_for_expected: want wanted expect expected exp answer;
    is_word_for_helper: check test case run verify;
    /// After `::`, the first words to go from a name that is too long.
    is_plain_constructor: new from from_str;
}

/// The fields and variables of a row that hold its name, the likeliest first.
pub const TITLE_FIELDS: [&str; 5] = ["name", "desc", "description", "label", "title"];

/// A comment that starts with one of these is no name.
pub const REMINDERS: [&str; 2] = ["TODO", "FIXME"];

/// A closure in one of these is called like any other.
pub const POINTERS: [&str; 3] = ["Box::new", "Rc::new", "Arc::new"];

/// A macro with one of these in its name stores a file under the test's name, or ends the test.
pub const OUTSIDE_MACROS: [&str; 3] = ["snapshot", "skip", "return"];

/// A function with one of these in its name is a check.
pub const CHECK_WORDS: [&str; 3] = ["check", "assert", "verify"];

/// A variable, a parameter or a field of this name holds what a case should get.
pub fn names_expected(name: &str) -> bool {
    name.split('_').any(is_word_for_expected)
}

/// A helper of this name says nothing about its cases.
pub fn names_any_helper(name: &str) -> bool {
    name.len() == 1 || is_word_for_helper(name)
}

pub fn says_assert(name: &str) -> bool {
    name.contains("assert") || name.contains("panic")
}

/// Some names are too common to mean a change to a file, except in their own module or type.
pub fn writes_outside(owner: &str, name: &str) -> bool {
    match name {
        "write" | "rename" | "copy" | "hard_link" => owner == "fs",
        "create" | "create_new" | "options" => owner == "File",
        "new" => owner == "OpenOptions",
        _ => is_outside_write(name),
    }
}

/// The working folder counts as part of the environment.
pub fn reads_environment(owner: &str, name: &str) -> bool {
    match name {
        "var" | "vars" => owner == "env",
        _ => matches!(name, "var_os" | "vars_os" | "current_dir"),
    }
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

pub fn is_cell_type_name(word: &str) -> bool {
    is_cell_type(word) || word.starts_with("Atomic")
}

pub fn names_cell(word: &str) -> bool {
    is_cell_type_name(word) || word.ends_with("channel")
}

pub fn names_module(word: &str) -> bool {
    word.starts_with(char::is_lowercase) && !is_primitive(word)
}

/// A `const` has the same style of name, but code seldom tries to change one.
pub fn names_static(word: &str) -> bool {
    word.len() > 1 && !word.contains(char::is_lowercase)
}

/// The import doubts a name of one letter too, although that is more often a type's.
pub fn is_upper_case(word: &str) -> bool {
    word != "_" && !word.contains(char::is_lowercase)
}

/// Whether Rust's naming conventions say that a method leaves its receiver as it was.
pub fn only_reads(method: &str) -> bool {
    let prefixes = ["is_", "to_", "as_", "has_", "contains"];
    is_reader(method)
        || (prefixes.iter().any(|prefix| method.starts_with(prefix)) && !method.contains("mut"))
}

pub fn is_data_type(name: &str) -> bool {
    is_plain_type(name) || is_primitive(name)
}

pub fn handles_data(method: &str) -> bool {
    is_data_method(method) || only_reads(method) || consumes(method)
}

/// These move or copy their receiver, and no one sees a value after it is moved.
pub fn consumes(method: &str) -> bool {
    method.starts_with("unwrap") || method.starts_with("into") || method == "expect"
}

/// Whether a method's value lets its holder change the receiver.
pub fn lends_mutably(method: &str) -> bool {
    method.ends_with("_mut") || matches!(method, "lock" | "write")
}

/// Whether a method visibly changes a `static`, as no method of a `const` string or table does.
pub fn writes_static(method: &str, arguments: usize) -> bool {
    match method {
        "set" | "store" | "swap" | "update" | "with" | "send" | "insert" => true,
        "push" | "replace" => arguments == 1,
        "take" | "clear" => arguments == 0,
        _ => {
            lends_mutably(method)
                || method.starts_with("fetch_")
                || method.starts_with("compare_exchange")
        }
    }
}
