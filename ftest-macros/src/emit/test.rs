//! One test: it selects its case and calls the function.

use super::module::Place;
use super::{Emitter, group};
use crate::source::Host;
use crate::syntax::attribute::{self, Attribute, Class};
use crate::syntax::definition::single_name;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, format_ident, quote, quote_spanned};

/// A test but for its name and number. Tests with the same attributes share one, since copying
/// tokens is far quicker than quoting them.
pub(super) struct Template {
    /// The attributes, and `fn`.
    head: Vec<TokenTree>,
    parameters: Group,
    callee: Vec<TokenTree>,
    /// What follows the test's number in the call.
    arguments: Vec<TokenTree>,
    /// `.await`, or nothing.
    wait: Vec<TokenTree>,
    end: Span,
}

fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

impl Template {
    pub(super) fn write(&self, name: Ident, number: usize, output: &mut TokenStream) {
        let mut number = Literal::usize_unsuffixed(number);
        number.set_span(self.end);
        output.extend(self.head.iter().cloned());
        output.append(name);
        output.append(self.parameters.clone());
        output.append(self.body(number.into()));
    }

    fn body(&self, number: TokenTree) -> Group {
        let mut arguments = TokenStream::new();
        arguments.append(number);
        arguments.extend(self.arguments.iter().cloned());
        let mut body = TokenStream::new();
        body.extend(self.callee.iter().cloned());
        body.append(group(Delimiter::Parenthesis, arguments, self.end));
        body.extend(self.wait.iter().cloned());
        group(Delimiter::Brace, body, self.end)
    }

    /// Moves the call into a function of the module's, which makes each test a little cheaper.
    pub(super) fn shorten(&mut self, output: &mut TokenStream) {
        if self.wait.is_empty() && self.parameters.stream().is_empty() {
            let body = self.body(format_ident!("number").into());
            output.extend(quote!(fn __ftest(number: ::core::primitive::usize) #body));
            (self.callee, self.arguments) = (trees(quote!(__ftest)), Vec::new());
        }
    }
}

impl Emitter<'_> {
    /// For a test whose case has these attributes.
    pub(super) fn template(&self, attributes: &[Attribute], place: Place) -> Template {
        let Place { depth, start, end } = place;
        let function = self.function;
        let (parameters, arguments) = self.parameters(place);
        let (up, name) = (place.up(), self.renamed(function.name, start));
        let runtime = self.runtime(depth, start);
        let expected = self.expected_panic(attributes, place);
        let is_plain = function.output.is_empty()
            && !attributes.iter().any(|attribute| attribute.class == Class::ShouldPanic);
        let (runner, arguments) = match function.asyncness {
            Some(_) => {
                ("run_async", quote_spanned!(start=> , #up #name(#(#arguments),*), #expected))
            }
            None if !arguments.is_empty() => {
                ("run_sync", quote_spanned!(start=> , || #up #name(#(#arguments),*), #expected))
            }
            None if is_plain => ("run_plain", quote_spanned!(start=> , #up #name)),
            // Functions with one return type share one instance of the runner.
            None => ("run_sync", quote_spanned!(start=> , #up #name as fn() -> _, #expected)),
        };
        let (runner, attributes) =
            (Ident::new(runner, start), self.test_attributes(attributes, place));
        let asyncness = function.asyncness.map(|_| quote_spanned!(start=> async));
        Template {
            head: trees(quote_spanned!(start=> #attributes #asyncness fn)),
            parameters: group(Delimiter::Parenthesis, quote!(#(#parameters),*), start),
            callee: trees(quote_spanned!(start=> #runtime::#runner)),
            arguments: trees(arguments),
            wait: asyncness.map(|_| trees(quote_spanned!(start=> .await))).unwrap_or_default(),
            end,
        }
    }

    /// A written `#[test]` is the default one, which gives way to any other test attribute.
    fn test_attributes(&self, attributes: &[Attribute], place: Place) -> TokenStream {
        let others: Vec<_> =
            attributes.iter().filter(|attribute| !attribute.is_plain_test()).cloned().collect();
        let mut output: TokenStream = others
            .iter()
            .map(|attribute| self.attribute_at(attribute, place.depth, place.start))
            .collect();
        let test = match self.host {
            Host::Compiler => {
                let (up, alias) = (place.up(), self.test_alias());
                quote!(#up #alias)
            }
            // rust-analyzer knows a test by this spelling alone.
            Host::Editor => quote_spanned!(place.start=> test),
        };
        let is_replaced = others
            .iter()
            .any(|attribute| attribute.class == Class::Test && !attribute.is_conditional());
        match self.any_applies(&others, &[Class::Test]) {
            _ if is_replaced => {}
            Some(replaced) => {
                output.extend(quote_spanned!(place.start=> #[cfg_attr(not(#replaced), #test)]))
            }
            None => output.extend(quote_spanned!(place.start=> #[#test])),
        }
        output
    }

    /// A test's parameters, and the arguments that pass them on. Names are kept, since some
    /// attributes pick a fixture by its name.
    fn parameters(
        &self,
        Place { depth, start, .. }: Place,
    ) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let mut lists = (Vec::new(), Vec::new());
        for (index, parameter) in self.function.parameters.iter().enumerate() {
            let name = single_name(parameter.declaration.pattern).map_or_else(
                || format_ident!("argument_{index}", span = start),
                |name| self.renamed(name, start),
            );
            let own = attribute::parse(parameter.attributes);
            let attributes = own
                .iter()
                .filter(|attribute| attribute.is_for_tests())
                .map(|attribute| self.attribute_at(attribute, depth, start));
            let cfg = self.attributes(own.iter().filter(|attribute| attribute.class == Class::Cfg));
            let ty = self.copy_down(parameter.declaration.ty, depth);
            lists.0.push(quote_spanned!(start=> #(#attributes)* #name: #ty));
            lists.1.push(quote!(#cfg #name));
        }
        lists
    }

    /// The text that `#[should_panic]` expects, as an `Option`.
    fn expected_panic(&self, attributes: &[Attribute], place: Place) -> TokenStream {
        let span = place.start;
        let mut expected = quote_spanned!(span=> ::core::option::Option::None);
        for attribute in
            attributes.iter().rev().filter(|attribute| attribute.class == Class::ShouldPanic)
        {
            let (applies, text) = (self.applies(attribute), attribute.text().unwrap_or_default());
            expected = quote_spanned!(span=> if ::core::cfg!(#applies) { ::core::option::Option::Some(#text) } else { #expected });
        }
        expected
    }
}
