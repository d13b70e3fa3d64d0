//! Warns of a case, in a function with no helper, that looks at or holds something that outlasts it.
//! Naming the helpers says that the cases are independent.

use super::advice::{attribute, run_call};
use super::set_up::checks;
use crate::guess;
use crate::tree::Tree;
use crate::variables::{Effect, VariableId};
use syn::Error;

pub fn warning(tree: &Tree) -> Option<Error> {
    let is_guard = |&id: &VariableId| {
        guess::names_guard(&tree.variables[id].name) && !tree.variables.is_constant(id)
    };
    let (tests, cases) = (tree.body.tests(), tree.body.cases().len());
    let mut cases_above = 0;
    for step in tree.body.leaves().into_iter().skip_while(|step| step.is_shared()) {
        let footprint = step.footprint();
        let doubt = match !step.is_shared() {
            _ if footprint.does(Effect::WritesStaticInModule) && tests > 1 => {
                "this changes a `static`, which the cases will see in any order or not at all"
            }
            // Even a loop's first case has cases above it, in the earlier rows. A test of a file
            // only asks whether to write its output anew.
            true if footprint.does(Effect::ReadsEnvironment)
                && !footprint.variables().any(|id| tree.variables[id].is_from_file)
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
        return Some(message!(
            step.first().written.start(),
            "{doubt}. Put steps that build on each other in one `{}`, and each other check in its own, or keep `#[test]`. \
             If the cases are independent, write `{}`.",
            run_call(tree),
            attribute(tree, &checks(tree), &[])
        ));
    }
    None
}
