//! A case behind its gate.

use super::Emitter;
use super::attribute::{unless_marked, with_attributes};
use super::must_use::MustUse;
use super::statement::{copy, hoisted_items};
use crate::strict::Plan;
use crate::tokens::{group, stream, trees};
use crate::tree::{Step, ValueRule};
use crate::variables::Access;
use proc_macro2::{Delimiter, Literal, Span, TokenStream};
use quote::{TokenStreamExt, quote};

/// The most cases that one `Switches` in the `ftest` crate has fields for.
const SWITCHES: usize = 32;

impl Emitter<'_> {
    /// Writes the case that `steps` starts with and those that can join it, and counts them. The
    /// caller ends them.
    pub fn cases(&self, steps: &[Step], first: usize, output: &mut TokenStream) -> usize {
        let must_use = self.must_use(&steps[0]);
        let count = 1 + self.count_joining(steps, must_use);
        for item in steps[..count].iter().flat_map(hoisted_items) {
            output.extend(copy(item.written));
        }
        let level = (must_use == MustUse::OnStatement).then(|| quote!(#[deny(unused_must_use)]));
        let code = match &steps[..count] {
            [only] if only.runs_for_all() => self.ungated(only, self.case(only, must_use)),
            [only] => {
                let (unless_marked, code) =
                    (unless_marked(&only.test_attributes), self.case(only, must_use));
                output.extend(hygienic!(#level if __ftest.runs(#first) #unless_marked { #code };));
                return count;
            }
            several => self.behind_switches(several, must_use),
        };
        output.extend(hygienic!(#level { let __ftest_on = __ftest.begin(#first, #count); #code };));
        count
    }

    /// How many cases below the first can start with it. What runs for other tests must not count as
    /// part of their cases, and a whole run must know which case it is in.
    fn count_joining(&self, steps: &[Step], must_use: MustUse) -> usize {
        let joins = |step: &&Step| {
            step.is_case()
                && !step.runs_for_all()
                && !self.tuning.batches.contains_key(&step.id)
                && self.must_use(step) == must_use
        };
        let room =
            if steps[0].runs_for_all() || self.plan == Plan::Whole { 0 } else { SWITCHES - 1 };
        steps[1..].iter().take(room).take_while(joins).count()
    }

    /// This runs for nearly every case, and to copy tokens is far quicker than to quote them.
    fn behind_switches(&self, cases: &[Step], must_use: MustUse) -> TokenStream {
        let (mut code, gate) = (TokenStream::new(), trees(hygienic!(if __ftest_on.)));
        for (switch, step) in cases.iter().enumerate() {
            code.extend(gate.iter().cloned());
            code.append(Literal::usize_unsuffixed(switch));
            code.extend(unless_marked(&step.test_attributes));
            code.append(group(Delimiter::Brace, self.case(step, must_use), Span::mixed_site()));
        }
        code
    }

    fn case(&self, step: &Step, must_use: MustUse) -> TokenStream {
        let (statement, code) = (step.written, step.written.code());
        let holds_statements = step.blocks().next().is_some();
        let code = match step.value_rule {
            // If it never ends, what uses it must not count as unreachable.
            _ if holds_statements && self.returns(step) => {
                let (code, runtime) = (self.tracked(step), self.runtime());
                hygienic!(return __ftest.end_with(if true #code else { #runtime::unreached() });)
            }
            _ if holds_statements => self.tracked(step),
            _ if self.returns(step) => hygienic!(return __ftest.end_with(#(#code)*);),
            // A tail that is not `()` is a type error, and stays one.
            ValueRule::Returned => stream(code),
            _ => self.dropped(step, must_use),
        };
        // In a piece, each statement has kept its own attributes.
        if step.is_piece() { code } else { with_attributes(&statement.attributes, code) }
    }

    /// Wraps code that runs in every test in `if true`, so that generated code after a `return`
    /// does not count as unreachable. Code that assigns stays bare, since rustc has to see that a
    /// variable gets its value.
    pub fn ungated(&self, step: &Step, code: TokenStream) -> TokenStream {
        let footprint = &step.footprint;
        let may_refill = footprint
            .changes()
            .any(|used| used.access == Access::Overwrite || footprint.exits.is_empty());
        if may_refill && !self.returns(step) { code } else { hygienic!(if true { #code }) }
    }
}
