//! `#[ignore]` and `#[should_panic]` where no test would get them, or where they hide a check.

use super::advice::{other_checks, run_call};
use crate::syntax::{Attribute, row_attributes};
use crate::tree::{SharedKind, Tree};
use crate::variables::Effect;
use syn::{Error, Result};

/// A mark that no test gets would look as if it had an effect.
pub fn each_mark_has_a_test(tree: &Tree) -> Result<()> {
    for step in tree.body.leaves() {
        // A case's first statement stands for it, and a table for its loop.
        let has_test = step.case().is_some() || step.is(SharedKind::Table);
        let testless = step.all().into_iter().skip(usize::from(has_test));
        let mut attributes = testless.flat_map(|statement| &statement.written.attributes);
        if let Some(mark) = attributes.find(|attribute| attribute.is_mark()) {
            let cure = if step.is_shared() && step.first().bodies.is_empty() {
                let (run, others) = (run_call(tree), other_checks(tree));
                format!("put it on a case, or on an `{run}` round the statement.{others}")
            } else {
                "put it on a case, or on the `if`, `match` or loop round it".into()
            };
            return Err(message!(
                mark.span(),
                "`#[{}]` has no effect here, since this statement is not a test of its own: {cure}",
                mark.path
            ));
        }
    }
    Ok(())
}

/// A test that panics in its case skips the shared code below, and still passes.
pub fn check_below_panics(tree: &Tree) -> Option<Error> {
    let panics = |attribute: &Attribute| attribute.should_panic() && attribute.when.is_empty();
    let mut last_steps = tree.body.steps.iter().rev().take_while(|step| step.is_shared());
    let check = last_steps
        .find(|step| step.is(SharedKind::Action) && step.footprint().does(Effect::Asserts))?;
    tree.body.cases().iter().all(|case| case.test_attributes.iter().any(panics)).then(|| {
        message!(
            check.first().written.start(),
            "this check never runs, since it is not a case and every case above it should panic. \
             Put it in `{}` to give it a test.",
            run_call(tree)
        )
    })
}

pub fn on_unsplit_rows(tree: &Tree) -> Vec<Error> {
    let split: Vec<_> =
        tree.body.scopes().iter().filter_map(|scope| scope.split.table_id()).collect();
    let mut warnings = Vec::new();
    for statement in tree.code.all().into_iter().filter(|statement| !split.contains(&statement.id))
    {
        for mark in row_attributes(statement.written).into_iter().filter(Attribute::is_mark) {
            warnings.push(message!(
                mark.span(),
                "`#[{}]` has no effect on this row, since the loop over it is not split into tests. \
                 Loop over the list itself.",
                mark.path
            ));
        }
    }
    warnings
}
