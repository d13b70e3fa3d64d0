//! Under `FTEST_STRICT`, a case's variables live to the end of their block, as in the plain test.

use super::Emitter;
use super::attribute::unless_marked;
use super::statement::{copy, hoisted_items, without_hoisted_items};
use crate::strict::Plan;
use crate::tokens::mentions;
use crate::tree::{Case, Shared, SharedKind, Step, ValueRule};
use crate::variables::{Access, Kind, Origin, VariableUse};
use proc_macro2::TokenStream;

/// How the variables of a case or a table get past the end of their gate.
#[derive(Clone, Copy, PartialEq)]
pub enum Outliving {
    /// The function's one test runs every case, so there need be no gate.
    Ungated,
    /// Other tests must skip the code. It runs in a future that is paused at its end, and dropped
    /// at the end of the block.
    Paused,
}

impl Emitter<'_> {
    /// `own` has a case, or a table and its loop, and `later` the steps below in its block.
    pub fn outliving(&self, own: &[Step], later: &[Step]) -> Option<Outliving> {
        let outlives = self.plan == Plan::Whole
            && !own[0].footprint().binds.is_empty()
            && own[0].statements().iter().all(|own| own.value_rule != ValueRule::Returned)
            && later.iter().any(|step| !step.is(SharedKind::ItemOrOk));
        if !self.has_kept_tests {
            return outlives.then_some(Outliving::Ungated);
        }
        let mut uses = own.iter().flat_map(|step| &step.footprint().uses);
        (outlives && uses.all(|used| self.may_stay_borrowed(used, later)))
            .then_some(Outliving::Paused)
    }

    /// A paused future holds on to all that it has borrowed, so later code must not move that.
    fn may_stay_borrowed(&self, used: &VariableUse, later: &[Step]) -> bool {
        let variable = &self.tree.variables[used.variable];
        let is_copy = |Shared { statement, .. }: &Shared| {
            statement.footprint.binds.contains(&used.variable)
                && statement.written.is_infallible_let()
                && !mentions(statement.written.code(), &["vec"])
        };
        let mut later_uses = later.iter().flat_map(|step| &step.footprint().uses);
        let only_lends = |other: &VariableUse| {
            other.variable != used.variable
                || (matches!(other.access, Access::Borrow | Access::Call) && !used.access.changes())
        };
        matches!(variable.origin, Origin::Item | Origin::Static)
            || (variable.kind == Kind::Constant && self.tree.body.shared().into_iter().any(is_copy))
            || later_uses.all(only_lends)
    }

    /// To replace the tracker drops it, so that it has no say in a later case's report.
    pub fn outliving_case(&self, case: &Case, number: usize, outliving: Outliving) -> TokenStream {
        let statements = match outliving {
            Outliving::Ungated => case.statements.iter().map(|own| &**own).collect(),
            Outliving::Paused => without_hoisted_items(case),
        };
        let code = self.inner_statements(&statements, None, case, |_| true);
        let code = hygienic!(#code *__ftest_tracker = __ftest.tracker(false););
        if outliving == Outliving::Ungated {
            // A `let` of ours for each case would double the depth of rustc's debug information.
            return hygienic!(__ftest.runs(#number); *__ftest_tracker = __ftest.tracker(true); #code);
        }
        let unless_marked = unless_marked(&case.test_attributes);
        let paused = self.paused(
            hygienic!(__ftest.runs(#number) #unless_marked),
            hygienic!(let __ftest_tracker = &mut __ftest.tracker(true); #code),
        );
        hoisted_items(case).iter().map(|item| copy(item.written)).chain([paused]).collect()
    }

    /// Runs `code` if `gate` holds. The future ends only by a `?`, whose error is passed on.
    ///
    /// ```text
    /// let v = g(); assert!(v);    =>    let __ftest_paused = until_pause(async {
    ///                                       if <gate> { let v = g(); assert!(v); pause().await; }
    ///                                   });
    /// ```
    pub fn paused(&self, gate: TokenStream, code: TokenStream) -> TokenStream {
        let runtime = self.runtime();
        let mut kept = hygienic!(__ftest.until_pause(async {
            if #gate { #code #runtime::pause::<()>().await; }
            #runtime::pause().await
        }));
        kept = match self.function.asyncness {
            Some(_) => hygienic!(#kept.await),
            None => hygienic!(#runtime::at_once(#kept)),
        };
        hygienic!(let __ftest_paused = match #kept {
            ::core::result::Result::Ok(__ftest_paused) => __ftest_paused,
            ::core::result::Result::Err(__ftest_value) => return __ftest_value,
        };)
    }
}
