//! Signs that the cases which ftest picked by itself depend on each other. Naming the helpers says
//! that they do not, and ends each of these warnings.

use super::OR_KEEP_TEST;
use super::set_up::checks;
use crate::guess;
use crate::tree::{Block, Role, Step, Style, Tree};
use crate::variables::{Effect, Id, Use};
use syn::Error;

/// Variables that would have tied the checks, if they had not mentioned a closure.
pub fn untied(tree: &Tree) -> Vec<Error> {
    let (mut warnings, mut seen) = (Vec::new(), Vec::new());
    for used in tree.body.cases().flat_map(|case| &case.footprint.uses) {
        let (id, name) = (used.variable, &tree.variables[used.variable].name);
        if tree.variables.is_constant(id) || seen.contains(&id) {
            continue;
        }
        seen.push(id);
        // A visible change has its own warning.
        if !used.access.changes() && users(id, &tree.body, tree.style) > 1 {
            warnings.push(message!(
                used.at,
                "several cases use `{name}`, and none will see what another did to it. \
                 If that is meant, write `#[ftest(fresh({name}))]`. {OR_KEEP_TEST}"
            ));
        }
    }
    warnings
}

/// How many tests may change one value of the variable through `&`.
fn users(id: Id, block: &Block, style: Style) -> usize {
    let calls_method = |used: &Use| used.variable == id && used.is_receiver && used.is_direct;
    let count = |step: &Step| match &step.role {
        Role::Scope(scope) if id < scope.first_variable => {
            users(id, step.body(), style) * scope.turns()
        }
        Role::Scope(_) => users(id, step.body(), style),
        // Only `vec` gets past a cut.
        _ if style == Style::Pieces => usize::from(step.is_case() && step.footprint.uses(id)),
        Role::Check => usize::from(step.footprint.uses.iter().any(calls_method)),
        _ => 0,
    };
    block.steps.iter().map(count).sum()
}

/// With no helper: a case that looks at, or holds, something that outlasts it.
pub fn outside_state(tree: &Tree) -> Option<Error> {
    let is_guard =
        |&id: &Id| guess::names_guard(&tree.variables[id].name) && !tree.variables.is_constant(id);
    let (tests, cases) = (tree.body.tests(), tree.body.cases().count());
    let mut cases_above = 0;
    for step in tree.body.leaves().into_iter().skip_while(|step| step.is_shared()) {
        let footprint = &step.footprint;
        let doubt = match step.is_case() {
            _ if footprint.does(Effect::WritesByPath) && tests > 1 => {
                "this changes a `static`, which the cases will see in any order or not at all"
            }
            // In a loop, an earlier row stands above it.
            true if footprint.does(Effect::ReadsEnvironment)
                && (cases_above > 0 || tests > cases) =>
            {
                "this case reads the environment or the working folder, and will not see what the cases above it did there"
            }
            true if footprint.binds.iter().any(is_guard) && cases_above + 1 < cases => {
                "this case holds a guard or a lock, and the cases below it will run without that"
            }
            is_case => {
                cases_above += usize::from(is_case);
                continue;
            }
        };
        let helpers = checks(tree).join(", ");
        return Some(message!(
            step.statement.start(),
            "{doubt}. If that is meant, write `#[ftest({helpers})]`. {OR_KEEP_TEST}"
        ));
    }
    None
}
