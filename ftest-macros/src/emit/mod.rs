//! Writes the output: the function, once, with a guard round each case, and a module of tests.
//!
//! Generated tokens have the macro's own hygiene. That keeps lints off them without any `#[allow]`,
//! which a `#![forbid]` would reject, and gives them this crate's edition.

mod attribute;
mod batch;
mod body;
mod case;
mod copy;
mod helper;
mod module;
mod table;
mod test;

use crate::input::Input;
use crate::mistake::Mistake;
use crate::name::{Content, Member};
use crate::options::Options;
use crate::source::Host;
use crate::syntax::attribute::{Class, parse};
use crate::syntax::function::Function;
use crate::token::Token;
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
        let inline =
            self.has_own_unit(members).then(|| quote!(#[cfg_attr(not(clippy), inline(always))]));
        quote!(#cfg #inline #attributes #head #parameters #output #body)
    }

    /// The function as it was written, with a body that fits any return type.
    pub fn signature(&self) -> TokenStream {
        let signature = self.copy(self.function.signature);
        quote!(#signature { loop {} })
    }

    /// rustc rebuilds a module's machine code as one unit, and puts a copy of an `#[inline(always)]`
    /// function in each module that uses it. If that is its tests' module alone, an edit leaves its
    /// neighbours as they are. Tests that hold a pointer to it do not in fact inline it.
    fn has_own_unit(&self, members: &[Member]) -> bool {
        self.host == Host::Compiler
            && self.function.asyncness.is_none()
            && self.function.parameters.is_empty()
            && members.len() <= batch::MOST_UNBATCHED
            && members.iter().all(|member| matches!(member.content, Content::Test(_)))
    }

    /// For the function and each item beside it.
    fn item_cfg(&self) -> TokenStream {
        let own = self.attributes(
            self.function.attributes.iter().filter(|attribute| attribute.class == Class::Cfg),
        );
        quote!(#[cfg(test)] #own)
    }

    /// For a token of ours that an error should show at one of the user's.
    fn hidden_at(&self, token: &Token) -> Span {
        self.hidden.located_at(self.input.span(token.id))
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
