//! Everything that exists only to compile faster. With this step left out, tests behave the same.

mod batch;
mod helper;

use crate::name::{Content, Names};
use crate::syntax::function::Function;
use crate::tree::{StepId, Tree};
use proc_macro2::TokenStream;
use std::collections::BTreeMap;

/// A function with no more tests than this is short.
const SHORT: usize = 64;

#[derive(Default)]
pub struct Tuning {
    /// Statements to write in place of the user's.
    pub rewritten: BTreeMap<StepId, TokenStream>,
    /// From each of these steps on, so many go together into a closure or an `async` block.
    pub batches: BTreeMap<StepId, usize>,
    /// Whether the function is marked `#[inline(always)]`. rustc rebuilds a module's machine code as
    /// one unit, and puts a copy of such a function in each module that uses it. If that is its tests'
    /// module alone, an edit leaves its neighbours as they are. The tests call it by pointer.
    pub has_own_unit: bool,
}

pub fn tune(function: &Function, tree: &Tree, names: &Names) -> Tuning {
    let members = &names.members;
    Tuning {
        rewritten: helper::as_functions(tree),
        batches: if tree.body.cases().count() > SHORT {
            batch::plan(function, tree)
        } else {
            BTreeMap::new()
        },
        has_own_unit: function.asyncness.is_none()
            && function.parameters.is_empty()
            && members.len() <= SHORT
            && members.iter().all(|member| matches!(member.content, Content::Test(_))),
    }
}

#[cfg(test)]
mod tests;
