//! **Frozen.** These decide how `#[ftest]` splits a function and names its tests, and released names
//! rest on them.

super::word_lists! {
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
    /// What these declare is one value for all the function's tests.
    is_static_macro: thread_local lazy_static;
    /// They change their first argument, and only read the others.
    is_write_macro: write writeln;
    /// In a macro's arguments, the name after one of these is probably being declared.
    declares: static ref fn struct enum const type let mut;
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
    /// They panic on failure, so a helper that calls one checks something.
    is_unwrap: unwrap expect unwrap_err expect_err;
    /// A call that ends in one of these is a check, since no set-up is expected to fail.
    expects_error: unwrap_err expect_err;
    /// They yield a table's rows as they are written.
    iterates: iter into_iter;
    /// The `ftest` crate's functions that give a test for each file.
    lists_files: files files_except;
    /// They take `&self` on every type of `std`'s.
    is_reader: clone len iter capacity keys values chars bytes first eq cmp starts_with ends_with display;
    /// They read a cell, a lock or an atomic.
    reads_cell: borrow load read;
    /// They only give a literal another type, which says nothing about a case.
    is_conversion: to_string to_owned to_vec into as_bytes;
    /// After `::`, the first words to go from a name that is too long.
    is_plain_constructor: new from from_str;
}

/// The fields and variables of a row that hold its name, the likeliest first.
pub const TITLE_FIELDS: [&str; 5] = ["name", "desc", "description", "label", "title"];

/// A comment that starts with one of these is no name.
pub const REMINDERS: [&str; 2] = ["TODO", "FIXME"];

/// A closure in one of these is called like any other.
pub const POINTERS: [&str; 3] = ["Box::new", "Rc::new", "Arc::new"];

/// A function with one of these in its name is a check.
pub const CHECK_WORDS: [&str; 3] = ["check", "assert", "verify"];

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

/// Which argument of a function that changes a file is that file's path.
pub fn written_argument(name: &str) -> Option<usize> {
    match name {
        "write" | "create" | "create_dir_all" | "remove_file" => Some(0),
        "copy" | "rename" => Some(1),
        _ => None,
    }
}

/// The working folder counts as part of the environment.
pub fn reads_environment(owner: &str, name: &str) -> bool {
    match name {
        "var" | "vars" => owner == "env",
        _ => matches!(name, "var_os" | "vars_os" | "current_dir"),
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

/// Whether Rust's naming conventions say that a method leaves its receiver as it was.
pub fn only_reads(method: &str) -> bool {
    let prefixes = ["is_", "to_", "as_", "has_", "contains"];
    is_reader(method)
        || (prefixes.iter().any(|prefix| method.starts_with(prefix)) && !method.contains("mut"))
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
