//! Steps that build on each other, which `fresh(..)` would cut apart without a word.

use super::advice::{attribute, other_checks, run_call};
use super::set_up::checks;
use crate::scenario::{Layout, Sequel, sequels};
use crate::source::Notes;
use crate::tree::Tree;
use crate::variables::{Access, VariableUse};
use syn::Error;

/// One warning for each scenario. Naming the helpers says that the cases are independent.
pub fn warnings(tree: &Tree, notes: &Notes) -> Vec<Error> {
    if tree.options.fresh.is_empty() || !tree.options.helpers.is_empty() {
        return Vec::new();
    }
    let is_change = |used: &VariableUse, layout| {
        let calls_mut_closure = used.access == Access::Call && tree.variables[used.variable].is_mut;
        tree.variables.is_fresh(used.variable)
            && match layout {
                Layout::Block => used.may_change || calls_mut_closure,
                Layout::Paragraph => used.access.changes(),
            }
    };
    let scenarios = sequels(tree, notes, is_change);
    scenarios.iter().filter_map(|scenario| Some(warning(tree, scenario.first()?))).collect()
}

fn warning(tree: &Tree, Sequel { used, .. }: &Sequel) -> Error {
    let name = &tree.variables[used.variable].name;
    message!(
        used.at,
        "this case may change `{name}`, and a later case beside it uses `{name}`, but each starts from a new `{name}`. \
         If they are steps of one scenario, put them in `{}`, which makes them one test.{} \
         If they are independent, write `{}`.",
        run_call(tree),
        other_checks(tree),
        attribute(tree, &checks(tree), &[])
    )
}
