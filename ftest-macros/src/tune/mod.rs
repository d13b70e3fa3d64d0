//! Everything that exists only to compile faster. With this step left out, tests behave the same.

mod batch;
mod helper;

pub use batch::{Batch, Form};

use crate::name::{Member, Names};
use crate::options::Mode;
use crate::strict::Plan;
use crate::tree::{Id, Statement, Tree};
use proc_macro2::TokenStream;
use std::collections::BTreeMap;
use syn::Expr;

/// A function or a module with no more tests than this is short.
pub const SHORT: usize = 64;

/// The entire function is read once for each closure that might become a `fn`.
const MOST_HELPERS: usize = 4;

#[derive(Default)]
pub struct Tuning {
    /// The `fn`s that take the place of closures, by the id of their `let`.
    pub helpers: BTreeMap<Id, TokenStream>,
    /// Each batch stands under the id of its first step.
    pub batches: BTreeMap<Id, Batch>,
    /// Whether the function is marked `#[inline(always)]`. rustc rebuilds a module's machine code as
    /// one unit, and puts a copy of such a function in each module that uses it. If that is its tests'
    /// module alone, an edit leaves its neighbours as they are. The tests call it by pointer.
    pub has_own_unit: bool,
}

pub fn tune(tree: &Tree, names: &Names, plan: Plan) -> Tuning {
    let (function, members) = (tree.function, &names.members);
    let has_own_unit = function.asyncness.is_none()
        && function.parameters.is_empty()
        && members.len() <= SHORT
        && members.iter().all(Member::is_test);
    // Nobody has looked at a function in auto mode, so its code stays as it was written.
    if tree.options.mode == Mode::Auto {
        return Tuning { has_own_unit, ..Tuning::default() };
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
    }
}

#[cfg(test)]
mod tests;
