//! Moves the cases of a long function out of its body, a batch at a time. An unoptimised stack frame
//! has room for every case at once, and rustc's passes slow down on a long body.
//!
//! A closure holds all its captures from its start to its end. That is sure to change nothing only
//! if it holds them by `&`, and each of its cases needs the same ones.

use super::{Rewritten, SHORT};
use crate::syntax::Function;
use crate::tree::{Block, Role, Step, StepId, Tree, Value};
use crate::variables::{Access, Effect, Id, Origin, Use};
use std::collections::HashMap;

pub struct Batch {
    pub length: usize,
    /// The helpers to bind again, if its cases use no other variable. It can then be a `fn`, which
    /// rustc checks apart from the function round it, and again only if it changes.
    pub helpers: Option<Vec<Rewritten>>,
}

pub fn plan(function: &Function, tree: &Tree, rewritten: &[Rewritten]) -> HashMap<StepId, Batch> {
    // An incremental build hashes all the function's types once for each closure in it, so batches
    // grow with the function. Each `.await` makes a long batch much dearer to check.
    let root = tree.body.cases().count().isqrt();
    let size = if function.asyncness.is_some() { root / 2 } else { root * 2 }.max(SHORT / 2);
    // A batch that has a `?` needs the function's return type, and a value of it that means success.
    let has_own_value =
        tree.body.steps.last().is_some_and(|last| last.is_shared() && !last.is_inert());
    let mut planner = Planner {
        tree,
        size,
        rewritten: Some(rewritten)
            .filter(|_| !tree.body.leaves().iter().any(|step| step.footprint.does(Effect::Hides))),
        may_try: !has_own_value && !function.returns_impl(),
        batches: HashMap::new(),
    };
    planner.block(&tree.body);
    planner.batches
}

struct Planner<'p> {
    tree: &'p Tree<'p>,
    size: usize,
    may_try: bool,
    /// `None` if a macro call may have declared a variable unseen.
    rewritten: Option<&'p [Rewritten]>,
    batches: HashMap<StepId, Batch>,
}

impl Planner<'_> {
    fn block(&mut self, block: &Block) {
        let mut rest = &block.steps[..];
        while let [first, ..] = rest {
            let lent = self.lent(first);
            let mut length = rest
                .iter()
                .take(self.size)
                .take_while(|step| lent.is_some() && self.lent(step) == lent)
                .count();
            let helpers = self.helpers(&rest[..length]);
            if helpers.is_some() {
                // A `fn` gains nothing by length, and a long frame costs each test its page faults.
                length = length.min(SHORT);
            }
            if length > 1 && (helpers.is_some() || self.are_lent_too(&rest[..length])) {
                self.batches.insert(first.id, Batch { length, helpers });
            } else if let Role::Scope(_) = first.role {
                self.block(first.body());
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
            && !footprint.does(Effect::Hides)
            && (self.may_try || !footprint.does(Effect::Tries))
            && !step.is_watched_loop()
            && !step
                .inner()
                .into_iter()
                .any(|inner| inner.is_watched_loop() || inner.statement.is_item());
        let mut lent = Vec::new();
        for used in footprint.uses.iter().filter(|used| used.is_direct) {
            let variable = &self.tree.variables[used.variable];
            match used.access {
                _ if matches!(variable.origin, Origin::Item | Origin::Static) => {}
                Access::Borrow if variable.origin == Origin::Pattern && step.bodies.is_empty() => {
                    lent.push(used.variable)
                }
                Access::Call if !variable.is_mut && !variable.kind.is_changeable() => {}
                _ => return None,
            }
        }
        can_move.then_some(lent)
    }

    fn helpers(&self, batch: &[Step]) -> Option<Vec<Rewritten>> {
        let mut helpers: Vec<Rewritten> = Vec::new();
        for id in self.variables(batch, |_| true) {
            if helpers.iter().all(|helper| helper.variable != id) {
                helpers.push(self.rewritten?.iter().find(|helper| helper.variable == id)?.clone());
            }
        }
        self.rewritten.and(Some(helpers))
    }

    /// A closure that is called only once may be an `FnOnce`, which the batch would take and drop.
    fn are_lent_too(&self, batch: &[Step]) -> bool {
        let called = self.variables(batch, |used| used.is_direct && used.access == Access::Call);
        called.iter().all(|id| called.iter().filter(|other| *other == id).nth(1).is_some())
    }

    /// Once for each case that uses it so. Items need no capture.
    fn variables(&self, batch: &[Step], is_wanted: fn(&Use) -> bool) -> Vec<Id> {
        let mut ids = Vec::new();
        for step in batch {
            ids.extend(
                step.footprint.uses.iter().filter(|used| is_wanted(used)).map(|used| used.variable),
            );
        }
        ids.retain(|&id| self.tree.variables[id].origin != Origin::Item);
        ids
    }
}
