//! Cases that look like the steps of one scenario: they stand side by side, and use one variable.
//! Each is still a test of its own, so a warning or a report has to say that.

use crate::source::{Line, Notes};
use crate::syntax::Class;
use crate::tree::{Role, Step, Style, Tree};
use crate::variables::{VariableId, VariableUse};
use std::collections::BTreeMap;

/// What sets some cases apart from the others, as people set a scenario apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// They are in one block, or in one row of a loop.
    Block,
    /// They are under one comment, in a function with no helper.
    Paragraph,
}

/// A case, and an earlier one beside it that it may build on.
#[derive(Clone, Copy)]
pub struct Sequel<'t> {
    pub earlier: &'t Step<'t>,
    /// What the earlier case does to the variable that both use.
    pub used: VariableUse,
    pub later: &'t Step<'t>,
}

/// The sequels of each block and paragraph. `counts` says which uses a later case may build on.
pub fn sequels<'t>(
    tree: &'t Tree,
    notes: &Notes,
    counts: impl Fn(&VariableUse, Layout) -> bool,
) -> Vec<Vec<Sequel<'t>>> {
    let mut all = Vec::new();
    for scope in tree.body.scopes() {
        all.push(among(&scope.body().steps, &|used| counts(used, Layout::Block)));
    }
    // With a helper, the calls under a comment are an ordinary group of cases.
    if tree.style == Style::NoHelper {
        let has_comment = |step: &Step| {
            matches!(notes.at_start(step).above.last(), Some(Line::Comment(_)))
                || step.written.attributes.iter().any(|own| own.class == Class::Doc)
        };
        let goes_on =
            |_: &Step, step: &Step| notes.at_start(step).above.is_empty() && !has_comment(step);
        for paragraph in tree.body.steps.chunk_by(goes_on).filter(|steps| has_comment(&steps[0])) {
            all.push(among(paragraph, &|used| counts(used, Layout::Paragraph)));
        }
    }
    all
}

fn among<'t>(steps: &'t [Step], counts: &dyn Fn(&VariableUse) -> bool) -> Vec<Sequel<'t>> {
    let mut last_uses: BTreeMap<VariableId, (&Step, VariableUse)> = BTreeMap::new();
    let (mut sequels, mut built_on) = (Vec::new(), None);
    let is_run = |case: &Step| matches!(case.role, Role::Run(_));
    for step in steps {
        let leaves = step.leaves();
        for &later in &leaves {
            // A shared statement passes what it has seen on to the next case.
            let seen = later.footprint.variables().find_map(|id| last_uses.get(&id));
            built_on = built_on.or(seen.copied());
            if later.is_case()
                && let Some((earlier, used)) = built_on.take()
                && !(is_run(earlier) && is_run(later))
            {
                sequels.push(Sequel { earlier, used, later });
            }
        }
        // An inner block is a scenario of its own.
        if step.scope().is_none() || step.table().is_some() {
            for case in leaves.into_iter().filter(|leaf| leaf.is_case()) {
                let uses = case.footprint.uses.iter().filter(|used| counts(used));
                last_uses.extend(uses.map(|used| (used.variable, (case, *used))));
            }
        }
    }
    sequels
}
