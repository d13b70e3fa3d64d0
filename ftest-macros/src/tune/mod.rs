//! Everything that exists only to compile faster. With this step left out, tests behave the same.

mod batch;
mod helper;

pub use batch::Batch;

use crate::name::{Content, Names};
use crate::syntax::Function;
use crate::tree::{StepId, Tree};
use helper::Rewritten;
use std::collections::HashMap;

/// A function with no more tests than this is short.
const SHORT: usize = 64;

#[derive(Default)]
pub struct Tuning {
    pub rewritten: Vec<Rewritten>,
    /// By their first step.
    pub batches: HashMap<StepId, Batch>,
    /// Whether the function is marked `#[inline(always)]`. rustc rebuilds a module's machine code as
    /// one unit, and puts a copy of such a function in each module that uses it. If that is its tests'
    /// module alone, an edit leaves its neighbours as they are. The tests call it by pointer.
    pub has_own_unit: bool,
}

pub fn tune(function: &Function, tree: &Tree, names: &Names) -> Tuning {
    let members = &names.members;
    let rewritten = helper::as_functions(tree);
    let is_long = tree.body.cases().count() > SHORT;
    Tuning {
        batches: if is_long { batch::plan(function, tree, &rewritten) } else { HashMap::new() },
        rewritten,
        has_own_unit: function.asyncness.is_none()
            && function.parameters.is_empty()
            && members.len() <= SHORT
            && members.iter().all(|member| matches!(member.content, Content::Test(_))),
    }
}

#[cfg(test)]
mod tests;
