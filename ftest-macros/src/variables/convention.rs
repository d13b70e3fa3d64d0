//! What Rust's naming conventions say about a method, a type or a variable.

use super::{Holding, Kind, Variable};

/// Whether a method leaves its receiver as it was. In doubt, it does not.
pub fn only_reads(method: &str, receiver: &Variable) -> bool {
    const READERS: [&str; 14] = [
        "clone",
        "len",
        "iter",
        "capacity",
        "keys",
        "values",
        "chars",
        "bytes",
        "first",
        "eq",
        "cmp",
        "starts_with",
        "ends_with",
        "display",
    ];
    let is_cell = receiver.kind == Kind::Changeable(Holding::Cell);
    // These move or copy their receiver, and no one sees a value after it is moved.
    let consumes = method.starts_with("unwrap") || method.starts_with("into") || method == "expect";
    READERS.contains(&method)
        || (consumes && receiver.kind == Kind::Changeable(Holding::Value))
        || (is_cell && matches!(method, "borrow" | "load" | "read"))
        || (is_cell && !receiver.is_mut && method == "get")
        || (["is_", "to_", "as_", "has_", "contains"]
            .iter()
            .any(|prefix| method.starts_with(prefix))
            && !method.contains("mut"))
}

/// Whether a method's value lets its holder change the receiver.
pub fn lends_mutably(method: &str) -> bool {
    method.ends_with("_mut") || matches!(method, "lock" | "write")
}

/// Whether a method visibly changes a `static`, as no method of a `const` string or table does.
pub fn writes_static(method: &str, arguments: usize) -> bool {
    lends_mutably(method)
        || ["fetch_", "compare_exchange"].iter().any(|prefix| method.starts_with(prefix))
        || matches!(method, "set" | "store" | "swap" | "update" | "with" | "send")
        || matches!(
            (method, arguments),
            ("push" | "replace", 1) | ("take" | "clear", 0) | ("insert", _)
        )
}

pub fn names_cell(word: &str) -> bool {
    matches!(word, "Cell" | "RefCell" | "OnceCell" | "Mutex" | "RwLock")
        || word.starts_with("Atomic")
        || word.ends_with("channel")
}

pub fn names_static(word: &str) -> bool {
    word.len() > 1 && !word.contains(char::is_lowercase)
}

pub fn says_assert(word: &str) -> bool {
    word.contains("assert") || word.contains("panic")
}
