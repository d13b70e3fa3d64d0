//! The module of tests. Each one selects its case and calls the function.

use super::Emitter;
use crate::name::{Content, Member};
use crate::source::{Host, edges};
use crate::syntax::attribute::{self, Attribute, Class};
use crate::syntax::definition::single_name;
use crate::token::Token;
use crate::tree::{Role, SharedKind};
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// Where in the output a test goes.
#[derive(Clone, Copy)]
struct Place {
    /// How many modules below the function.
    depth: usize,
    start: Span,
    end: Span,
}

impl Emitter<'_> {
    pub(super) fn module(&self, members: &[Member]) -> TokenStream {
        let cfg = self.item_cfg();
        let name_token = self.options.module.unwrap_or(self.function.name);
        let place = self.place((name_token, self.function.body), 1);
        let name = self.renamed(name_token, self.name_span(name_token, place));
        let alias = self.test_alias();
        let mut contents = self.members(members, 1, &mut 0);
        contents.extend(self.without_cases(place));
        let contents = braces(contents, place.start);
        let module = quote_spanned!(place.start=> mod #name #contents);
        // This function's own name could make a bare `test` ambiguous.
        let prelude = self.function.name.is("test").then(|| quote!(::core::prelude::v1::));
        quote!(#cfg use #prelude test as #alias; #cfg #module)
    }

    /// Reaches whichever `test` attribute the user has in scope. A glob would make it ambiguous.
    fn test_alias(&self) -> Ident {
        format_ident!("__ftest_{}", self.function.name.ident().unwrap_or_default())
    }

    fn place(&self, (first, last): (&Token, &Token), depth: usize) -> Place {
        match self.host {
            // With one span for all tests, rustc reports a fault in them once.
            Host::Compiler => Place { depth, start: Span::call_site(), end: Span::call_site() },
            // Empty spans of the user's own put the buttons on the case, and leave hover alone.
            Host::Editor => {
                let (start, end) = edges(self.input.span(first.id), self.input.span(last.id));
                Place { depth, start, end }
            }
        }
    }

    /// For the name of a test or a module that stands for the code at `token`.
    fn name_span(&self, token: &Token, place: Place) -> Span {
        match self.host {
            Host::Compiler => place.start.located_at(self.input.span(token.id)),
            Host::Editor => place.start,
        }
    }

    fn renamed(&self, ident: &Token, span: Span) -> Ident {
        match ident.text().strip_prefix("r#") {
            Some(name) => Ident::new_raw(name, span),
            None => Ident::new(ident.text(), span),
        }
    }

    fn members(&self, members: &[Member], depth: usize, next_test: &mut usize) -> TokenStream {
        let mut output = self.imports(members, depth);
        for member in members {
            let place = self.place(member.extent, depth);
            let name = Ident::new(member.name(), self.name_span(member.extent.0, place));
            match &member.content {
                Content::Module(members) => {
                    let contents = braces(self.members(members, depth + 1, next_test), place.start);
                    output.extend(quote_spanned!(place.start=> mod #name #contents));
                }
                Content::Test(test) => {
                    let attributes =
                        attribute::overlay(&self.function.attributes, &test.case.test_attributes);
                    output.extend(self.test(&name, &attributes, *next_test, place));
                    *next_test += 1;
                }
            }
        }
        output
    }

    fn imports(&self, members: &[Member], depth: usize) -> TokenStream {
        let (up, alias) = (supers(depth, Span::call_site()), self.test_alias());
        let needs_scope =
            |attribute: &Attribute| matches!(attribute.class, Class::Test | Class::Other);
        let has_own = |member: &Member| matches!(&member.content, Content::Test(test) if test.case.test_attributes.iter().any(needs_scope));
        let glob = (self.options.crate_path.is_some()
            || self.function.attributes.iter().any(needs_scope)
            || members.iter().any(has_own))
        .then(|| quote!(use #up *;));
        if members.iter().any(|member| member.name() == "test") {
            // The alias may also stand for a `fn test` or `mod test` of the user's, which would
            // clash with this member. Private items hide those, and let only the attribute pass.
            return quote! {
                #glob
                mod __ftest { pub(super) use super::#up *; fn #alias() {} mod #alias {} }
                use self::__ftest::#alias as test;
            };
        }
        quote!(#glob use #up #alias as test;)
    }

    fn test(
        &self,
        name: &Ident,
        attributes: &[Attribute],
        index: usize,
        place: Place,
    ) -> TokenStream {
        let Place { depth, start, end } = place;
        let function = self.function;
        let mut output: TokenStream =
            attributes.iter().map(|attribute| self.attribute_at(attribute, depth, start)).collect();
        output.extend(match self.any_applies(attributes, &[Class::Test]) {
            None => quote_spanned!(start=> #[test]),
            Some(_)
                if attributes.iter().any(|attribute| {
                    attribute.class == Class::Test && !attribute.is_conditional()
                }) =>
            {
                quote!()
            }
            Some(is_registered) => quote_spanned!(start=> #[cfg_attr(not(#is_registered), test)]),
        });
        let (parameters, arguments) = self.parameters(place);
        let (runtime, up, callee) =
            (self.runtime(depth, start), supers(depth, start), self.renamed(function.name, start));
        let mut index = Literal::usize_unsuffixed(index);
        index.set_span(start);
        let expected = self.expected_panic(attributes, &runtime, start);
        let is_plain = function.output.is_empty()
            && arguments.is_empty()
            && !attributes.iter().any(|attribute| attribute.class == Class::ShouldPanic);
        let call = match function.asyncness {
            Some(_) => {
                quote_spanned!(start=> #runtime::run_async(#up #callee(#(#arguments),*), #index, #expected).await)
            }
            None if is_plain => quote_spanned!(start=> #runtime::run_plain(#up #callee, #index)),
            None if arguments.is_empty() => {
                quote_spanned!(start=> #runtime::run_sync(#up #callee, #index, #expected))
            }
            None => {
                quote_spanned!(start=> #runtime::run_sync(|| #up #callee(#(#arguments),*), #index, #expected))
            }
        };
        let asyncness = function.asyncness.map(|_| quote_spanned!(start=> async));
        let body = braces(call, end);
        output.extend(quote_spanned!(start=> #asyncness fn #name(#(#parameters),*) #body));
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
    fn expected_panic(
        &self,
        attributes: &[Attribute],
        runtime: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let mut expected = quote_spanned!(span=> #runtime::None);
        for attribute in
            attributes.iter().rev().filter(|attribute| attribute.class == Class::ShouldPanic)
        {
            let (applies, text) = (self.applies(attribute), attribute.text().unwrap_or_default());
            expected = quote_spanned!(span=> if ::core::cfg!(#applies) { #runtime::Some(#text) } else { #expected });
        }
        expected
    }

    /// For when `#[cfg]` leaves no case: a test for the shared assertions, whose number is past the
    /// table's end and so selects everything; or a mention that keeps the function from being dead code.
    fn without_cases(&self, place: Place) -> Option<TokenStream> {
        let mut compiled = Vec::new();
        let mut has_assertions = false;
        for step in self.tree.body.leaves() {
            match &step.role {
                Role::Case(case) => compiled.push(self.is_compiled(&case.test_attributes)?),
                Role::Shared(shared) => {
                    has_assertions |=
                        matches!(shared.kind, SharedKind::Effect | SharedKind::CheckingLet)
                }
                Role::Scope(_) => {}
            }
        }
        let item = if has_assertions {
            let mut attributes = attribute::overlay(&self.function.attributes, &[]);
            // It was meant for the cases.
            attributes.retain(|attribute| attribute.class != Class::ShouldPanic);
            self.test(&Ident::new("shared", place.start), &attributes, self.tree.body.tests, place)
        } else {
            let function = self.renamed(self.function.name, place.start);
            quote_spanned!(place.start=> const _: () = { let _ = super::#function; };)
        };
        Some(quote!(#[cfg(not(any(#(#compiled),*)))] #item))
    }
}

fn supers(depth: usize, span: Span) -> TokenStream {
    std::iter::repeat_n(quote_spanned!(span=> super::), depth).collect()
}

fn braces(contents: TokenStream, span: Span) -> Group {
    let mut braces = Group::new(Delimiter::Brace, contents);
    braces.set_span(span);
    braces
}
