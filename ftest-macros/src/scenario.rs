//! Cases that look like the steps of one scenario: they stand side by side, and use one variable.
//! Each is still a test of its own, so a warning or a report has to say that.

use crate::source::{Line, Notes};
use crate::syntax::Class;
use crate::tree::{Case, Step, Style, Tree};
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
    pub earlier: &'t Case<'t>,
    /// What the earlier case does to the variable that both use.
    pub used: VariableUse,
    pub later: &'t Case<'t>,
}

/// The sequels of each block and paragraph. `counts` says which uses a later case may build on.
pub fn sequels<'t>(
    tree: &'t Tree,
    notes: &Notes,
    counts: impl Fn(&VariableUse, Layout) -> bool,
) -> Vec<Vec<Sequel<'t>>> {
    let mut all = Vec::new();
    for scope in tree.body.scopes() {
        all.push(among(&scope.body.steps, &|used| counts(used, Layout::Block)));
    }
    // With a helper, the calls under a comment are an ordinary group of cases.
    if tree.style == Style::NoHelper {
        let has_comment = |step: &Step| {
            matches!(notes[step.first().id].above.last(), Some(Line::Comment(_)))
                || step.first().written.attributes.iter().any(|own| own.class == Class::Doc)
        };
        let goes_on =
            |_: &Step, step: &Step| notes[step.first().id].above.is_empty() && !has_comment(step);
        for paragraph in tree.body.steps.chunk_by(goes_on).filter(|steps| has_comment(&steps[0])) {
            all.push(among(paragraph, &|used| counts(used, Layout::Paragraph)));
        }
    }
    all
}

fn among<'t>(steps: &'t [Step], counts: &dyn Fn(&VariableUse) -> bool) -> Vec<Sequel<'t>> {
    let mut last_uses: BTreeMap<VariableId, (&Case, VariableUse)> = BTreeMap::new();
    let (mut sequels, mut built_on) = (Vec::new(), None);
    for step in steps {
        let leaves = step.leaves();
        for leaf in &leaves {
            // A shared statement passes what it has seen on to the next case.
            let seen = leaf.footprint().variables().find_map(|id| last_uses.get(&id));
            built_on = built_on.or(seen.copied());
            if let Step::Case(later) = leaf
                && let Some((earlier, used)) = built_on.take()
                && !(earlier.first().is_run() && later.first().is_run())
            {
                sequels.push(Sequel { earlier, used, later });
            }
        }
        // An inner block is a scenario of its own.
        if step.scope().is_none_or(|scope| scope.rows().is_some()) {
            for case in leaves.into_iter().filter_map(Step::case) {
                let uses = case.footprint.uses.iter().filter(|used| counts(used));
                last_uses.extend(uses.map(|used| (used.variable, (case, *used))));
            }
        }
    }
    sequels
}
