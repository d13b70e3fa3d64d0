//! `#[ignore]` and `#[should_panic]` where no test would get them.

use crate::syntax::{Attribute, row_attributes};
use crate::tree::{Block, Role, Step};
use syn::{Error, Result};

pub fn each_mark_has_a_test(block: &Block) -> Result<()> {
    for step in &block.steps {
        if let Role::Scope(_) = step.role {
            each_mark_has_a_test(step.body())?;
            continue;
        }
        // A piece's first statement stands for it, and a table for its loop.
        let mut testless = step.inner();
        if step.is_piece() {
            testless.remove(0);
        } else if step.is_shared() && !matches!(step.role, Role::Table) {
            testless.insert(0, step);
        }
        let mut attributes = testless.iter().flat_map(|step| &step.written.attributes);
        if let Some(mark) = attributes.find(|attribute| attribute.is_mark()) {
            return Err(message!(
                mark.span(),
                "`#[{}]` has no effect here, since this statement is not a test of its own: \
                 put it on a case, or on the `if`, `match` or loop round it",
                mark.path
            ));
        }
    }
    Ok(())
}

pub fn on_unsplit_rows(body: &Block) -> Vec<Error> {
    let split: Vec<_> = body.scopes().into_iter().filter_map(Step::table_step).collect();
    let mut warnings = Vec::new();
    for step in body.descendants() {
        if step.is_piece() || split.contains(&step.id) {
            continue;
        }
        for mark in row_attributes(step.written).into_iter().filter(Attribute::is_mark) {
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
