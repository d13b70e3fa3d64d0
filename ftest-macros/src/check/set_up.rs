//! Calls that could be set-up as well as cases. Only the user can tell.

use super::advice::{attribute, run_call};
use crate::find::{expects_error, statement_call};
use crate::guess;
use crate::lists::push_new;
use crate::tokens::ends_with;
use crate::tree::{CaseKind, Shared, Statement, Tree};
use crate::variables::{Effect, HelperBody, VariableId};
use proc_macro2::Delimiter;
use syn::{Error, Result};

/// With a helper: a call that asserts nothing, before something that does.
pub fn no_call_may_be_set_up(tree: &Tree) -> Result<()> {
    let mut statements = tree.code.all();
    statements.retain(|statement| statement.bodies.is_empty());
    let Some(at) = statements.iter().position(|statement| is_suspect(tree, statement)) else {
        return Ok(());
    };
    let suspect = callee(statements[at]);
    let is_other_check =
        |statement: &Statement| may_assert(statement) && callee(statement) != suspect;
    if !statements[at..].iter().any(|statement| is_other_check(statement)) {
        return Ok(());
    }
    let mut checks =
        callees(&statements, |statement| statement.is_call() && is_other_check(statement));
    if checks.is_empty() {
        checks = callees(&statements, is_other_check);
    }
    Err(set_up_or_case(tree, statements[at], &checks, &callees(&statements, Statement::is_call)))
}

/// With no helper: calls that repeat, and stand alone above a check.
pub fn no_repeated_call_may_be_set_up(tree: &Tree) -> Result<()> {
    let variables = &tree.variables;
    let stands_alone = |statement: &Statement| {
        let is_own = |id: VariableId| variables.is_literal(id) || variables[id].depth > 0;
        statement.footprint.binds.is_empty()
            && statement.footprint.variables().all(is_own)
            // A macro with braces is likely to be an item.
            && !ends_with(statement.written.code(), Delimiter::Brace)
    };
    let mut calls: Vec<&Statement> = Vec::new();
    for Shared { statement, .. } in tree.body.shared() {
        if statement.written.is_loop() {
            calls.extend(statement.inner().into_iter().flat_map(|inner| [inner, inner]));
        }
        calls.push(statement);
    }
    calls
        .retain(|statement| statement_call(statement.written).is_some() && stands_alone(statement));
    let names: Vec<_> = calls.iter().filter_map(|statement| callee(statement)).collect();
    let repeats = |name: &String| names.iter().filter(|other| *other == name).count() > 1;
    let Some(at) = names.iter().position(repeats) else { return Ok(()) };
    let mut checks = checks(tree);
    checks.retain(|check| *check != names[at]);
    Err(set_up_or_case(tree, calls[at], &checks, &[&names[at..=at], &checks].concat()))
}

/// With no helper: `checkout(..)` as a case of its own, above another kind of check.
pub fn set_up_named_like_check(tree: &Tree) -> Option<Error> {
    let is_doubtful = |check: &&Statement| {
        callee(check).is_some_and(|name| guess::only_contains_check(&name))
            && !expects_error(check.written)
    };
    let mut cases = tree.body.cases().into_iter().map(|case| lone_checks(case.all()));
    let suspect = *cases.find(|checks| checks.iter().all(is_doubtful))?.first()?;
    cases.flatten().find(|check| !is_doubtful(check))?;
    let others = callees(&lone_checks(tree.code.all()), |check| !is_doubtful(&check));
    Some(set_up_or_case(tree, suspect, &others, &checks(tree)))
}

fn lone_checks<'s, 'a>(mut statements: Vec<&'s Statement<'a>>) -> Vec<&'s Statement<'a>> {
    statements.retain(|statement| !statement.is_shared() && statement.bodies.is_empty());
    statements
}

/// The helpers to name, so that the same statements are cases.
pub fn checks(tree: &Tree) -> Vec<String> {
    callees(&lone_checks(tree.code.all()), |check| !check.is_run())
}

fn set_up_or_case(tree: &Tree, suspect: &Statement, checks: &[String], calls: &[String]) -> Error {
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

fn is_suspect(tree: &Tree, statement: &Statement) -> bool {
    let Some((_, helper)) = statement.helper_call() else { return false };
    !may_assert(statement)
        && (helper.body == HelperBody::Acts
            || (helper.body == HelperBody::Unwraps
                && !tree.variables.is_pure(&statement.footprint)))
}

fn may_assert(statement: &Statement) -> bool {
    statement.footprint.does(Effect::Asserts)
        || statement.case_kind().is_some_and(|kind| match kind {
            CaseKind::Call { helper, .. } => helper.body == HelperBody::Unseen,
            CaseKind::Run { .. } => true,
            CaseKind::Check | CaseKind::Unsplit | CaseKind::PartlyShared => false,
        })
}

fn callee(statement: &Statement) -> Option<String> {
    Some(statement.written.call()?.callee.0)
}

/// What the wanted statements call, each once.
fn callees<'a>(
    statements: &[&Statement<'a>],
    is_wanted: impl Fn(&Statement<'a>) -> bool,
) -> Vec<String> {
    let mut names = Vec::new();
    for name in statements
        .iter()
        .filter(|statement| is_wanted(statement))
        .filter_map(|statement| callee(statement))
    {
        push_new(&mut names, name);
    }
    names
}
