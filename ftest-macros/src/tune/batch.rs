//! Moves the cases of a long function out of its body, a batch at a time. An unoptimised stack frame
//! has room for every case at once, and rustc's passes slow down on a long body.
//!
//! A closure holds all its captures from its start to its end. That is sure to change nothing only
//! if it holds them by `&`, and each of its cases needs the same ones.

use super::{HelperFn, SHORT};
use crate::strict::Plan;
use crate::tree::{Block, Id, SharedKind, Step, Tree, ValueRule};
use crate::variables::{Access, Effect, Origin, VariableId, VariableUse, Variables};
use std::collections::BTreeMap;
use syn::Expr;

pub struct Batch {
    pub length: usize,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// Its cases use no variable. rustc checks a `fn` apart from the function round it, and again only
    /// if it changes.
    Function,
    /// The cases go in a closure or, if they await, in an `async` block.
    Closure,
}

pub fn batches(tree: &Tree, helpers: &BTreeMap<Id, HelperFn>, plan: Plan) -> BTreeMap<Id, Batch> {
    // An incremental build hashes all the function's types once for each closure in it, so batches
    // grow with the function. Each `.await` makes a long batch much dearer to check.
    let root = tree.body.cases().len().isqrt();
    let size = if tree.function.asyncness.is_some() { root / 2 } else { root * 2 }.max(SHORT / 2);
    let steps = &tree.body.steps;
    // A batch that has a `?` needs the function's return type, and a value of it that means success.
    let has_own_value =
        steps.last().is_some_and(|last| last.is_shared() && !last.is(SharedKind::ItemOrOk));
    let helpers = steps.iter().filter(|step| helpers.contains_key(&step.id()));
    let mut planner = Planner {
        variables: &tree.variables,
        size,
        plan,
        may_try: !has_own_value && !tree.function.returns_impl(),
        helpers: helpers.map(|step| step.footprint().binds[0]).collect(),
        allows_functions: !tree
            .body
            .leaves()
            .iter()
            .any(|step| step.footprint().does(Effect::HasUnknownMacro)),
        batches: BTreeMap::new(),
    };
    planner.block(&tree.body);
    planner.batches
}

struct Planner<'p> {
    variables: &'p Variables,
    size: usize,
    plan: Plan,
    may_try: bool,
    /// The closures that have become `fn`s.
    helpers: Vec<VariableId>,
    /// A `fn` could not reach a variable that a macro call has declared unseen.
    allows_functions: bool,
    batches: BTreeMap<Id, Batch>,
}

impl Planner<'_> {
    fn block(&mut self, block: &Block) {
        let mut rest = &block.steps[..];
        while let [first, ..] = rest {
            let lent = self.lent(first);
            let alike = rest
                .iter()
                .take(self.size)
                .take_while(|step| lent.is_some() && self.lent(step) == lent);
            let mut length = alike.count();
            if length > 1
                && let Some(form) = self.form(&rest[..length])
            {
                if form == Form::Function {
                    // A `fn` gains nothing by length, and a long frame costs each test its page faults.
                    length = length.min(SHORT);
                }
                self.batches.insert(first.id(), Batch { length, form });
            } else if let Step::Scope(scope) = first {
                // A nested `fn` would be outside an `unsafe` block.
                let outer = self.allows_functions;
                self.allows_functions &=
                    !matches!(scope.statement.written.expr(), Some(Expr::Unsafe(_)));
                self.block(&scope.body);
                self.allows_functions = outer;
            }
            rest = &rest[length.max(1)..];
        }
    }

    /// The variables that a case uses as `&x`, if it does nothing else to any but call it.
    fn lent(&self, step: &Step) -> Option<Vec<VariableId>> {
        let case = step.case()?;
        let footprint = &case.footprint;
        let is_flat = case.alone().is_some_and(|only| only.bodies.is_empty());
        let can_move = !case.is_partly_shared()
            && case.last().value_rule != ValueRule::Returned
            && case.test_attributes.is_empty()
            && footprint.exits.is_empty()
            // A function that runs whole keeps a case's variables to the end of their block.
            && (self.plan != Plan::Whole || footprint.binds.is_empty())
            && !footprint.does(Effect::HasUnknownMacro)
            && (self.may_try || !footprint.does(Effect::Tries))
            && !case
                .all()
                .iter()
                .any(|inner| inner.is_run_time_loop() || inner.written.is_item());
        let mut lent = Vec::new();
        for used in footprint.uses.iter().filter(|used| used.is_direct) {
            let variable = &self.variables[used.variable];
            match (used.access, variable.origin) {
                (_, Origin::Item | Origin::Static) => {}
                (Access::Borrow, Origin::Pattern) if is_flat => lent.push(used.variable),
                (Access::Call, _) if !variable.is_mut && !variable.kind.is_changeable() => {}
                _ => return None,
            }
        }
        can_move.then_some(lent)
    }

    fn form(&self, batch: &[Step]) -> Option<Form> {
        let is_item = |id| self.variables[id].origin == Origin::Item || self.helpers.contains(&id);
        let mut captures: Vec<_> = batch.iter().flat_map(|step| &step.footprint().uses).collect();
        captures.retain(|used| !is_item(used.variable));
        if captures.is_empty() && self.allows_functions {
            return Some(Form::Function);
        }
        // A closure that is called only once may be an `FnOnce`, which the batch would take and drop.
        captures.retain(|used| used.is_direct && used.access == Access::Call);
        let repeats = |call: &&VariableUse| {
            captures.iter().filter(|other| other.variable == call.variable).nth(1).is_some()
        };
        captures.iter().all(repeats).then_some(Form::Closure)
    }
}
