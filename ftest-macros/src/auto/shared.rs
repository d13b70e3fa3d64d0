//! The rule that cases share nothing but items and literal values.

use super::Verdict;
use crate::syntax::closure;
use crate::tokens::find_word;
use crate::tree::{Role, Step, Tree};
use crate::variables::Effect;

pub fn holds_no_state(tree: &Tree) -> Verdict {
    for step in tree.body.scopes().into_iter().chain(tree.body.leaves()) {
        let subject = || step.statement.subject();
        match (&step.role, step.statement.value()) {
            (Role::Input, Some(value)) => {
                let mut variables = step.footprint.binds.iter();
                if let Some(&id) = variables.find(|&&id| !tree.variables.is_constant(id)) {
                    let name = &tree.variables[id].name;
                    stay_whole!("its cases would share `{name}`, which may hold state");
                }
                if closure(value).is_none() {
                    names_no_const(step)?;
                }
            }
            (Role::Input | Role::Action | Role::PartlyShared, _) => {
                stay_whole!("`{}` is set-up or tear-down that would run for every case", subject())
            }
            (Role::Table, _) if step.footprint.does(Effect::Computes) => {
                stay_whole!("code makes the rows of `{}`, and would run for each row", subject())
            }
            (Role::Scope(scope), _) if scope.head.does(Effect::Computes) => {
                stay_whole!("code makes the rows of a `for` loop, and would run for each row")
            }
            (Role::Scope(_), _) if step.body().tests() > 1 => names_no_const(step)?,
            _ => {}
        }
    }
    Ok(())
}

/// A `const` such as `Counter::ZERO` may hold a cell.
fn names_no_const(step: &Step) -> Verdict {
    let is_upper_case = |word: &str| !word.contains(char::is_lowercase) && word != "_";
    if let Some(name) = find_word(step.statement.head(), &is_upper_case) {
        stay_whole!("its cases would share `{name}`, which may hold state");
    }
    Ok(())
}
