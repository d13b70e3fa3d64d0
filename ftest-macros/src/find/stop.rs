//! Where a case may stop early, so that a later case's input cannot fail it.

use crate::tree::{Block, Role, Step, WhatFollows};

/// Marks the steps of `block`, given what follows it.
pub fn mark(block: &mut Block, mut what_follows: WhatFollows) {
    let mut case_follows = false;
    for step in block.steps.iter_mut().rev() {
        let after = what_follows;
        if is_tear_down(step, case_follows) {
            what_follows = WhatFollows::TearDown;
        }
        case_follows |= !step.is_shared();
        if let Role::Scope(scope) = &step.role {
            mark(&mut step.bodies[0], if scope.rows.is_some() { what_follows } else { after });
        }
        step.what_follows = what_follows;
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
