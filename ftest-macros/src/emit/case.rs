//! A case behind its guard.

use super::Emitter;
use super::attribute::{unless_marked, with_attributes};
use super::must_use::MustUse;
use super::statement::{copy, hoisted_items};
use crate::strict::Run;
use crate::tokens::{group, stream, trees};
use crate::tree::{Step, ValueRule};
use crate::variables::Access;
use proc_macro2::{Delimiter, Literal, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

/// The most cases that one `Switches` in the `ftest` crate has fields for.
const SWITCHES: usize = 32;

impl Emitter<'_> {
    /// Writes the case that `steps` starts with and those that can join it, and counts them. The
    /// caller ends them.
    pub fn cases(&self, steps: &[Step], first: usize, output: &mut TokenStream) -> usize {
        let must_use = self.must_use(&steps[0]);
        let joins = |step: &&Step| {
            step.is_case()
                && !step.runs_for_all()
                && !self.tuning.batches.contains_key(&step.id)
                && self.must_use(step) == must_use
        };
        // What runs for other tests must not count as part of their cases, and a whole run must
        // know which case it is in.
        let room = if steps[0].runs_for_all() || self.run == Run::Whole { 0 } else { SWITCHES - 1 };
        let steps = &steps[..1 + steps[1..].iter().take(room).take_while(joins).count()];
        let level = (must_use == MustUse::OnStatement).then(|| quote!(#[deny(unused_must_use)]));
        let is_alone = steps.len() == 1 && !steps[0].runs_for_all();
        let mut guarded = TokenStream::new();
        let guard = trees(if is_alone {
            hygienic!(#level if __ftest.runs(#first))
        } else {
            hygienic!(if __ftest_on.)
        });
        for (switch, step) in steps.iter().enumerate() {
            for item in hoisted_items(step) {
                output.extend(copy(item.statement));
            }
            let code = self.case(step, must_use);
            if step.runs_for_all() {
                guarded.extend(self.unguarded(step, code));
            } else {
                // This runs for every case, and to copy tokens is far quicker than to quote them.
                guarded.extend(guard.iter().cloned());
                guarded.extend(
                    (!is_alone).then(|| Literal::usize_unsuffixed(switch)).map(TokenTree::from),
                );
                guarded.extend(unless_marked(&step.test_attributes));
                guarded.append(group(Delimiter::Brace, code, Span::mixed_site()));
            }
        }
        let count = steps.len();
        output.extend(match is_alone {
            true => hygienic!(#guarded;),
            false => {
                hygienic!(#level { let __ftest_on = __ftest.begin(#first, #count); #guarded };)
            }
        });
        count
    }

    fn case(&self, step: &Step, must_use: MustUse) -> TokenStream {
        let (statement, code) = (step.statement, step.statement.code());
        let code = match (step.blocks().next().is_none(), self.returns(step)) {
            (true, true) => hygienic!(return __ftest.end_with(#(#code)*);),
            // A tail that is not `()` is a type error, and stays one.
            (true, false) if step.value_rule == ValueRule::Returned => stream(code),
            (true, false) => self.dropped(step, must_use),
            // If it never ends, what uses it must not count as unreachable.
            (false, true) => {
                let (code, runtime) = (self.tracked(step), self.runtime());
                hygienic!(return __ftest.end_with(if true #code else { #runtime::unreached() });)
            }
            (false, false) => self.tracked(step),
        };
        // In a piece, each statement has kept its own attributes.
        if step.is_piece() { code } else { with_attributes(&statement.attributes, code) }
    }

    /// Wraps code that runs in every test in `if true`, so that generated code after a `return`
    /// does not count as unreachable. Code that assigns stays bare, since rustc has to see that a
    /// variable gets its value.
    pub fn unguarded(&self, step: &Step, code: TokenStream) -> TokenStream {
        let footprint = &step.footprint;
        let may_refill = footprint
            .changes()
            .any(|used| used.access == Access::Overwrite || footprint.exits.is_empty());
        if may_refill && !self.returns(step) { code } else { hygienic!(if true { #code }) }
    }
}
