//! Writes the output: the function, once, with a guard round each case, and a module of tests.
//!
//! Generated tokens have the macro's own hygiene. That keeps lints off them without any `#[allow]`,
//! which a `#![forbid]` would reject, and gives them this crate's edition.

mod attribute;
mod batch;
mod body;
mod case;
mod copy;
mod module;
mod table;
mod test;

use crate::input::Input;
use crate::mistake::Mistake;
use crate::name::Member;
use crate::options::Options;
use crate::source::Host;
use crate::syntax::attribute::{Class, parse};
use crate::syntax::function::Function;
use crate::tree::Tree;
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

pub struct Emitter<'a> {
    input: &'a Input,
    function: &'a Function<'a>,
    options: &'a Options<'a>,
    tree: &'a Tree<'a>,
    host: Host,
    /// Keeps generated variables apart from the user's.
    hidden: Span,
}

impl<'a> Emitter<'a> {
    pub fn new(
        input: &'a Input,
        function: &'a Function<'a>,
        options: &'a Options<'a>,
        tree: &'a Tree<'a>,
        host: Host,
    ) -> Self {
        Self { input, function, options, tree, host, hidden: Span::mixed_site() }
    }

    pub fn function_and_tests(&self, members: &[Member]) -> TokenStream {
        let mut output = self.function(members);
        output.extend(self.module(members));
        output
    }

    pub fn function(&self, members: &[Member]) -> TokenStream {
        let function = self.function;
        let cfg = self.item_cfg();
        let attributes = self
            .attributes(function.attributes.iter().filter(|attribute| !attribute.is_for_tests()));
        let head = self.copy(function.head);
        let parameters = function.parameters.iter().map(|parameter| {
            let own = parse(parameter.attributes);
            let attributes =
                self.attributes(own.iter().filter(|attribute| attribute.is_for_code()));
            let parameter = self.copy(parameter.tokens);
            quote!(#attributes #parameter)
        });
        let parameters = self.regroup(function.parentheses, quote!(#(#parameters),*));
        let output = self.copy(function.output);
        let body = match self.host {
            Host::Compiler => self.body(&table::encode(members)),
            // An editor never runs the expansion, and completes best in a body that is untouched.
            Host::Editor => self.regroup(function.body, self.contents(function.body)),
        };
        quote!(#cfg #attributes #head #parameters #output #body)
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
        match self.options.crate_path {
            Some(path) => {
                let path = self.copy_down(path, depth);
                quote_spanned!(span=> #path::__private)
            }
            None => quote_spanned!(span=> ::ftest::__private),
        }
    }
}

fn group(delimiter: Delimiter, contents: TokenStream, span: Span) -> Group {
    let mut group = Group::new(delimiter, contents);
    group.set_span(span);
    group
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// The error, and after it the function, so that nothing that uses the function fails as well.
pub fn error(input: &Input, mistake: &Mistake, function: TokenStream) -> TokenStream {
    let span = mistake.at.map_or_else(Span::call_site, |at| input.span(at));
    let mut message = Literal::string(&mistake.message);
    message.set_span(span);
    // Without `::core`, which a user's span in edition 2015 does not reach.
    quote_spanned!(span=> compile_error! { #message } #function)
}

#[cfg(test)]
mod tests;
