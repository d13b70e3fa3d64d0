//! The rules that no case bears on the cases below it.

use super::Verdict;
use crate::syntax::Syntax;
use crate::tree::{Step, Tree};
use crate::variables::Effect;
use syn::Expr;

pub fn keep_to_themselves(tree: &Tree) -> Verdict {
    for case in tree.body.cases() {
        for step in case.inner() {
            if step.is_shared() && !step.is_inert() && step.bodies.is_empty() {
                serves_its_case(step, case)?;
            }
        }
    }
    declare_nothing_unseen(tree)
}

/// A statement that neither checks nor binds is there for its effect, which must stay in its case.
fn serves_its_case(step: &Step, case: &Step) -> Verdict {
    let Step { statement, footprint, .. } = step;
    let binds = matches!(statement.syntax, Syntax::Let(_)) && !footprint.binds.is_empty();
    // An arm such as `Err(_) => ()` does nothing.
    let is_unit = matches!(statement.expr(), Some(Expr::Tuple(unit)) if unit.elems.is_empty());
    if binds || is_unit || footprint.checks > 0 {
        Ok(())
    } else if footprint.does(Effect::Hides) {
        stay_whole!("a macro in the statement `{}` could return early", statement.subject())
    } else if uses_own_variable(case, step) {
        Ok(())
    } else {
        stay_whole!("`{}` may be there for its effect on later cases", statement.subject())
    }
}

/// A case's footprint has only the variables that come from outside it.
fn uses_own_variable(case: &Step, step: &Step) -> bool {
    step.footprint.variables().any(|id| !case.footprint.uses(id))
}

/// An unknown macro in one case may declare a variable, which would be out of another's reach.
fn declare_nothing_unseen(tree: &Tree) -> Verdict {
    let (with_macro, others): (Vec<_>, Vec<_>) =
        tree.body.descendants().into_iter().partition(|step| step.footprint.does(Effect::Hides));
    if let Some(step) = with_macro.first()
        && others.iter().any(|other| other.footprint.does(Effect::UsesUnboundName))
    {
        let subject = step.statement.subject();
        stay_whole!("a macro in the statement `{subject}` may declare a name that other code uses");
    }
    Ok(())
}
