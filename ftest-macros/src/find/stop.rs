//! Where a case may stop early, so that a later case's input cannot fail it.

use crate::tree::{Block, Onward, Role, SetUp, Shared, Step};

/// Marks the steps of `block`, given what follows it.
pub fn mark(block: &mut Block, mut onward: Onward) {
    let mut case_follows = false;
    for step in block.steps.iter_mut().rev() {
        let after = onward;
        if is_tear_down(step, case_follows) {
            onward = Onward::TearDown;
        }
        case_follows |= !step.is_shared();
        if let Role::Scope(scope) = &mut step.role {
            scope.between_rows = onward;
            mark(&mut step.bodies[0], if scope.rows.is_some() { onward } else { after });
        }
        step.onward = onward;
    }
}

/// Whether the step has more than input for the cases outside it, or in its other rows.
fn is_tear_down(step: &Step, case_follows: bool) -> bool {
    match &step.role {
        Role::Shared(Shared::Effect) => true,
        Role::Shared(Shared::Input) => !case_follows,
        Role::Shared(Shared::Inert | Shared::Table) | Role::Case(_) => false,
        Role::Scope(_) if step.may_be_orphaned() => true,
        Role::Scope(scope) => match scope.set_up {
            SetUp::Private => false,
            SetUp::CarriedUntil(end) => {
                step.bodies[0].steps[..end].iter().any(|inner| is_tear_down(inner, true))
            }
        },
    }
}
