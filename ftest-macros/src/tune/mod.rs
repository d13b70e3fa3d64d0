//! Everything that exists only to compile faster. With this stage left out, tests behave the same.

mod batch;
mod helper;

pub use batch::{Batch, Form};
pub use helper::HelperFn;

use crate::name::{Member, Names};
use crate::options::Mode;
use crate::strict::Plan;
use crate::tree::{Case, Id, Statement, Tree};
use std::collections::BTreeMap;
use syn::Expr;

/// A function or a module with no more tests than this is short.
pub const SHORT: usize = 64;

/// The most cases that one `Switches` in the `ftest` crate has fields for.
pub const SWITCHES: usize = 32;

/// The entire function is read once for each closure that might become a `fn`.
const MOST_HELPERS: usize = 4;

#[derive(Default)]
pub struct Tuning {
    /// The `fn`s that take the place of closures, by the id of their `let`.
    pub helpers: BTreeMap<Id, HelperFn>,
    /// Each batch stands under the id of its first step.
    pub batches: BTreeMap<Id, Batch>,
    /// Whether the function is marked `#[inline(always)]`. rustc rebuilds a module's machine code as
    /// one unit, and puts a copy of such a function in each module that uses it. If that is its tests'
    /// module alone, an edit leaves its neighbours as they are. The tests call it by pointer.
    pub has_own_unit: bool,
    /// Whether one call at the top of the function starts all its cases, and none ends them.
    pub is_only_cases: bool,
}

pub fn tune(tree: &Tree, names: &Names, plan: Plan) -> Tuning {
    let (function, members) = (tree.function, &names.members);
    let has_own_unit = function.asyncness.is_none()
        && function.parameters.is_empty()
        && members.len() <= SHORT
        && members.iter().all(Member::is_test);
    let is_only_cases = plan != Plan::Whole && only_cases_can_fail(tree);
    // Nobody has looked at a function in auto mode, so its code stays as it was written.
    if tree.options.mode == Mode::Auto {
        return Tuning { has_own_unit, is_only_cases, ..Tuning::default() };
    }
    let as_function = |closure: &Statement| Some((closure.id, helper::as_function(tree, closure)?));
    let shared = tree.body.steps.iter().filter(|step| step.is_shared()).map(|step| step.first());
    let closures = shared.filter(|local| matches!(local.written.value(), Some(Expr::Closure(_))));
    let helpers = closures.take(MOST_HELPERS).filter_map(as_function).collect();
    let is_long = tree.body.cases().len() > SHORT;
    Tuning {
        batches: if is_long { batch::batches(tree, &helpers, plan) } else { BTreeMap::new() },
        helpers,
        has_own_unit,
        is_only_cases,
    }
}

/// Whether the function is a short list of simple cases, below code that cannot fail. A report then
/// need not be told where the cases start and end. A case that changed a variable could give that a
/// `Drop` which fails.
fn only_cases_can_fail(tree: &Tree) -> bool {
    let is_simple = |case: &Case| {
        case.alone().is_some_and(|only| only.tracked_bodies().next().is_none())
            && case.test_attributes.is_empty()
            && case.footprint.changes().next().is_none()
    };
    let mut steps = tree.body.steps.iter().skip_while(|step| step.is_shared() && !step.can_fail());
    tree.function.output.is_empty()
        && tree.function.parameters.is_empty()
        && tree.body.tests() <= SWITCHES
        && steps.all(|step| step.case().is_some_and(is_simple))
}

#[cfg(test)]
mod tests;
