//! Calls that could be set-up as well as cases. Only the user can tell.

use super::advice::{attribute, run_call};
use crate::find::{expects_error, statement_call};
use crate::guess;
use crate::lists::push_new;
use crate::tokens::ends_with;
use crate::tree::{Role, Step, Tree};
use crate::variables::{Effect, HelperBody, VariableId};
use proc_macro2::Delimiter;
use syn::{Error, Result};

/// With a helper: a call that asserts nothing, before something that does.
pub fn no_call_may_be_set_up(tree: &Tree) -> Result<()> {
    let mut steps = tree.body.descendants();
    steps.retain(|step| step.bodies.is_empty());
    let Some(at) = steps.iter().position(|step| is_suspect(tree, step)) else { return Ok(()) };
    let suspect = callee(steps[at]);
    let is_other_check = |step: &Step| may_assert(step) && callee(step) != suspect;
    if !steps[at..].iter().any(|step| is_other_check(step)) {
        return Ok(());
    }
    let mut checks = callees(&steps, |step| step.is_call() && is_other_check(step));
    if checks.is_empty() {
        checks = callees(&steps, is_other_check);
    }
    Err(set_up_or_case(tree, steps[at], &checks, &callees(&steps, Step::is_call)))
}

/// With no helper: calls that repeat, and stand alone above a check.
pub fn no_repeated_call_may_be_set_up(tree: &Tree) -> Result<()> {
    let variables = &tree.variables;
    let stands_alone = |step: &Step| {
        let is_own = |id: VariableId| variables.is_literal(id) || variables[id].depth > 0;
        step.footprint.binds.is_empty()
            && step.footprint.variables().all(is_own)
            // A macro with braces is likely to be an item.
            && !ends_with(step.written.code(), Delimiter::Brace)
    };
    let mut calls = Vec::new();
    for step in tree.body.leaves().into_iter().filter(|step| step.is_shared()) {
        if step.written.is_loop() {
            calls.extend(step.inner().into_iter().flat_map(|inner| [inner, inner]));
        }
        calls.push(step);
    }
    calls.retain(|step| statement_call(step.written).is_some() && stands_alone(step));
    let names: Vec<_> = calls.iter().filter_map(|step| callee(step)).collect();
    let repeats = |name: &String| names.iter().filter(|other| *other == name).count() > 1;
    let Some(at) = names.iter().position(repeats) else { return Ok(()) };
    let mut checks = checks(tree);
    checks.retain(|check| *check != names[at]);
    Err(set_up_or_case(tree, calls[at], &checks, &[&names[at..=at], &checks].concat()))
}

/// With no helper: `checkout(..)` as a case of its own, above another kind of check.
pub fn set_up_named_like_check(tree: &Tree) -> Option<Error> {
    let is_doubtful = |check: &&Step| {
        callee(check).is_some_and(|name| guess::only_contains_check(&name))
            && !expects_error(check.written)
    };
    let mut cases = tree.body.cases().map(|case| lone_checks(case.with_inner()));
    let suspect = *cases.find(|checks| checks.iter().all(is_doubtful))?.first()?;
    cases.flatten().find(|check| !is_doubtful(check))?;
    let others = callees(&lone_checks(tree.body.descendants()), |check| !is_doubtful(&check));
    Some(set_up_or_case(tree, suspect, &others, &checks(tree)))
}

fn lone_checks<'s, 'a>(mut steps: Vec<&'s Step<'a>>) -> Vec<&'s Step<'a>> {
    steps.retain(|step| step.is_case() && step.bodies.is_empty());
    steps
}

/// The helpers to name, so that the same statements are cases.
pub fn checks(tree: &Tree) -> Vec<String> {
    callees(&lone_checks(tree.body.descendants()), |check| !matches!(check.role, Role::Run(_)))
}

fn set_up_or_case(tree: &Tree, suspect: &Step, checks: &[String], calls: &[String]) -> Error {
    let callee = callee(suspect).unwrap_or_default();
    let as_set_up = match checks {
        [] => format!("`let _ = {callee}(..);`"),
        _ => format!("`{}`", attribute(tree, checks, &[])),
    };
    message!(
        suspect.written.start(),
        "`{callee}` shows no assertion, so it may be set-up that a later check needs\n\
         if it is a step of a scenario, put the steps of each scenario in `{}`\n\
         otherwise write {as_set_up} if it is set-up for all the cases below it, or `{}` if each call is a case of its own",
        run_call(tree),
        attribute(tree, calls, &[])
    )
}

fn is_suspect(tree: &Tree, step: &Step) -> bool {
    let Role::Call { helper, .. } = &step.role else { return false };
    !may_assert(step)
        && (helper.body == HelperBody::Acts
            || (helper.body == HelperBody::Unwraps && !tree.variables.is_pure(&step.footprint)))
}

fn may_assert(step: &Step) -> bool {
    match &step.role {
        Role::Call { helper, .. } if helper.body == HelperBody::Unseen => true,
        Role::Run(_) => true,
        _ => step.footprint.does(Effect::Asserts),
    }
}

fn callee(step: &Step) -> Option<String> {
    Some(step.written.call()?.callee.0)
}

/// What the wanted steps call, each once.
fn callees<'a>(steps: &[&Step<'a>], is_wanted: impl Fn(&Step<'a>) -> bool) -> Vec<String> {
    let mut names = Vec::new();
    for name in steps.iter().filter(|step| is_wanted(step)).filter_map(|step| callee(step)) {
        push_new(&mut names, name);
    }
    names
}
