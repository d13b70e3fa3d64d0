//! A call that asserts nothing, before something that does, may be that check's set-up.

use crate::mistake::Mistake;
use crate::syntax::{Call, Callee};
use crate::tree::{Case, Role, Step, Tree};
use crate::variables::{Body, Deed};

pub fn check(tree: &Tree) -> Result<(), Mistake> {
    let mut steps = tree.body.descendants();
    steps.retain(|step| step.bodies.is_empty());
    let Some(at) = steps.iter().position(|step| is_suspect(tree, step)) else { return Ok(()) };
    let Some(suspect) = callee(steps[at]) else { return Ok(()) };
    let is_other_check =
        |step: &&&Step| may_assert(step) && callee(step).as_ref() != Some(&suspect);
    if !steps[at..].iter().any(|step| is_other_check(&step)) {
        return Ok(());
    }
    let is_call = |step: &&&Step| matches!(step.role, Role::Case(Case::Call { .. }));
    let mut checks = callees(steps.iter().filter(is_call).filter(is_other_check).copied());
    if checks.is_empty() {
        checks = callees(steps.iter().filter(is_other_check).copied());
    }
    let calls = callees(steps.iter().filter(is_call).copied());
    Err(Mistake::set_up_or_case(steps[at].statement.start(), &suspect, &checks, &calls))
}

fn is_suspect(tree: &Tree, step: &Step) -> bool {
    let Role::Case(Case::Call { helper, .. }) = &step.role else { return false };
    let is_pure = || {
        tree.variables.uses_only_constants(&step.footprint) && !step.footprint.does(Deed::Writes)
    };
    !may_assert(step) && (helper.body == Body::Acts || (helper.body == Body::Unwraps && !is_pure()))
}

fn may_assert(step: &Step) -> bool {
    match &step.role {
        Role::Case(Case::Call { helper, .. }) if helper.body == Body::Unseen => true,
        Role::Case(Case::Run(_)) => true,
        _ => step.footprint.does(Deed::Asserts),
    }
}

fn callee(step: &Step) -> Option<Callee> {
    Some(Call::of(step.statement.expr()?)?.callee)
}

/// What the steps call, each once.
pub fn callees<'s>(steps: impl Iterator<Item = &'s Step<'s>>) -> Vec<String> {
    let mut distinct = Vec::new();
    for Callee(name) in steps.filter_map(callee) {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    distinct
}
