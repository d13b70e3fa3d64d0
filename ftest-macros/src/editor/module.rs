//! The module of tests as the editor gets it. Each test has empty spans at its own case, which put
//! the buttons there and leave hover alone.

use super::span::edges;
use crate::emit::{Emitter, Placement, TestAttribute, with_body, write_those};
use crate::guess;
use crate::name::{Content, Member, Names};
use crate::strict::Plan;
use crate::syntax::{Attribute, overlay};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::LitStr;

/// The editor passes this to cargo as a feature, so a button fails and shows the advice.
const REFRESH_FEATURE: &str = "ftest-needs-a-refresh--save-then-edit-this-function-once-more";
/// This ends every name, so that the test pane gets no result to turn the function green with.
const REFRESH_SUFFIX: &str = "_save_then_edit_to_refresh";

/// Whether the compiler is sure to give the same names.
#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    Sure,
    InDoubt,
}

pub fn function_and_tests(
    emitter: &Emitter,
    body: impl ToTokens,
    names: &Names,
    certainty: Certainty,
) -> TokenStream {
    let function = emitter.function;
    let first = emitter.tree.module().span();
    let module = placement((first, function.body.group.span()), 1);
    let mut output = match emitter.plan {
        Plan::Whole => emitter.whole_test(names, body, Placement { depth: 0, ..module }),
        _ => with_body(function, body),
    };
    if emitter.plan != Plan::Whole || names.have_own_attributes() {
        let tests = members(emitter, &names.members, module, certainty);
        output.extend(emitter.outermost_module(tests, module, module.start));
    }
    output
}

fn placement((first, last): (Span, Span), depth: usize) -> Placement {
    let (start, end) = edges(first, last);
    Placement { depth, start, end, test: TestAttribute::Bare }
}

fn members(
    emitter: &Emitter,
    list: &[Member],
    module: Placement,
    certainty: Certainty,
) -> TokenStream {
    let mut output = TokenStream::new();
    for Member { label, extent, content } in list {
        let (own, mut name) = (placement(*extent, module.depth), label.name.clone());
        let doubt = (certainty == Certainty::InDoubt)
            .then(|| quote_spanned!(own.start=> #[cfg(any(feature = #REFRESH_FEATURE, test))]));
        output.extend(match content {
            Content::Module(inner) => {
                let contents =
                    members(emitter, inner, Placement { depth: own.depth + 1, ..own }, certainty);
                let name = Ident::new(&name, own.start);
                quote_spanned!(own.start=> #doubt mod #name { #contents })
            }
            Content::Test(test) => {
                if doubt.is_some() {
                    name += REFRESH_SUFFIX;
                }
                test_item(emitter, &test.attributes, Ident::new(&name, own.start), doubt, own)
            }
        });
    }
    output.extend(emitter.glob(list, module));
    output
}

/// A test's range covers all its tokens, and another macro's output gets the whole function's. The
/// editor runs tests through cargo, so an empty one that lies wholly at the case can stand in.
fn test_item(
    emitter: &Emitter,
    own: &[Attribute],
    name: Ident,
    doubt: Option<TokenStream>,
    place: Placement,
) -> TokenStream {
    let attributes = overlay(&emitter.function.attributes, own);
    let is_kept = emitter.if_kept(own);
    let marks = write_those(&attributes, |mark| !mark.is_macro());
    let head = quote!(#doubt #is_kept #marks #[::core::prelude::v1::test] fn #name());
    // This gives every token the literal's span.
    let head = LitStr::new(&head.to_string(), place.start).parse().unwrap_or(head);
    let mut real = TokenStream::new();
    emitter.template(own, place).write(name, 0, &mut real);
    // Arguments for a parameter may give several tests, whose names only their macro knows.
    let parameters = &emitter.function.parameters;
    let mut all = attributes.iter().chain(parameters.iter().flat_map(|own| &own.attributes));
    let may_add_tests = |own: &Attribute| {
        let name = own.path.rsplit("::").next().unwrap_or_default();
        own.is_macro() && !own.arguments().is_empty() && !guess::adds_no_tests(name)
    };
    if !parameters.is_empty() && all.any(may_add_tests) {
        return quote!(#doubt #real);
    }
    // In a block the real test is not listed, but still serves hover on its attributes. It comes
    // first, since completion needs the text before the cursor to be the same whatever is typed.
    quote_spanned!(place.end=> const _: () = { #real }; #head {})
}
