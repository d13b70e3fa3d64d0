//! The attributes of the `ftest` crate, which re-exports and documents them. `expand.rs` has the
//! stages that they go through, and `docs/architecture.md` in the repository explains those.

/// An error or a warning at a span, with the arguments of `format!`.
macro_rules! message {
    ($at:expr, $($text:tt)*) => { syn::Error::new($at, format!($($text)*)) };
}

mod auto;
mod check;
mod editor;
mod emit;
mod expand;
mod explain;
mod find;
mod guess;
mod host;
mod lists;
mod name;
mod options;
mod report;
mod scenario;
mod source;
mod strict;
mod syntax;
#[cfg(test)]
mod testing;
mod tokens;
mod tree;
mod tune;
mod variables;

use proc_macro::TokenStream;

/// See `ftest::ftest`.
#[proc_macro_attribute]
pub fn ftest(options: TokenStream, function: TokenStream) -> TokenStream {
    expand::ftest(options.into(), function.into()).into()
}

/// See `ftest::auto::test`.
#[proc_macro_attribute]
pub fn auto_test(arguments: TokenStream, function: TokenStream) -> TokenStream {
    expand::auto_test(arguments.into(), function.into()).into()
}

/// Makes every `#[test]` of a crate `ftest::auto::test`. The crate needs `ftest` as a dependency too,
/// and this in its root:
///
/// ```text
/// #[cfg(test)]
/// #[macro_use(test)]
/// extern crate ftest_macros;
/// ```
#[proc_macro_attribute]
pub fn test(arguments: TokenStream, function: TokenStream) -> TokenStream {
    expand::crate_wide_test(arguments.into(), function.into()).into()
}
