//! Where a case may stop early, so that a later case's input cannot fail it.

use crate::tree::{Block, SharedKind, Step, WhatFollows};

/// Notes in `by_id` what follows from each step of `block` on, given what follows the block.
pub fn mark(block: &Block, mut what_follows: WhatFollows, by_id: &mut [WhatFollows]) {
    let mut case_follows = false;
    for step in block.steps.iter().rev() {
        let after = what_follows;
        if is_tear_down(step, case_follows) {
            what_follows = WhatFollows::TearDown;
        }
        case_follows |= !step.is_shared();
        if let Step::Scope(scope) = step {
            mark(&scope.body, if scope.rows().is_some() { what_follows } else { after }, by_id);
        }
        by_id[step.id()] = what_follows;
    }
}

/// Whether the step has more than input for the cases outside it, or in its other rows.
fn is_tear_down(step: &Step, case_follows: bool) -> bool {
    match step {
        Step::Shared(shared) => match shared.kind {
            SharedKind::Action => true,
            SharedKind::Input => !case_follows,
            SharedKind::ItemOrOk | SharedKind::Table => false,
        },
        Step::Case(_) => false,
        Step::Scope(scope) => {
            let carried = &scope.body.steps[..scope.split.carried];
            scope.may_be_orphaned() || carried.iter().any(|inner| is_tear_down(inner, true))
        }
    }
}
