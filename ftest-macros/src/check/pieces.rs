//! What can be wrong with a function that has no helper.

use super::set_up::callees;
use crate::find::statement_call;
use crate::mistake::Mistake;
use crate::syntax::{Callee, Class, Function};
use crate::tokens::ends_with;
use crate::tree::{Block, Case, Role, Step, Tie, Tree};
use crate::variables::Id;
use proc_macro2::Delimiter;

pub fn check(function: &Function, tree: &Tree) -> Result<(), Mistake> {
    repeated_set_up(tree)?;
    let expects_panic =
        function.attributes.iter().find(|attribute| attribute.class == Class::ShouldPanic);
    match (tree.body.tests(), tree.body.cases().next(), expects_panic) {
        (_, None, _) => Err(Mistake::no_cases(&function.name)),
        (1, Some(only), _) if has_several_checks(only) && !is_in_loop(&tree.body) => {
            Err(one_case(function, tree, only))
        }
        (2.., _, Some(attribute)) => Err(Mistake::panic_in_pieces(attribute)),
        _ => Ok(()),
    }
}

/// Repeated calls that stand alone above a check could be cases as well as set-up.
fn repeated_set_up(tree: &Tree) -> Result<(), Mistake> {
    let leaves = tree.body.leaves();
    let mut calls: Vec<(&Step, Callee)> = Vec::new();
    for step in leaves.iter().filter(|step| step.is_shared()) {
        let inner =
            step.bodies.iter().filter(|_| step.statement.is_loop()).flat_map(Block::descendants);
        // A call in a loop repeats.
        for step in inner.flat_map(|step| [step, step]).chain([*step]) {
            // A macro with braces is likely to be an item.
            let is_item_like = ends_with(step.statement.code(), Delimiter::Brace);
            let stands_alone = step.footprint.binds.is_empty()
                && step.footprint.uses.iter().all(|used| {
                    let variable = &tree.variables[used.variable];
                    (tree.variables.is_constant(used.variable)
                        && !tree.variables.is_fresh(used.variable))
                        || variable.depth > 0
                });
            calls.extend(
                statement_call(step.statement)
                    .filter(|_| stands_alone && !is_item_like)
                    .map(|callee| (step, callee)),
            );
        }
    }
    let is_repeated = |(_, callee): &&(_, Callee)| {
        calls.iter().filter(|(_, other)| other == callee).nth(1).is_some()
    };
    let Some((step, callee)) = calls.iter().find(is_repeated) else { return Ok(()) };
    let mut checks = tree.body.descendants();
    checks.retain(|step| step.is_case() && step.bodies.is_empty());
    let checks = callees(checks.into_iter());
    let mut all = vec![callee.0.clone()];
    all.extend(checks.iter().filter(|name| **name != callee.0).cloned());
    let as_set_up = if all.len() > checks.len() { &checks[..] } else { &all[1..] };
    Err(Mistake::set_up_or_case(step.statement.start(), callee, as_set_up, &all))
}

/// Whether the only case is a row of its own.
fn is_in_loop(body: &Block) -> bool {
    let mut scopes = body.steps.iter().filter(|step| step.scope().is_some());
    scopes.any(|step| step.statement.is_loop() || is_in_loop(&step.bodies[0]))
}

/// A loop over rows that are only known at run time counts as one check.
fn has_several_checks(case: &Step) -> bool {
    fn checks(step: &Step) -> usize {
        match &step.role {
            Role::Shared(_) => 0,
            Role::Scope(scope) if scope.rows.is_some() => step.tests(),
            _ if !step.is_piece() && step.statement.is_loop() => 1,
            _ if step.bodies.is_empty() => step.footprint.checks.max(1),
            _ => step
                .bodies
                .iter()
                .flat_map(|body| &body.steps)
                .map(checks)
                .fold(0, usize::saturating_add),
        }
    }
    checks(case) > 1
}

fn one_case(function: &Function, tree: &Tree, only: &Step) -> Mistake {
    let ties = match &only.role {
        Role::Case(Case::Piece(ties)) => &ties[..],
        _ => &[],
    };
    let name = |id: Id| tree.variables[id].name.as_str();
    let (mut phrases, mut variables) = (Vec::new(), Vec::new());
    for &tie in ties {
        let phrase = match tie {
            Tie::Variable(id) => format!("`{}`", name(id)),
            Tie::Guard(id) => format!("the guard `{}`", name(id)),
            Tie::Jump => "a `return` or `break`".into(),
            Tie::Write => "a write to a file, the environment or a `static`".into(),
        };
        // A closure ties because of what it captures, and a constant only inside another tie.
        let is_secondary =
            |id: Id| tree.variables.is_constant(id) || tree.variables[id].inside.is_some();
        let is_secondary = matches!(tie, Tie::Variable(id) if is_secondary(id));
        if !phrases.contains(&phrase) && (!is_secondary || ties.len() == 1) {
            phrases.push(phrase);
            variables.extend(if let Tie::Variable(id) = tie { Some(name(id)) } else { None });
        }
    }
    // `fresh` would leave the other ties as they are.
    if variables.len() < phrases.len() {
        variables.clear();
    }
    Mistake::one_case(&function.name, &phrases, &variables)
}
