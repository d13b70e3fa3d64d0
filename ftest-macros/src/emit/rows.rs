//! A loop inside a case, whose rows are known only at run time.

use super::attribute::is_compiled;
use super::{Emitter, number};
use crate::syntax::without_row_attributes;
use crate::tokens::position;
use crate::tree::Step;
use crate::variables::{Effect, Exit};
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

impl Emitter<'_> {
    /// A passing loop may have millions of rows and is not optimised, so most rows only add one to a
    /// field. The first ones are also written down, before the pattern takes them apart.
    pub fn watched_loop(&self, step: &Step, body: &Group) -> TokenStream {
        let head = step.statement.head();
        let at = |word| position(head, word).unwrap_or(0);
        let (label, pattern) = (&head[..=at("for")], &head[at("for") + 1..at("in")]);
        let rows = without_row_attributes(step.statement, &head[at("in")..]);
        let runtime = self.runtime();
        let leaves = step.footprint.exits.iter().any(|exit| *exit != Exit::Return);
        let is_independent = step.footprint.changes().next().is_none()
            && !step.footprint.does(Effect::Writes)
            && !step.children().any(|inner| inner.footprint.leaves_loop());
        let kind = if is_independent {
            "Independent"
        } else if leaves {
            "Leaving"
        } else {
            "Ordered"
        };
        let (id, kind, probe) =
            (number(step.id), Ident::new(kind, Span::mixed_site()), probe(step));

        hygienic!({
            let mut __ftest_each = __ftest_tracker.each(#id, #runtime::Loop::#kind);
            #(#label)* mut __ftest_row #rows {
                __ftest_each.number += 1;
                if __ftest_each.number <= __ftest_each.watched {
                    #probe = __ftest_each.note(&__ftest_row);
                    if __ftest_each.is_skipped { continue; }
                }
                let (#(#pattern)*) = __ftest_row;
                #body;
            }
            __ftest_each.leave();
        })
    }

    /// Whether a row has `Debug` can be asked only once its type is known, which may take the whole
    /// body. So it is asked after the body, in a branch that never runs.
    pub fn with_probes(&self, body: Group) -> TokenStream {
        let mut loops = Vec::new();
        for case in self.tree.body.cases().filter(|case| !case.bodies.is_empty()) {
            loops.extend(case.with_inner());
        }
        loops.retain(|step| step.is_watched_loop());
        if loops.is_empty() {
            return body.into_token_stream();
        }
        let runtime = self.runtime();
        let probes: Vec<_> = loops.iter().map(|step| probe(step)).collect();
        let cfgs: Vec<_> = loops
            .iter()
            .map(|step| is_compiled(step).map(|holds| quote!(#[cfg(#holds)])))
            .collect();
        hygienic!(
                #(#cfgs let mut #probes;)*
            if true #body else {
                #(#cfgs {
                    use #runtime::{HasDebug as _, LacksDebug as _};
                    #probes = #runtime::Probe::default();
                    #probes.settle((&#probes.row()).ability());
                };)*
                #runtime::unreached()
            }
        )
    }
}

fn probe(step: &Step) -> Ident {
    format_ident!("__ftest_probe_{}", step.id, span = Span::mixed_site())
}
