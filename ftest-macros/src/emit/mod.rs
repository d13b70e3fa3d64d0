//! Writes the output: the function, once, with a gate round each case, and a module of tests.

/// Quotes with the macro's own hygiene. That keeps its variables apart from the user's, keeps lints off
/// without any `#[allow]`, which a `#![forbid]` would reject, and gives the tokens this crate's edition.
macro_rules! hygienic {
    ($($code:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($code)*) };
}

mod announcement;
mod attribute;
mod batch;
mod body;
mod case;
mod inner;
mod item;
mod module;
mod must_use;
mod outliving;
mod plain;
mod run_time_loop;
mod runner;
mod scope;
mod statement;
mod stop;
mod test;
mod whole;

pub use attribute::write_those;
pub use item::{error, warning, with_body, without_tests};
pub use test::{Placement, TestAttribute};

use crate::check::BoolCheck;
use crate::name::Names;
use crate::source::runtime_name;
use crate::strict::Plan;
use crate::syntax::Function;
use crate::tokens::{contents, ends_with_colons, is, mentions, regroup, stream};
use crate::tree::Tree;
use crate::tune::Tuning;
use item::item_cfg;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote, quote_spanned};

pub struct Emitter<'a> {
    pub function: &'a Function,
    pub tree: &'a Tree<'a>,
    pub plan: Plan,
    /// Whether, in a function that runs whole, some case may keep a test of its own.
    has_kept_tests: bool,
    pub tuning: Tuning,
    pub bool_check: BoolCheck,
}

impl<'a> Emitter<'a> {
    pub fn new(tree: &'a Tree, plan: Plan) -> Self {
        Self {
            function: tree.function,
            tree,
            plan,
            has_kept_tests: false,
            tuning: Tuning::default(),
            bool_check: BoolCheck::default(),
        }
    }

    pub fn function_and_tests(mut self, names: &Names, listing: &str) -> TokenStream {
        if self.plan == Plan::Whole {
            self.has_kept_tests = names.have_own_attributes();
            return self.whole_and_kept_tests(names, listing);
        }
        let inline = self.tuning.has_own_unit.then(|| quote!(#[inline(always)]));
        let function = with_body(self.function, self.body(listing));
        inline.into_iter().chain([function, self.module(names)]).collect()
    }

    fn runtime(&self) -> TokenStream {
        self.runtime_from(0, Span::mixed_site())
    }

    /// The path of `ftest::__private`, from `depth` modules below the function.
    fn runtime_from(&self, depth: usize, span: Span) -> TokenStream {
        match &self.tree.options.crate_path {
            Some((_, path)) => {
                let path = moved_down(path, depth);
                quote_spanned!(span=> #path::__private)
            }
            None => {
                let name = Ident::new(runtime_name().unwrap_or("ftest"), span);
                quote_spanned!(span=> ::#name::__private)
            }
        }
    }
}

/// Copies tokens to a module `depth` levels down, where `self::` and `super::` mean less.
fn moved_down(tokens: &[TokenTree], depth: usize) -> TokenStream {
    if depth == 0 || !mentions(tokens, &["self", "super"]) {
        return stream(tokens);
    }
    let mut output = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            output.append(regroup(group, moved_down(&contents(group), depth)));
        } else if is(token, ["self", "super"]) && !ends_with_colons(&tokens[..at]) {
            let supers = vec![quote!(super); depth + usize::from(is(token, "super"))];
            output.extend(quote!(#(#supers)::*));
        } else {
            output.append(token.clone());
        }
    }
    output
}

#[cfg(test)]
mod tests;
