//! Where a case may stop early, so that a later case's input cannot fail it.

use crate::tree::{Block, Rest, Role, Step};

/// Marks the steps of `block`, given what follows it.
pub fn mark(block: &mut Block, mut rest: Rest) {
    let mut case_follows = false;
    for step in block.steps.iter_mut().rev() {
        let after = rest;
        if is_tear_down(step, case_follows) {
            rest = Rest::TearDown;
        }
        case_follows |= !step.is_shared();
        if let Role::Scope(scope) = &step.role {
            mark(&mut step.bodies[0], if scope.rows.is_some() { rest } else { after });
        }
        step.rest = rest;
    }
}

/// Whether the step has more than input for the cases outside it, or in its other rows.
fn is_tear_down(step: &Step, case_follows: bool) -> bool {
    match &step.role {
        Role::Action => true,
        Role::Input => !case_follows,
        Role::Scope(scope) => {
            step.may_be_orphaned()
                || step.children().take(scope.carried).any(|inner| is_tear_down(inner, true))
        }
        _ => false,
    }
}
