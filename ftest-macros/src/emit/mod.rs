//! Writes the output: the function, once, with a guard round each case, and a module of tests.
//!
//! Generated tokens have the macro's own hygiene. That keeps lints off them without any `#[allow]`,
//! which a `#![forbid]` would reject, and gives them this crate's edition.

mod attribute;
mod body;
mod case;
mod inner;
mod module;
mod plain;
mod scope;
mod table;
mod test;

use crate::name::Names;
use crate::options::Options;
use crate::source::Host;
use crate::syntax::{Class, Function};
use crate::tokens::{contents, ends_with_colons, is, mentions, regroup, stream};
use crate::tree::Tree;
use crate::tune::Tuning;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Error;

pub struct Emitter<'a> {
    pub function: &'a Function,
    pub options: &'a Options,
    pub tree: &'a Tree<'a>,
    pub host: Host,
    pub tuning: Tuning,
    /// Keeps generated variables apart from the user's.
    pub hidden: Span,
}

impl<'a> Emitter<'a> {
    pub fn new(
        function: &'a Function,
        options: &'a Options,
        tree: &'a Tree<'a>,
        host: Host,
    ) -> Self {
        Self {
            function,
            options,
            tree,
            host,
            tuning: Tuning::default(),
            hidden: Span::mixed_site(),
        }
    }

    pub fn function_and_tests(&self, names: &Names) -> TokenStream {
        let mut output = self.function(self.body(&table::encode(&self.function.name, names)));
        output.extend(self.module(names));
        output
    }

    /// An editor never runs the expansion, and completes best in a body that is untouched.
    pub fn for_editor(&self, item: &TokenStream, names: &Names) -> TokenStream {
        let mut output = self.function(item.clone().into_iter().last());
        output.extend(self.module(names));
        output
    }

    /// For after an error: the function alone, so that nothing that uses it fails as well.
    pub fn without_tests(&self) -> TokenStream {
        self.function(plain::block(&self.function.body))
    }

    pub fn without_body(&self) -> TokenStream {
        self.function(quote!({ loop {} }))
    }

    fn function(&self, body: impl ToTokens) -> TokenStream {
        let Function { attributes, head, parentheses, parameters, output, .. } = self.function;
        let cfg = self.item_cfg();
        let attributes =
            self.attributes(attributes.iter().filter(|attribute| !attribute.is_for_tests()));
        let parameters = parameters.iter().map(|parameter| {
            let (attributes, tokens) =
                (self.code_attributes(&parameter.attributes), &parameter.tokens);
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
        let own = self.attributes(
            self.function.attributes.iter().filter(|attribute| attribute.class == Class::Cfg),
        );
        quote!(#[cfg(test)] #own)
    }

    /// The path of `ftest::__private`, from `depth` modules below the function.
    fn runtime(&self, depth: usize, span: Span) -> TokenStream {
        match &self.options.crate_path {
            Some((_, path)) => {
                let path = moved_down(path, depth);
                quote_spanned!(span=> #path::__private)
            }
            None => quote_spanned!(span=> ::ftest::__private),
        }
    }
}

/// Copies tokens to a module `depth` levels down, where `self::` and `super::` mean less.
fn moved_down(tokens: &[TokenTree], depth: usize) -> TokenStream {
    if depth == 0 || !mentions(tokens, &["self", "super"]) {
        return stream(tokens);
    }
    let moved = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            regroup(group, moved_down(&contents(group), depth)).into_token_stream()
        }
        _ if is(token, ["self", "super"]) && !ends_with_colons(&tokens[..at]) => {
            let supers =
                std::iter::repeat_n(quote!(super), depth + usize::from(is(token, "super")));
            quote!(#(#supers)::*)
        }
        _ => token.into_token_stream(),
    };
    tokens.iter().enumerate().map(moved).collect()
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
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
