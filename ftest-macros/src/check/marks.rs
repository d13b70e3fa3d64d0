//! `#[ignore]` and `#[should_panic]` where no test would get them.

use crate::syntax::{Attribute, row_attributes};
use crate::tree::{Block, Role, Shared, Step};
use syn::{Error, Result};

pub fn stray(block: &Block) -> Result<()> {
    for step in &block.steps {
        if let Role::Scope(_) = step.role {
            stray(&step.bodies[0])?;
            continue;
        }
        let inside = step.inner().into_iter();
        let mut testless: Vec<_> = inside.skip(usize::from(step.is_piece())).collect();
        if matches!(step.role, Role::Shared(shared) if shared != Shared::Table) {
            testless.insert(0, step);
        }
        let mut attributes = testless.iter().flat_map(|step| &step.statement.attributes);
        if let Some(mark) = attributes.find(|attribute| attribute.is_mark()) {
            let message = format!(
                "`#[{}]` has no effect here, since this statement is not a test of its own: \
                 put it on a case, or on the whole `if`, `match` or loop that is one",
                mark.path
            );
            return Err(Error::new(mark.span(), message));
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
        for mark in row_attributes(step.statement).into_iter().filter(Attribute::is_mark) {
            let message = format!(
                "`#[{}]` has no effect on this row, since the loop over it is not split into tests. \
                 Loop over the list itself, or make the row a case of its own.",
                mark.path
            );
            warnings.push(Error::new(mark.span(), message));
        }
    }
    warnings
}
