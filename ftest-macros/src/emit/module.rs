//! The module of tests.

use super::test::Template;
use super::{Emitter, group};
use crate::name::{Content, Member};
use crate::source::{Host, edges};
use crate::syntax::attribute::{self, Attribute, Class};
use crate::token::Token;
use crate::tree::{Role, SharedKind};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// From this many tests in a module, a function for their common call saves more than it costs.
const WORTH_SHORTENING: usize = 16;

/// Where in the output a test or a module goes.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// How many modules below the function.
    pub depth: usize,
    pub start: Span,
    pub end: Span,
}

impl Place {
    /// The path back to the function's module.
    pub(super) fn up(self) -> TokenStream {
        std::iter::repeat_n(quote_spanned!(self.start=> super::), self.depth).collect()
    }
}

impl Emitter<'_> {
    pub(super) fn module(&self, members: &[Member]) -> TokenStream {
        let (cfg, alias) = (self.item_cfg(), self.test_alias());
        let name = self.options.module.unwrap_or(self.function.name);
        let place = self.place((name, self.function.body), 1);
        let name = self.renamed(name, self.name_span(name, place));
        let mut contents = self.members(members, place, &mut 0);
        contents.extend(self.without_cases(place));
        let contents = group(Delimiter::Brace, contents, place.start);
        let module = quote_spanned!(place.start=> mod #name #contents);
        // This function's own name could make a bare `test` ambiguous.
        let prelude = self.function.name.is("test").then(|| quote!(::core::prelude::v1::));
        let alias =
            (self.host == Host::Compiler).then(|| quote!(#cfg use #prelude test as #alias;));
        // What was copied to the tests may draw lints that the function allows.
        let allowed = self.attributes(
            self.function.attributes.iter().filter(|attribute| attribute.path == "allow"),
        );
        quote!(#alias #cfg #allowed #module)
    }

    /// Reaches whichever `test` attribute the user has in scope. A glob would make it ambiguous.
    pub(super) fn test_alias(&self) -> Ident {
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

    pub(super) fn renamed(&self, ident: &Token, span: Span) -> Ident {
        match ident.text().strip_prefix("r#") {
            Some(name) => Ident::new_raw(name, span),
            None => Ident::new(ident.text(), span),
        }
    }

    fn members(&self, members: &[Member], module: Place, next_test: &mut usize) -> TokenStream {
        let mut output = self.glob(members, module);
        let template = |own: &[Attribute], place| {
            self.template(&attribute::overlay(&self.function.attributes, own), place)
        };
        let is_usual = |member: &&Member| matches!(&member.content, Content::Test(test) if test.case.test_attributes.is_empty());
        let usual_tests = members.iter().filter(is_usual).count();
        // In an editor each test has spans of its own.
        let mut usual: Option<Template> =
            (self.host == Host::Compiler && usual_tests > 0).then(|| template(&[], module));
        if let Some(usual) = usual.as_mut().filter(|_| usual_tests >= WORTH_SHORTENING) {
            usual.shorten(&mut output);
        }
        for member in members {
            let place = self.place(member.extent, module.depth);
            let name = Ident::new(member.name(), self.name_span(member.extent.0, place));
            match &member.content {
                Content::Module(members) => {
                    let contents =
                        self.members(members, Place { depth: place.depth + 1, ..place }, next_test);
                    let contents = group(Delimiter::Brace, contents, place.start);
                    output.extend(quote_spanned!(place.start=> mod #name #contents));
                }
                Content::Test(test) => {
                    let number = *next_test;
                    match &usual {
                        Some(usual) if is_usual(&member) => usual.write(name, number, &mut output),
                        _ => template(&test.case.test_attributes, place).write(
                            name,
                            number,
                            &mut output,
                        ),
                    }
                    *next_test += 1;
                }
            }
        }
        output
    }

    /// Brings the user's names into a module, if its tests have tokens of the user's on them.
    fn glob(&self, members: &[Member], module: Place) -> TokenStream {
        let has_names = |attributes: &[Attribute]| {
            attributes.iter().any(|attribute| {
                matches!(attribute.class, Class::Test | Class::Other) && !attribute.is_plain_test()
            })
        };
        let is_needed = self.options.crate_path.is_some()
            || !self.function.parameters.is_empty()
            || has_names(&self.function.attributes)
            || members.iter().any(|member| matches!(&member.content, Content::Test(test) if has_names(&test.case.test_attributes)));
        if !is_needed {
            return TokenStream::new();
        }
        let up = Place { start: Span::call_site(), ..module }.up();
        quote!(use #up *;)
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
            let mut test = TokenStream::new();
            self.template(&attributes, place).write(
                Ident::new("shared", place.start),
                self.tree.body.tests,
                &mut test,
            );
            test
        } else {
            let function = self.renamed(self.function.name, place.start);
            quote_spanned!(place.start=> const _: () = { let _ = super::#function; };)
        };
        Some(quote!(#[cfg(not(any(#(#compiled),*)))] #item))
    }
}
