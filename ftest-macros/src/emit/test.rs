//! One test: it selects its case and calls the function.

use super::attribute::{default_test, write};
use super::{Emitter, moved_down};
use crate::options::Mode;
use crate::syntax::{Attribute, overlay};
use crate::tokens::{group, is, regroup, trees, word};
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
    /// A bare `#[test]` stands beside the function, or is for rust-analyzer, which knows no other.
    Bare,
    /// A `#[test]` above `#[ftest]` has made the function a test already.
    Above,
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
    /// ```text
    /// // one         #[test]
    /// f(1);    =>    fn one() { ::ftest::__private::run_plain(0, super::t) }
    /// ```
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
        if self.tree.options.mode == Mode::Auto || self.function.name == "test" {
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
        let mut template = self.template_with(&overlay(&self.function.attributes, own), place);
        if let Some(cfg) = self.if_kept(own) {
            template.head.splice(..0, cfg);
        }
        template
    }

    pub fn template_with(&self, attributes: &[Attribute], place: Placement) -> Template {
        let Placement { start, end, .. } = place;
        let (parameters, arguments) = self.parameters(place);
        let (runner, arguments) = self.runner(attributes, &arguments, place);
        let attributes = self.test_attributes(attributes, place);
        let asyncness = self.function.asyncness.map(|_| quote_spanned!(start=> async));
        Template {
            head: trees(quote_spanned!(start=> #attributes #asyncness fn)),
            parameters: group(Delimiter::Parenthesis, quote!(#(#parameters),*), start),
            runner: trees(runner),
            arguments: trees(arguments),
            wait: asyncness.map(|_| quote_spanned!(start=> .await)),
            end,
        }
    }

    /// A written `#[test]` is the default one, which gives way to any other test attribute.
    pub fn test_attributes(&self, attributes: &[Attribute], place: Placement) -> TokenStream {
        let test = match place.test {
            TestAttribute::Bare | TestAttribute::Above => quote_spanned!(place.start=> test),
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
        let default = default_test(&others, default, place.start);
        written.chain(default.filter(|_| place.test != TestAttribute::Above)).collect()
    }
}
