//! `#[ignore]` and `#[should_panic]` where no test would get them.

use crate::mistake::Mistake;
use crate::syntax::row_attributes;
use crate::tree::{Block, Role, Shared, Step, StepId};

pub fn stray(block: &Block) -> Result<(), Mistake> {
    for step in &block.steps {
        if let Role::Scope(_) = step.role {
            stray(&step.bodies[0])?;
            continue;
        }
        let inside = step.bodies.iter().flat_map(Block::descendants);
        let mut testless: Vec<_> = inside.skip(usize::from(step.is_piece())).collect();
        if matches!(step.role, Role::Shared(shared) if shared != Shared::Table) {
            testless.insert(0, step);
        }
        let mut attributes = testless.iter().flat_map(|step| &step.statement.attributes);
        if let Some(mark) = attributes.find(|attribute| attribute.is_mark()) {
            return Err(Mistake::stray_attribute(mark));
        }
    }
    Ok(())
}

pub fn on_unsplit_rows(body: &Block) -> Vec<Mistake> {
    let mut split = Vec::new();
    split_tables(body, &mut split);
    let is_unsplit = |step: &&Step| !step.is_piece() && !split.contains(&step.id);
    let steps = body.descendants().into_iter().filter(is_unsplit);
    let attributes = steps.flat_map(|step| row_attributes(step.statement));
    attributes
        .filter(|attribute| attribute.is_mark())
        .map(|mark| Mistake::unsplit_row(&mark))
        .collect()
}

/// The steps that hold the rows of split loops.
fn split_tables(block: &Block, tables: &mut Vec<StepId>) {
    for step in block.steps.iter().filter(|step| step.scope().is_some()) {
        tables.extend(step.table_step());
        split_tables(&step.bodies[0], tables);
    }
}
