//! What a name usually means, since a macro sees names and no types. The lists in `frozen` must not
//! change, and those in `free` may. Rust's own words, such as keywords and the names of attributes,
//! stand beside the code that reads them.

mod free;
mod frozen;

pub use free::*;
pub use frozen::*;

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
