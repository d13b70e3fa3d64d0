//! Moves the cases of a long function out of its body, a batch at a time. An unoptimised stack frame
//! has room for every case at once, and rustc's passes slow down on a long body.
//!
//! A closure holds all its captures from its start to its end. That is sure to change nothing only
//! if it holds them by `&`, and each of its cases needs the same ones.

use super::{Rewritten, SHORT};
use crate::syntax::function::Function;
use crate::tree::{Block, Role, Shared, Step, StepId, Tree, Value};
use crate::variables::{Access, Deed, Id, Kind, Origin};
use std::collections::{BTreeMap, BTreeSet};

pub struct Batch {
    pub length: usize,
    /// The helpers to bind again, if its cases use no other variable. It can then be a `fn`, which
    /// rustc checks apart from the function round it, and again only if it changes.
    pub helpers: Option<Vec<Rewritten>>,
}

pub fn plan(
    function: &Function,
    tree: &Tree,
    rewritten: &BTreeMap<StepId, Rewritten>,
) -> BTreeMap<StepId, Batch> {
    // An incremental build hashes all the function's types once for each closure in it, so batches
    // grow with the function. Each `.await` makes a long batch much dearer to check.
    let root = tree.body.cases().count().isqrt();
    let size = if function.asyncness.is_some() { root / 2 } else { root * 2 }.max(SHORT / 2);
    // A batch that has a `?` needs the function's return type, and a value of it that means success.
    let has_own_value = matches!(tree.body.steps.last(), Some(Step { role: Role::Shared(shared), .. }) if *shared != Shared::Inert);
    let mut planner = Planner {
        tree,
        size,
        rewritten: Some(rewritten)
            .filter(|_| !tree.body.leaves().iter().any(|step| step.footprint.does(Deed::Hides))),
        may_try: !has_own_value && !function.returns_impl(),
        batches: BTreeMap::new(),
    };
    planner.block(&tree.body);
    planner.batches
}

struct Planner<'p> {
    tree: &'p Tree<'p>,
    size: usize,
    may_try: bool,
    /// `None` if a macro call may have declared a variable unseen.
    rewritten: Option<&'p BTreeMap<StepId, Rewritten>>,
    batches: BTreeMap<StepId, Batch>,
}

impl Planner<'_> {
    fn block(&mut self, block: &Block) {
        let mut rest = &block.steps[..];
        while let [first, ..] = rest {
            let lent = self.lent(first);
            let length = rest
                .iter()
                .take(self.size)
                .take_while(|step| lent.is_some() && self.lent(step) == lent)
                .count();
            if length > 1 && self.are_lent_too(&rest[..length]) {
                self.batches
                    .insert(first.id, Batch { length, helpers: self.helpers(&rest[..length]) });
            } else if let Role::Scope(_) = first.role {
                self.block(&first.bodies[0]);
            }
            rest = &rest[length.max(1)..];
        }
    }

    /// The variables that a case uses as `&x`, if it does nothing else to any but call it.
    fn lent(&self, step: &Step) -> Option<Vec<Id>> {
        let footprint = &step.footprint;
        let can_move = step.is_case()
            && !step.runs_for_all()
            && step.value != Value::Returned
            && step.test_attributes.is_empty()
            && footprint.exits.is_empty()
            && !footprint.does(Deed::Hides)
            && (self.may_try || !footprint.does(Deed::Tries))
            && !step.is_watched_loop()
            && !step
                .bodies
                .iter()
                .flat_map(Block::descendants)
                .any(|inner| inner.is_watched_loop() || inner.statement.is_item());
        let mut lent = Vec::new();
        for used in footprint.uses.iter().filter(|used| used.is_direct) {
            let variable = &self.tree.variables[used.variable];
            match used.access {
                _ if matches!(variable.origin, Origin::Item | Origin::Static) => {}
                Access::Borrow if variable.origin == Origin::Pattern && step.bodies.is_empty() => {
                    lent.push(used.variable)
                }
                Access::Call
                    if !variable.is_mut && !matches!(variable.kind, Kind::Changeable(_)) => {}
                _ => return None,
            }
        }
        can_move.then_some(lent)
    }

    fn helpers(&self, batch: &[Step]) -> Option<Vec<Rewritten>> {
        let uses = batch.iter().flat_map(|step| &step.footprint.uses).map(|used| used.variable);
        let variables: BTreeSet<Id> =
            uses.filter(|&id| self.tree.variables[id].origin != Origin::Item).collect();
        let rewritten = self.rewritten?;
        variables
            .into_iter()
            .map(|id| rewritten.values().find(|helper| helper.variable == id).cloned())
            .collect()
    }

    /// A closure that is called only once may be an `FnOnce`, which the batch would take and drop.
    fn are_lent_too(&self, batch: &[Step]) -> bool {
        let mut calls: BTreeMap<Id, usize> = BTreeMap::new();
        for used in batch.iter().flat_map(|step| &step.footprint.uses) {
            if used.is_direct
                && used.access == Access::Call
                && self.tree.variables[used.variable].origin != Origin::Item
            {
                *calls.entry(used.variable).or_default() += 1;
            }
        }
        calls.values().all(|&count| count > 1)
    }
}
