//! A case behind its gate.

use super::Emitter;
use super::attribute::{unless_marked, with_attributes};
use super::must_use::MustUse;
use super::statement::{copy, hoisted_items};
use crate::strict::Plan;
use crate::tokens::{group, stream, trees};
use crate::tree::{Case, Statement, Step, ValueRule};
use crate::tune::SWITCHES;
use crate::variables::Access;
use proc_macro2::{Delimiter, Literal, Span, TokenStream};
use quote::{TokenStreamExt, quote};

impl Emitter<'_> {
    /// Writes `case` and those at the start of `later` that can join it, and counts them. `first` is
    /// the number of its test. The caller ends them.
    ///
    /// ```text
    /// f(1);          =>    if __ftest.runs(0) { f(1); };
    /// f(1); f(2);    =>    { let __ftest_on = __ftest.begin(0, 2);
    ///                        if __ftest_on.0 { f(1); } if __ftest_on.1 { f(2); } };
    /// ```
    pub fn cases(
        &self,
        case: &Case,
        later: &[Step],
        first: usize,
        output: &mut TokenStream,
    ) -> usize {
        let must_use = self.must_use_of_case(case);
        // What runs for other tests must not count as part of their cases, and a function that runs
        // whole must know which case it is in.
        let room =
            if case.is_partly_shared() || self.plan == Plan::Whole { 0 } else { SWITCHES - 1 };
        let joining = later.iter().take(room).map_while(Step::case).take_while(|next| {
            !next.is_partly_shared()
                && !self.tuning.batches.contains_key(&next.id)
                && self.must_use_of_case(next) == must_use
        });
        let cases: Vec<_> = [case].into_iter().chain(joining).collect();
        for item in cases.iter().flat_map(|case| hoisted_items(case)) {
            output.extend(copy(item.written));
        }
        let level = (must_use == MustUse::OnStatement).then(|| quote!(#[deny(unused_must_use)]));
        let count = cases.len();
        if self.tuning.is_only_cases {
            let code = self.behind_switches(&cases, first, must_use);
            output.extend(hygienic!(#level { #code };));
            return count;
        }
        let code = if case.is_partly_shared() {
            self.ungated(case.first(), self.case(case, must_use))
        } else if count > 1 {
            self.behind_switches(&cases, 0, must_use)
        } else {
            let (unless_marked, code) =
                (unless_marked(&case.test_attributes), self.case(case, must_use));
            output.extend(hygienic!(#level if __ftest.runs(#first) #unless_marked { #code };));
            return count;
        };
        output.extend(hygienic!(#level { let __ftest_on = __ftest.begin(#first, #count); #code };));
        count
    }

    /// This runs for nearly every case, and to copy tokens is far quicker than to quote them.
    fn behind_switches(
        &self,
        cases: &[&Case],
        first_switch: usize,
        must_use: MustUse,
    ) -> TokenStream {
        let (mut code, gate) = (TokenStream::new(), trees(hygienic!(if __ftest_on.)));
        for (switch, case) in (first_switch..).zip(cases) {
            code.extend(gate.iter().cloned());
            code.append(Literal::usize_unsuffixed(switch));
            code.extend(unless_marked(&case.test_attributes));
            code.append(group(Delimiter::Brace, self.case(case, must_use), Span::mixed_site()));
        }
        code
    }

    /// The case's code, without its gate.
    fn case(&self, case: &Case, must_use: MustUse) -> TokenStream {
        let (last, code) = (case.last(), case.last().written.code());
        let holds_statements = case.alone().is_none() || last.tracked_bodies().next().is_some();
        let code = match last.value_rule {
            // If it never ends, what uses it must not count as unreachable.
            _ if holds_statements && self.returns(last) => {
                let (code, runtime) = (self.tracked(case), self.runtime());
                hygienic!(return __ftest.end_with(if true #code else { #runtime::unreached() });)
            }
            _ if holds_statements => self.tracked(case),
            _ if self.returns(last) => hygienic!(return __ftest.end_with(#(#code)*);),
            // A tail that is not `()` is a type error, and stays one.
            ValueRule::Returned => stream(code),
            ValueRule::MustBeUsed | ValueRule::MayBeDropped => self.dropped(last, must_use),
        };
        // Of several statements, each has kept its own attributes.
        with_attributes(case.alone().map_or(&[], |only| &only.written.attributes), code)
    }

    /// Wraps code that runs in every test in `if true`, so that generated code after a `return`
    /// does not count as unreachable. Code that assigns stays bare, since rustc has to see that a
    /// variable gets its value.
    pub fn ungated(&self, statement: &Statement, code: TokenStream) -> TokenStream {
        let footprint = &statement.footprint;
        let may_refill = footprint
            .changes()
            .any(|used| used.access == Access::Overwrite || footprint.exits.is_empty());
        if may_refill && !self.returns(statement) { code } else { hygienic!(if true { #code }) }
    }
}
