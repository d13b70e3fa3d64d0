//! A case that drops a `bool` passes even on `false`.

use crate::options::{Mode, Options};
use crate::source::forbids_warnings;
use crate::syntax::closure;
use crate::tree::{Role, Step, StepId, Tree, ValueRule};
use crate::variables::{Effect, returns_bool};
use std::collections::{BTreeMap, BTreeSet};
use syn::Result;

/// Dropping a `bool` is an error where the tokens show that it is one.
pub fn none_is_dropped(tree: &Tree) -> Result<()> {
    match tree.body.descendants().into_iter().find(|step| drops_bool(step)) {
        Some(step) => Err(message!(
            step.statement.start(),
            "this case drops a `bool`, so it would pass even on `false`: wrap it in `assert!`"
        )),
        None => Ok(()),
    }
}

fn drops_bool(step: &Step) -> bool {
    let returns_bool = match &step.role {
        Role::Call { helper, .. } => helper.returns_bool,
        Role::Run(_) => {
            let case = step.statement.call().and_then(|run| run.argument(1));
            case.and_then(closure).is_some_and(returns_bool)
        }
        _ => false,
    };
    returns_bool && step.statement.call().is_some_and(|call| call.is_bare)
}

/// The cases for which rustc is asked whether their value is a `bool`, which then draws a warning.
/// They are those that assert nothing, and one stands for all the calls of the same form.
pub fn cases_that_may_drop_bool(options: &Options, tree: &Tree) -> BTreeSet<StepId> {
    if options.mode != Mode::Explicit {
        return BTreeSet::new();
    }
    let mut steps = tree.body.descendants();
    steps.retain(|step| step.bodies.is_empty());
    let (mut cases, mut first_of_form) = (BTreeSet::new(), BTreeMap::new());
    let mut inferred_elsewhere = BTreeSet::new();
    for step in steps {
        let is_suspect =
            step.value_rule == ValueRule::MustBeUsed && !step.footprint.does(Effect::Asserts);
        match &step.role {
            Role::Call { callee, .. } if is_suspect => {
                first_of_form.entry((&callee.0, step.statement.code().len())).or_insert(step.id);
            }
            Role::Run(_) if is_suspect => _ = cases.insert(step.id),
            Role::Call { .. } => {}
            // Such as `let n: u8 = parse("1");`, which may be what gives the helper its type.
            _ if !step.footprint.uses.is_empty() && step.statement.subject() != "assert!" => {
                inferred_elsewhere
                    .extend(step.footprint.variables().map(|id| &tree.variables[id].name))
            }
            _ => {}
        }
    }
    first_of_form.retain(|(helper, _), _| !inferred_elsewhere.contains(helper));
    cases.extend(first_of_form.into_values());
    // Looking for a `forbid` reads files, which most functions do not need.
    if !cases.is_empty() && forbids_warnings(tree.body.list.group.span()) {
        cases.clear();
    }
    cases
}
