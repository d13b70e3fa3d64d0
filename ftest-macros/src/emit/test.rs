//! One test: it selects its case and calls the function.

use super::attribute::{default_test, write, write_those};
use super::{Emitter, moved_down};
use crate::options::Mode;
use crate::syntax::{Attribute, Class, lone_binding, overlay};
use crate::tokens::{group, is, regroup, trees, word};
use crate::tree::Style;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, format_ident, quote, quote_spanned};

/// Where in the output a test or a module goes.
#[derive(Clone, Copy)]
pub struct Placement {
    /// How many modules lie between the function and this place.
    pub depth: usize,
    pub start: Span,
    pub end: Span,
    pub test: TestAttribute,
}

/// How a test reaches the `#[test]` that the user has in scope at the function.
#[derive(Clone, Copy, PartialEq)]
pub enum TestAttribute {
    /// The module imports it by its bare name, by which rustc looks past a `macro_rules! test`.
    Imported,
    /// A member of the module is called `test`, so the module cannot import it.
    ByAlias,
    /// rust-analyzer knows a test only by a bare `#[test]`.
    Bare,
}

impl Placement {
    /// All tests have one span, so that rustc reports a fault in them once.
    pub fn at_depth(depth: usize) -> Self {
        Self {
            depth,
            start: Span::call_site(),
            end: Span::call_site(),
            test: TestAttribute::ByAlias,
        }
    }

    /// The path back to the function's module.
    pub fn up(self) -> TokenStream {
        std::iter::repeat_n(quote_spanned!(self.start=> super::), self.depth).collect()
    }
}

pub fn respanned(ident: &Ident, span: Span) -> Ident {
    let mut ident = ident.clone();
    ident.set_span(span);
    ident
}

/// All of a test except its name and number. Tests with the same attributes share one, since
/// copying tokens is far quicker than quoting them.
pub struct Template {
    /// The attributes, and `fn`.
    head: Vec<TokenTree>,
    parameters: Group,
    /// The runner, and what follows the test's number in its call.
    runner: Vec<TokenTree>,
    arguments: Vec<TokenTree>,
    /// `.await`, or nothing.
    wait: Option<TokenStream>,
    end: Span,
}

impl Template {
    pub fn write(&self, name: Ident, number: usize, output: &mut TokenStream) {
        let mut number = Literal::usize_unsuffixed(number);
        number.set_span(self.end);
        let (mut arguments, mut body) = (TokenStream::new(), TokenStream::new());
        arguments.append(number);
        arguments.extend(self.arguments.iter().cloned());
        body.extend(self.runner.iter().cloned());
        body.append(group(Delimiter::Parenthesis, arguments, self.end));
        self.wait.to_tokens(&mut body);
        output.extend(self.head.iter().cloned());
        output.append(name);
        output.append(self.parameters.clone());
        output.append(group(Delimiter::Brace, body, self.end));
    }
}

impl Emitter<'_> {
    /// The user's `test`, unless that is ours, or the function's own name could make it ambiguous.
    pub fn test_path(&self) -> TokenStream {
        if self.options.mode == Mode::Auto || self.function.name == "test" {
            quote!(::core::prelude::v1::test)
        } else {
            quote!(test)
        }
    }

    /// Reaches whichever `test` attribute the user has in scope. A glob would make it ambiguous.
    pub fn test_alias(&self) -> Ident {
        format_ident!("__ftest_{}", word(&self.function.name))
    }

    /// The template for a test whose case has the attributes in `own`.
    pub fn template(&self, own: &[Attribute], place: Placement) -> Template {
        self.template_with(&overlay(&self.function.attributes, own), place)
    }

    pub fn template_with(&self, attributes: &[Attribute], place: Placement) -> Template {
        let Placement { depth, start, end, .. } = place;
        let function = self.function;
        let (parameters, arguments) = self.parameters(place);
        let (up, name) = (place.up(), respanned(&function.name, start));
        let runtime = self.runtime_from(depth, start);

        let runner = if function.asyncness.is_some() { "run_async" } else { "run_sync" };
        let is_plain = function.asyncness.is_none()
            && function.output.is_empty()
            && !attributes.iter().any(Attribute::should_panic);
        let call = quote_spanned!(start=> #up #name(#(#arguments),*));
        let mut work = match arguments[..] {
            [] if is_plain => quote_spanned!(start=> #up #name),
            // A pointer lets all the functions of one type share a runner.
            [] => quote_spanned!(start=> #up #name as fn() -> _),
            _ => quote_spanned!(start=> move || #call),
        };
        if !function.output.is_empty() {
            let noting_error = self.noting_error(&call, &runtime);
            work = quote!(#[cfg(not(panic = "abort"))] { #work }, #[cfg(panic = "abort")] { #noting_error });
        }
        let (runner, arguments) = if is_plain && arguments.is_empty() {
            ("run_plain", quote_spanned!(start=> , #work))
        } else {
            let expected = self.expected(attributes, &runtime, start);
            (runner, quote_spanned!(start=> , #work, #expected))
        };
        let (runner, attributes) =
            (Ident::new(runner, start), self.test_attributes(attributes, place));
        let asyncness = function.asyncness.map(|_| quote_spanned!(start=> async));
        Template {
            head: trees(quote_spanned!(start=> #attributes #asyncness fn)),
            parameters: group(Delimiter::Parenthesis, quote!(#(#parameters),*), start),
            runner: trees(quote_spanned!(start=> #runtime::#runner)),
            arguments: trees(arguments),
            wait: asyncness.map(|_| quote_spanned!(start=> .await)),
            end,
        }
    }

    /// A closure that makes the call, and keeps the text of an error that it returns.
    fn noting_error(&self, call: &TokenStream, runtime: &TokenStream) -> TokenStream {
        let is_async = self.function.asyncness.is_some();
        let (asyncness, wait) =
            is_async.then(|| (hygienic!(async move), hygienic!(.await))).unzip();
        hygienic!(move || #asyncness {
            let __ftest_value = #call #wait;
            #runtime::CaseValue::of(&__ftest_value).note_error(&__ftest_value);
            __ftest_value
        })
    }

    /// A written `#[test]` is the default one, which gives way to any other test attribute.
    fn test_attributes(&self, attributes: &[Attribute], place: Placement) -> TokenStream {
        let test = match place.test {
            TestAttribute::Bare => quote_spanned!(place.start=> test),
            _ => {
                let (up, alias) = (place.up(), self.test_alias());
                quote!(#up #alias)
            }
        };
        let others: Vec<_> =
            attributes.iter().filter(|attribute| !attribute.is_plain_test()).cloned().collect();
        let moved = |attribute: &Attribute| match (&attribute.meta[..], &attribute.arguments()[..])
        {
            // The `test` that the user means is the one in scope at the function.
            ([name, rest @ ..], _) if attribute.path == "test" && is(name, "test") => {
                test.clone().into_iter().chain(moved_down(rest, place.depth)).collect()
            }
            ([path @ .., TokenTree::Group(parentheses)], [name, bang])
                if is(name, "test") && is(bang, '!') =>
            {
                let arguments = regroup(parentheses, quote!(#test #bang));
                moved_down(path, place.depth).into_iter().chain([arguments.into()]).collect()
            }
            (meta, _) => moved_down(meta, place.depth),
        };
        let written =
            others.iter().map(|attribute| write(attribute, moved(attribute), place.start));
        let default = if place.test == TestAttribute::Imported { &quote!(test) } else { &test };
        written.chain(default_test(&others, default, place.start)).collect()
    }

    /// A test's parameters, and the arguments that pass them on. Names are kept, since some
    /// attributes pick a fixture by its name.
    fn parameters(
        &self,
        Placement { depth, start, .. }: Placement,
    ) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let mut lists = (Vec::new(), Vec::new());
        for (index, parameter) in self.function.parameters.iter().enumerate() {
            let name = lone_binding(&parameter.syntax.pat).map_or_else(
                || format_ident!("argument_{index}", span = start),
                |name| respanned(name, start),
            );
            let for_tests =
                parameter.attributes.iter().filter(|attribute| attribute.is_for_tests());
            let attributes = for_tests
                .map(|attribute| write(attribute, moved_down(&attribute.meta, depth), start));
            let cfg = write_those(&parameter.attributes, Attribute::is_cfg);
            let ty = moved_down(parameter.ty(), depth);
            lists.0.push(quote_spanned!(start=> #(#attributes)* #name: #ty));
            lists.1.push(quote!(#cfg #name));
        }
        lists
    }

    /// An `Expected` of the `ftest` crate.
    fn expected(&self, attributes: &[Attribute], runtime: &TokenStream, span: Span) -> TokenStream {
        let is_function = self.tree.style == Style::Pieces
            && self.tree.body.tests() == 1
            && self.function.attribute(Class::ShouldPanic).is_some();
        let place = Ident::new(if is_function { "PanicAnywhere" } else { "PanicInCase" }, span);
        let (mut expected, mut is_for_all) =
            (quote_spanned!(span=> #runtime::Expected::Pass), true);
        for attribute in attributes.iter().rev() {
            let (applies, text) = (attribute.applies(), attribute.text().unwrap_or_default());
            // A `#[should_panic]` above one of rstest's `#[case]`s is for that case alone.
            is_for_all &= attribute.path.split("::").next() != Some("case");
            if attribute.should_panic() {
                let own = if is_for_all {
                    quote_spanned!(span=> #place(#text))
                } else {
                    quote_spanned!(span=> Unknown)
                };
                expected = quote_spanned!(span=>
                    if ::core::cfg!(#applies) { #runtime::Expected::#own } else { #expected }
                );
            }
        }
        expected
    }
}
