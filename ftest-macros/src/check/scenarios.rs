//! Steps that build on each other, which `fresh(..)` would cut apart without a word.

use super::advice::{attribute, other_checks, run_call};
use super::set_up::checks;
use crate::guess;
use crate::scenario::{Layout, Sequel, sequels};
use crate::source::Notes;
use crate::tokens::{any_token, is, word};
use crate::tree::{Case, Tree};
use crate::variables::{Access, VariableUse};
use proc_macro2::TokenTree;
use syn::Error;

/// One warning for each scenario. Naming the helpers says that the cases are independent.
pub fn warnings(tree: &Tree, notes: &Notes) -> Vec<Error> {
    if tree.options.fresh.is_empty() || !tree.options.helpers.is_empty() {
        return Vec::new();
    }
    let calls_change = |case: &Case, used: &VariableUse| {
        calls_change_on(&tree.variables[used.variable].name, case)
    };
    let is_change = |case: &Case, used: &VariableUse, layout| {
        let calls_mut_closure = used.access == Access::Call && tree.variables[used.variable].is_mut;
        tree.variables.is_fresh(used.variable)
            && match layout {
                Layout::Block => used.may_change || calls_mut_closure,
                Layout::Paragraph => used.access.changes() || calls_change(case, used),
            }
    };
    // Calls such as `db.put("")` and `db.put(" ")` under one comment are an ordinary list of inputs.
    let is_step = |Sequel { used, later, layout, .. }: &&Sequel| {
        *layout == Layout::Block || used.access.changes() || !calls_change(later, used)
    };
    let scenarios = sequels(tree, notes, &is_change);
    let firsts = scenarios.iter().filter_map(|scenario| scenario.iter().find(is_step));
    firsts.map(|sequel| warning(tree, sequel)).collect()
}

/// Whether the case calls a method such as `put` on the variable.
fn calls_change_on(variable: &str, case: &Case) -> bool {
    let is_call = |_: &[TokenTree], rest: &[TokenTree]| {
        matches!(rest, [name, dot, TokenTree::Ident(method), TokenTree::Group(_), ..]
            if is(name, variable) && is(dot, '.') && guess::names_change(&word(method)))
    };
    case.statements.iter().any(|own| any_token(own.written.code(), is_call))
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
