//! The verdict of `ftest::auto::test`: whether a function that nobody has looked at is plainly a
//! list of independent cases. In doubt it is not.

use crate::options::Options;
use crate::syntax::{Attribute, Class, Function, Syntax, calls_in, closure};
use crate::tokens::{any_token, ends_with, ends_with_colons, find_word, starts_with};
use crate::tree::{Role, Step, Tree};
use crate::variables::Effect;
use crate::{check, guess};
use proc_macro2::TokenTree;
use syn::Expr;

pub fn splits(function: &Function, options: &Options, tree: &Tree) -> bool {
    // 1. A bare `#[ftest]` would give two or more tests, with no error and no warning.
    tree.body.tests() > 1
        && check::fatal_error(function, tree).is_ok()
        && check::error(function, options, tree).is_ok()
        && check::warnings(function, options, tree).is_empty()
        && is_sure_to_build(function, tree)
        // 2. No attribute on the function may act on its tests.
        && function.attributes.iter().all(is_harmless)
        // 3. Nothing is shared but items and constants.
        && [tree.body.leaves(), tree.body.scopes()].concat().iter().all(|step| shares_no_state(step, tree))
        // 4. No statement of a case is there for its effect on later code.
        && tree.body.cases().all(keeps_to_itself)
        // 5. The body mentions nothing outside the function.
        && !any_token(&function.body_tokens(), |before, rest| reaches_outside(before, rest, tree))
        // 6. No two cases call the same free function with no arguments.
        && !repeats_a_bare_call(tree)
        // 7. The tests' module would hide no path.
        && !check::uses_as_path(function, &function.name.to_string())
}

/// Whether the split is sure to compile, and to leave a test whatever `#[cfg]` removes.
fn is_sure_to_build(function: &Function, tree: &Tree) -> bool {
    let steps = tree.body.descendants();
    let hides = |step: &&Step| step.footprint.does(Effect::Hides);
    // An unknown macro in one case may have bound it, out of another's reach.
    let uses_unbound_name =
        steps.iter().any(|step| step.footprint.does(Effect::UsesUnboundName) && !hides(step));
    (function.output.is_empty()
        || find_word(&function.output, &|word| word.ends_with("Result")).is_some())
        && !(uses_unbound_name && steps.iter().any(hides))
        && tree.body.cases().any(|case| case.cfgs() == 0)
}

fn is_harmless(attribute: &Attribute) -> bool {
    matches!(attribute.class, Class::Doc | Class::Lint | Class::Cfg | Class::Ignore)
}

fn shares_no_state(step: &Step, tree: &Tree) -> bool {
    // A `const` may hold a cell.
    let names_const = || {
        find_word(step.statement.head(), &|word| !word.contains(char::is_lowercase) && word != "_")
            .is_some()
    };
    match &step.role {
        Role::Action | Role::PartlyShared => false,
        Role::Scope(scope) => {
            !scope.head.does(Effect::Computes) && (step.body().tests() == 1 || !names_const())
        }
        Role::Table => !step.footprint.does(Effect::Computes),
        Role::Input => step.statement.value().is_some_and(|value| {
            step.footprint.binds.iter().all(|&id| tree.variables.is_constant(id))
                && (closure(value).is_some() || !names_const())
        }),
        _ => true,
    }
}

fn keeps_to_itself(case: &Step) -> bool {
    let mut statements = case
        .inner()
        .into_iter()
        .filter(|step| step.is_shared() && !step.is_inert() && step.bodies.is_empty());
    statements.all(|Step { statement, footprint, .. }| {
        match (&statement.syntax, statement.expr()) {
            (Syntax::Let(_), _) if !footprint.binds.is_empty() => true,
            // As in `Err(_) => ()`.
            (_, Some(Expr::Tuple(unit))) if unit.elems.is_empty() => true,
            // An unknown macro could return.
            _ => {
                footprint.checks > 0
                    || (!footprint.does(Effect::Hides)
                        && footprint.variables().any(|id| !case.footprint.uses(id)))
            }
        }
    })
}

fn reaches_outside(before: &[TokenTree], rest: &[TokenTree], tree: &Tree) -> bool {
    let [TokenTree::Ident(word), after @ ..] = rest else { return false };
    let word = word.to_string();
    let may_be_static = || match before {
        [.., owner, _, _] if ends_with_colons(before) => guess::names_module(&owner.to_string()),
        _ => {
            (ends_with(before, '&') || starts_with(after, '.')) && !tree.variables.ever_binds(&word)
        }
    };
    (guess::is_outside(&word) && !ends_with(before, '\''))
        || (guess::is_outside_module(&word) && starts_with(after, [':', '!']))
        || (starts_with(after, '!') && guess::OUTSIDE_MACROS.iter().any(|part| word.contains(part)))
        || (guess::names_static(&word) && may_be_static())
}

/// Such as `next_id()`, which can only get its value from outside.
fn repeats_a_bare_call(tree: &Tree) -> bool {
    // Helpers and rows run in several tests.
    let mut steps = tree.body.leaves();
    steps.extend(tree.body.leaves().into_iter().filter(|step| step.is_shared()));
    steps.extend(tree.body.scopes().into_iter().filter(|scope| scope.statement.is_loop()));
    let mut seen = Vec::new();
    steps.into_iter().any(|step| {
        let mut calls: Vec<_> =
            step.parts().iter().flat_map(|part| calls_in(part.statement.code())).collect();
        calls.retain(|(callee, has_input)| {
            !(*has_input
                || callee.is_macro(|_| true)
                || callee.is_associated()
                || tree.variables.ever_binds(&callee.0))
        });
        let is_repeated = calls.iter().any(|call| seen.contains(call));
        seen.extend(calls);
        is_repeated
    })
}
