//! The rules that no case bears on the cases below it.

use super::Verdict;
use crate::syntax::{Callee, Syntax};
use crate::tree::{Case, SharedKind, Statement, Style, Tree};
use crate::variables::{Effect, Exit};
use syn::Expr;

/// A test leaves the other cases out, so none may need what another does.
pub fn no_case_affects_later_ones(tree: &Tree) -> Verdict {
    for case in tree.body.cases() {
        for statement in case.all() {
            if statement.is_shared()
                && !statement.is(SharedKind::ItemOrOk)
                && statement.bodies.is_empty()
            {
                serves_its_case(statement, case)?;
            }
        }
    }
    have_no_jumps(tree)
}

/// A jump decides whether later cases run. Only a `continue` in a row that is one case does not.
fn have_no_jumps(tree: &Tree) -> Verdict {
    let last =
        tree.body.steps.last().filter(|last| last.is(SharedKind::ItemOrOk)).map(|last| last.id());
    for step in tree.body.leaves().into_iter().filter(|step| Some(step.id()) != last) {
        for exit in &step.footprint().exits {
            match exit {
                Exit::Continue if tree.style == Style::NoHelper => {}
                Exit::Continue => stay_whole!("a `continue` could skip later cases"),
                Exit::Return => stay_whole!("a `return` could skip later cases"),
                Exit::Break => stay_whole!("a `break` could skip later cases"),
                Exit::Labelled(label) => stay_whole!("a jump to `'{label}` could skip later cases"),
            }
        }
    }
    Ok(())
}

/// A statement that neither checks nor binds is there for its effect, which must stay in its case.
fn serves_its_case(
    Statement { written: statement, footprint, .. }: &Statement,
    case: &Case,
) -> Verdict {
    // A case's footprint has only the variables that come from outside it.
    let uses_own_variable = footprint.variables().any(|id| !case.footprint.uses(id));
    let binds = matches!(statement.syntax, Syntax::Let(_)) && !footprint.binds.is_empty();
    // An arm such as `Err(_) => ()` does nothing.
    let is_unit = matches!(statement.expr(), Some(Expr::Tuple(unit)) if unit.elems.is_empty());
    // A jump that leaves its case has a rule of its own.
    let is_jump =
        matches!(statement.expr(), Some(Expr::Break(_) | Expr::Continue(_) | Expr::Return(_)));
    let prints = statement.calls(Callee::is_print);
    if binds || is_unit || is_jump || prints || footprint.checks > 0 {
        Ok(())
    } else if footprint.does(Effect::HasUnknownMacro) {
        stay_whole!("a macro in the statement `{}` could return early", statement.subject())
    } else if uses_own_variable {
        Ok(())
    } else {
        stay_whole!("`{}` may be there for its effect on later cases", statement.subject())
    }
}
