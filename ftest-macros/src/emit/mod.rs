//! Writes the output: the function, once, with a guard round each case, and a module of tests.

/// Quotes with the macro's own hygiene. That keeps its variables apart from the user's, keeps lints off
/// without any `#[allow]`, which a `#![forbid]` would reject, and gives the tokens this crate's edition.
macro_rules! hygienic {
    ($($code:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($code)*) };
}

mod attribute;
mod body;
mod case;
mod inner;
mod module;
mod must_use;
mod plain;
mod rows;
mod scope;
mod shared;
mod statement;
mod test;

use crate::name::Names;
use crate::options::Options;
use crate::source::{Host, runtime_name};
use crate::syntax::{Attribute, Function};
use crate::tokens::{contents, ends_with_colons, is, mentions, regroup, stream};
use crate::tree::{StepId, Tree};
use crate::tune::Tuning;
use attribute::{for_code, write_those};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote, quote_spanned};
use std::collections::BTreeSet;
use syn::Error;

pub struct Emitter<'a> {
    pub function: &'a Function,
    pub options: &'a Options,
    pub tree: &'a Tree<'a>,
    pub host: Host,
    pub tuning: Tuning,
    pub may_drop_bool: BTreeSet<StepId>,
}

impl<'a> Emitter<'a> {
    pub fn new(function: &'a Function, options: &'a Options, tree: &'a Tree, host: Host) -> Self {
        Self {
            function,
            options,
            tree,
            host,
            tuning: Tuning::default(),
            may_drop_bool: BTreeSet::new(),
        }
    }

    pub fn function_and_tests(&self, names: &Names, listing: &str) -> TokenStream {
        let body = self.body(listing);
        TokenStream::from_iter([self.function(body), self.module(names)])
    }

    /// For after an error: the function alone, so that nothing that uses it fails as well.
    pub fn without_tests(&self) -> TokenStream {
        self.function(statement::without_test_attributes(&self.function.body))
    }

    /// With another body.
    pub fn function(&self, body: impl ToTokens) -> TokenStream {
        let Function { attributes, head, parentheses, parameters, output, .. } = self.function;
        let cfg = self.item_cfg();
        let attributes = write_those(attributes, |attribute| !attribute.is_for_tests());
        let parameters = parameters.iter().map(|parameter| {
            let (attributes, tokens) = (for_code(&parameter.attributes), &parameter.tokens);
            quote!(#attributes #(#tokens)*)
        });
        let parameters = regroup(parentheses, quote!(#(#parameters),*));
        let inline = self.tuning.has_own_unit.then(|| quote!(#[inline(always)]));
        quote!(#cfg #inline #attributes #(#head)* #parameters #(#output)* #body)
    }

    /// The use of a deprecated constant is the only warning that a stable macro can give. The lint
    /// levels keep it a warning under `-D warnings`.
    pub fn warnings(&self, warnings: &[Error]) -> TokenStream {
        let warning = |warning: &Error| {
            let (cfg, message) = (self.item_cfg(), warning.to_string());
            let mention = Ident::new("FTEST", warning.span());
            quote!(#cfg #[warn(warnings, deprecated)] const _: () = {
                #[deprecated(note = #message)]
                const FTEST: () = ();
                #mention
            };)
        };
        warnings.iter().map(warning).collect()
    }

    /// For the function and each item beside it.
    fn item_cfg(&self) -> TokenStream {
        let own = write_those(&self.function.attributes, Attribute::is_cfg);
        quote!(#[cfg(test)] #own)
    }

    fn runtime(&self) -> TokenStream {
        self.runtime_from(0, Span::mixed_site())
    }

    /// The path of `ftest::__private`, from `depth` modules below the function.
    fn runtime_from(&self, depth: usize, span: Span) -> TokenStream {
        match &self.options.crate_path {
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

/// The error, and after it the function, so that nothing that uses the function fails as well.
pub fn error(error: &Error, function: TokenStream) -> TokenStream {
    let mut message = Literal::string(&error.to_string());
    message.set_span(error.span());
    // Unlike syn's, without `::core`, which a user's span in edition 2015 does not reach.
    quote_spanned!(error.span()=> compile_error! { #message } #function)
}

#[cfg(test)]
mod tests;
