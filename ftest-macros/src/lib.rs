//! The `#[ftest]` attribute. Depend on the `ftest` crate, which re-exports and documents it.

mod check;
mod emit;
mod expand;
mod find;
mod input;
mod mistake;
mod name;
mod options;
mod source;
mod syntax;
#[cfg(test)]
mod testing;
mod token;
mod tree;

use proc_macro::TokenStream;

#[proc_macro_attribute]
pub fn ftest(options: TokenStream, function: TokenStream) -> TokenStream {
    expand::expand(options.into(), function.into()).into()
}
