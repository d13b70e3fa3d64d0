//! `#[ignore]` and `#[should_panic]` where no test would get them.

use crate::syntax::{Attribute, row_attributes};
use crate::tree::{Block, SharedKind, Tree};
use syn::{Error, Result};

/// A mark that no test gets would look as if it had an effect.
pub fn each_mark_has_a_test(block: &Block) -> Result<()> {
    for step in block.leaves() {
        // A case's first statement stands for it, and a table for its loop.
        let has_test = step.case().is_some() || step.is(SharedKind::Table);
        let testless = step.all().into_iter().skip(usize::from(has_test));
        let mut attributes = testless.flat_map(|statement| &statement.written.attributes);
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
