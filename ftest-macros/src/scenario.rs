//! Cases that look like the steps of one scenario: they stand side by side, and use one variable.
//! Each is still a test of its own, so a warning or a report has to say that.

use crate::source::{Line, Notes};
use crate::syntax::Class;
use crate::tree::{Case, Id, SharedKind, Statement, Step, Style, Tree};
use crate::variables::{VariableId, VariableUse};
use std::collections::{BTreeMap, BTreeSet};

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
    pub layout: Layout,
}

/// Says whether a later case may build on what this case does to a variable.
pub type Counts<'c> = &'c dyn Fn(&Case, &VariableUse, Layout) -> bool;

/// The sequels of each block and paragraph.
pub fn sequels<'t>(tree: &'t Tree, notes: &Notes, counts: Counts) -> Vec<Vec<Sequel<'t>>> {
    let mut all = Vec::new();
    for scope in tree.body.scopes() {
        all.push(among(&scope.body.steps, Layout::Block, counts));
    }
    // With a helper, the calls under a comment are an ordinary group of cases.
    if tree.style == Style::NoHelper {
        let has_comment = |step: &Step| {
            matches!(notes[step.first().id].above.last(), Some(Line::Comment(_)))
                || has_doc(step.first())
        };
        let goes_on = |_: &Step, step: &Step| !is_set_apart(step.first(), notes);
        let steps = &tree.body.steps;
        for paragraph in steps.chunk_by(goes_on).filter(|steps| has_comment(&steps[0])) {
            all.push(among(paragraph, Layout::Paragraph, counts));
        }
        let known: BTreeSet<Id> = all.iter().flatten().map(|sequel| sequel.earlier.id).collect();
        let others = (0..steps.len()).filter(|&at| !known.contains(&steps[at].id()));
        all.extend(others.filter_map(|at| Some(vec![below_let(&steps[at..], notes, counts)?])));
    }
    all
}

fn has_doc(statement: &Statement) -> bool {
    statement.written.attributes.iter().any(|own| own.class == Class::Doc)
}

/// Whether a blank line or a comment stands above the statement.
fn is_set_apart(statement: &Statement, notes: &Notes) -> bool {
    !notes[statement.id].above.is_empty() || has_doc(statement)
}

/// The sequel of a `let` in the first of these steps. That `let` seems to run for all the assertions
/// below it, but it goes only with those that use its variable.
///
/// ```text
/// let result = db.remove(1);
///
/// assert!(result.is_ok());
/// assert!(db.is_empty());
/// ```
fn below_let<'t>(steps: &'t [Step], notes: &Notes, counts: Counts) -> Option<Sequel<'t>> {
    let earlier = steps[0].case().filter(|case| case.statements.len() > 1)?;
    let looks_shared = earlier.statements[1..].iter().any(|own| is_set_apart(own, notes));
    let layout = if looks_shared { Layout::Block } else { Layout::Paragraph };
    let lets = earlier.statements.iter().filter(|own| own.is(SharedKind::Input));
    let uses = lets.flat_map(|own| &own.footprint.uses);
    let changes = uses.filter(|used| used.may_change && counts(earlier, used, layout));
    let is_beside = |later: &&Case| {
        later.statements.len() == 1 && (looks_shared || !is_set_apart(later.first(), notes))
    };
    steps[1..].iter().map_while(Step::case).take_while(is_beside).find_map(|later| {
        let used = *changes.clone().find(|used| later.footprint.uses(used.variable))?;
        Some(Sequel { earlier, used, later, layout })
    })
}

fn among<'t>(steps: &'t [Step], layout: Layout, counts: Counts) -> Vec<Sequel<'t>> {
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
                sequels.push(Sequel { earlier, used, later, layout });
            }
        }
        // An inner block is a scenario of its own.
        if step.scope().is_none_or(|scope| scope.rows().is_some()) {
            for case in leaves.into_iter().filter_map(Step::case) {
                let uses = case.footprint.uses.iter().filter(|used| counts(case, used, layout));
                last_uses.extend(uses.map(|used| (used.variable, (case, *used))));
            }
        }
    }
    sequels
}
