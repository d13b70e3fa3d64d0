//! The `#[ftest]` attribute. Depend on the `ftest` crate, which re-exports and documents it.

mod check;
mod emit;
mod expand;
#[cfg(feature = "files")]
mod files;
mod find;

mod guess;
mod name;
mod options;
mod source;
mod syntax;
#[cfg(test)]
mod testing;
mod tokens;
mod tree;
mod tune;
mod variables;

use proc_macro::TokenStream;

#[proc_macro_attribute]
pub fn ftest(options: TokenStream, function: TokenStream) -> TokenStream {
    expand::expand(options.into(), function.into()).into()
}

/// The source of the search for files. The attribute and the running tests must find the same ones,
/// and a macro crate can share code in no other way.
#[cfg(feature = "files")]
#[doc(hidden)]
#[proc_macro]
pub fn file_search(_: TokenStream) -> TokenStream {
    include_str!("files.rs").parse().unwrap_or_default()
}

/// Adds to a list that is a small set, and keeps its order.
fn push_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
