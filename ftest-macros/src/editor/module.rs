//! The module of tests as the editor gets it. Each test has empty spans at its own case, which put
//! the buttons there and leave hover alone.

use super::span::edges;
use crate::emit::{Emitter, Placement, TestAttribute, with_body};
use crate::name::{Content, Member, Names};
use crate::strict::Run;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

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
    let mut output = match emitter.run {
        Run::Whole => emitter.whole_test(names, body, Placement { depth: 0, ..module }),
        _ => with_body(function, body),
    };
    if emitter.run != Run::Whole || names.have_own_attributes() {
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
        if certainty == Certainty::InDoubt {
            output
                .extend(quote_spanned!(own.start=> #[cfg(any(feature = #REFRESH_FEATURE, test))]));
        }
        match content {
            Content::Module(inner) => {
                let contents =
                    members(emitter, inner, Placement { depth: own.depth + 1, ..own }, certainty);
                let name = Ident::new(&name, own.start);
                output.extend(quote_spanned!(own.start=> mod #name { #contents }));
            }
            Content::Test(test) => {
                if certainty == Certainty::InDoubt {
                    name += REFRESH_SUFFIX;
                }
                // The editor runs tests through cargo, so the number here is never used.
                emitter.template(&test.attributes, own).write(
                    Ident::new(&name, own.start),
                    0,
                    &mut output,
                );
            }
        }
    }
    output.extend(emitter.glob(list, module));
    output
}
