//! The function's body: its steps in order, with stops for earlier cases.
//!
//! Each generated block ends with `;`. As a tail it would draw `unused_braces` on the user's braces.

use super::Emitter;
use super::announcement::announcement;
use super::attribute::for_code;
use super::statement::{copy, terminated};
use super::stop::Stops;
use crate::strict::Plan;
use crate::syntax::Syntax;
use crate::tokens::regroup;
use crate::tree::{Role, Step, ValueRule};
use crate::variables::Exit;
use proc_macro2::{Group, TokenStream};

/// Where in the output a block's steps go.
#[derive(Clone, Copy)]
pub struct Position {
    /// The number of the next test, counted from the start of the function or of the row.
    pub test: usize,
    /// How many split loops are round them.
    pub loops: usize,
    /// Whether the last of them gives the function its value.
    pub is_tail: bool,
}

impl Emitter<'_> {
    pub fn body(&self, listing: &str) -> Group {
        let body = &self.tree.body;
        let (runtime, tests) = (self.runtime(), body.tests());
        let module = self.tree.module().to_string();
        let is_inner_attribute = |step: &&Step| matches!(step.written.syntax, Syntax::Nothing);
        let (hoisted, steps) =
            body.steps.split_at(body.steps.iter().take_while(is_inner_attribute).count());
        let hoisted = hoisted.iter().map(|step| copy(step.written));
        // In a block of their own, the user's items do not come after a statement of ours.
        let steps = regroup(
            &body.list.group,
            self.steps(steps, Position { test: 0, loops: 0, is_tail: true }),
        );
        let steps = self.with_probes(body.cases(), steps);
        let tracker = (self.plan == Plan::Whole)
            .then(|| hygienic!(let __ftest_tracker = &mut __ftest.tracker(false);));
        regroup(
            &body.list.group,
            hygienic!(
                #(#hoisted)*
                let __ftest = #runtime::enter(::core::module_path!(), #module, #listing, #tests);
                #tracker
                #steps
            ),
        )
    }

    pub fn returns(&self, step: &Step) -> bool {
        step.value_rule == ValueRule::Returned && !self.function.output.is_empty()
    }

    pub fn pass(&self) -> TokenStream {
        let runtime = self.runtime();
        hygienic!(#runtime::Outcome::pass())
    }

    pub fn stop(&self, next_test: usize) -> TokenStream {
        let value = (!self.function.output.is_empty()).then(|| self.pass());
        hygienic!(if __ftest.stops_before(#next_test) { return #value; })
    }

    fn shared(&self, step: &Step) -> TokenStream {
        self.tuning.helpers.get(&step.id).cloned().unwrap_or_else(|| copy(step.written))
    }

    /// A gate has no value, so a tail behind one becomes a `return`, and the block gets a new tail.
    fn gates_tail(&self, steps: &[Step]) -> bool {
        if self.function.output.is_empty() {
            return false;
        }
        let ends_with_case = steps
            .iter()
            .rfind(|step| !step.written.is_item())
            .is_some_and(|last| !last.is_shared());
        // Without a value of its own, `impl Termination` is `()`.
        let has_value = !self.function.returns_impl()
            || self.tree.body.steps.iter().any(|step| step.footprint.exits.contains(&Exit::Return));
        (ends_with_case && has_value)
            || steps.iter().any(|step| self.returns(step) && !step.is_shared())
    }

    pub fn steps(&self, mut steps: &[Step], mut at: Position) -> TokenStream {
        let mut output = TokenStream::new();
        let gates_tail = at.is_tail && self.gates_tail(steps);
        let mut stops = Stops::new(steps);
        let (mut table, mut table_outlives) = (TokenStream::new(), None);
        let mut follows_case = false;
        let end = || hygienic!(__ftest.end(););
        let tests_until = (self.plan == Plan::Whole)
            .then(|| at.test + steps.iter().map(Step::tests).sum::<usize>());
        while let [step, later @ ..] = steps {
            // Every test passes every batch, so adjacent ones share the call that ends them.
            let batch = self.tuning.batches.get(&step.id);
            let stop = stops.before(steps, at.test, self);
            output.extend(stop.or_else(|| (follows_case && batch.is_none()).then(end)));
            if let Some(announcement) = announcement(step, later) {
                if let Some(until) = tests_until {
                    let (first, count) = (at.test, until - at.test);
                    output.extend(hygienic!(__ftest.move_to(#first, #count);));
                }
                // A table and a loop's head run inside the loop's gate.
                let is_gated = matches!(step.role, Role::Table | Role::Scope(_));
                if is_gated { &mut table } else { &mut output }.extend(announcement);
            }
            let mut length = 1;
            // A row's variables end with the row.
            let may_outlive = step.is_case() && at.loops == 0;
            let outliving = may_outlive.then(|| self.outliving(&steps[..1], later)).flatten();
            match (&step.role, batch, outliving) {
                (_, Some(batch), _) => {
                    length = batch.length;
                    output.extend(self.batch(batch, steps, at.test));
                }
                (.., Some(outliving)) => {
                    output.extend(self.outliving_case(step, at.test, outliving))
                }
                _ if step.is_case() => length = self.cases(steps, at.test, &mut output),
                (Role::Scope(scope), ..) => {
                    let table = (std::mem::take(&mut table), table_outlives.take());
                    output.extend(self.scope(step, scope, table, at))
                }
                (Role::Table, ..) => {
                    table.extend(for_code(&step.written.attributes));
                    table.extend(terminated(step.written));
                    let end = steps.iter().position(|step| step.scope().is_some()).unwrap_or(0);
                    table_outlives = self.outliving(&steps[..=end], &steps[end + 1..]);
                }
                _ if gates_tail && self.returns(step) => {
                    let (attributes, code) = (step.written.prefix(), step.written.code());
                    output.extend(hygienic!(if true { #(#attributes)* return #(#code)*; }));
                }
                _ => output.extend(self.shared(step)),
            }
            // A `break` may skip the end of a scope's case, and a scope that carries state ends its own.
            follows_case = step.is_case() || step.scope().is_some_and(|scope| scope.carried == 0);
            at.test += steps[..length].iter().map(Step::tests).sum::<usize>();
            steps = &steps[length..];
        }
        output.extend(follows_case.then(end));
        output.extend(gates_tail.then(|| self.pass()));
        output
    }
}
