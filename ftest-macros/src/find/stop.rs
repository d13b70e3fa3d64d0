//! Where a case may stop early, so that a later case's input cannot fail it.

use crate::tree::{Block, Onward, Role, SetUp, SharedKind};

/// Marks the steps of `block`, given what follows it.
pub fn mark(block: &mut Block, mut onward: Onward) {
    let mut case_follows = false;
    for step in block.steps.iter_mut().rev() {
        match &mut step.role {
            Role::Shared(shared) if is_tear_down(shared.kind, case_follows) => {
                onward = Onward::TearDown
            }
            Role::Shared(_) => {}
            Role::Case(_) => case_follows = true,
            Role::Scope(scope) => {
                let after = onward;
                if holds_tear_down(&scope.body, scope.set_up) {
                    onward = Onward::TearDown;
                }
                scope.between_rows = onward;
                mark(&mut scope.body, if scope.rows.is_some() { onward } else { after });
                case_follows = true;
            }
        }
        step.onward = onward;
    }
}

fn is_tear_down(kind: SharedKind, case_follows: bool) -> bool {
    match kind {
        SharedKind::Inert => false,
        SharedKind::Let | SharedKind::CheckingLet | SharedKind::Assignment => !case_follows,
        SharedKind::Effect => true,
    }
}

/// Whether a scope has more than input for the cases outside it, or in its other rows.
fn holds_tear_down(block: &Block, set_up: SetUp) -> bool {
    set_up == SetUp::Carried
        && block.steps.iter().any(|step| match &step.role {
            Role::Shared(shared) => is_tear_down(shared.kind, true),
            Role::Case(_) => false,
            Role::Scope(scope) => holds_tear_down(&scope.body, scope.set_up),
        })
}
