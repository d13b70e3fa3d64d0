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
use crate::tree::{Shared, SharedKind, Statement, Step, ValueRule};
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
    /// ```text
    /// { <statements> }    =>    { let __ftest = enter(<module>, <listing>, <tests>); { <steps> } }
    /// ```
    pub fn body(&self, listing: &str) -> Group {
        let body = &self.tree.body;
        let (runtime, tests) = (self.runtime(), body.tests());
        let module = self.tree.module().to_string();
        let is_inner_attribute =
            |step: &&Step| matches!(step.first().written.syntax, Syntax::Nothing);
        let (hoisted, steps) =
            body.steps.split_at(body.steps.iter().take_while(is_inner_attribute).count());
        let hoisted = hoisted.iter().map(|step| copy(step.first().written));
        // In a block of their own, the user's items do not come after a statement of ours.
        let steps = regroup(
            &body.list.group,
            self.steps(steps, Position { test: 0, loops: 0, is_tail: true }),
        );
        let in_cases = body.cases().into_iter().flat_map(|case| &case.statements);
        let steps = self.with_probes(in_cases.map(|statement| &**statement), steps);
        let tracker = (self.plan == Plan::Whole)
            .then(|| hygienic!(let __ftest_tracker = &mut __ftest.tracker(false);));
        let enter = match self.tuning.is_only_cases {
            true => hygienic!(__ftest_on = #runtime::enter_cases),
            false => hygienic!(__ftest = #runtime::enter),
        };
        regroup(
            &body.list.group,
            hygienic!(
                #(#hoisted)*
                let #enter(::core::module_path!(), #module, #listing, #tests);
                #tracker
                #steps
            ),
        )
    }

    pub fn returns(&self, statement: &Statement) -> bool {
        statement.value_rule == ValueRule::Returned && !self.function.output.is_empty()
    }

    pub fn pass(&self) -> TokenStream {
        let runtime = self.runtime();
        hygienic!(#runtime::Outcome::pass())
    }

    pub fn stop(&self, next_test: usize) -> TokenStream {
        let value = (!self.function.output.is_empty()).then(|| self.pass());
        hygienic!(if __ftest.stops_before(#next_test) { return #value; })
    }

    fn shared(&self, statement: &Statement, gates_tail: bool) -> TokenStream {
        let written = statement.written;
        if gates_tail && self.returns(statement) {
            let (attributes, code) = (written.prefix(), written.code());
            return hygienic!(if true { #(#attributes)* return #(#code)*; });
        }
        self.tuning
            .helpers
            .get(&statement.id)
            .map_or_else(|| copy(written), |helper| helper.code.clone())
    }

    /// A gate has no value, so a tail behind one becomes a `return`, and the block gets a new tail.
    fn gates_tail(&self, steps: &[Step]) -> bool {
        if self.function.output.is_empty() {
            return false;
        }
        let ends_with_case = steps
            .iter()
            .rfind(|step| !step.is_shared() || !step.first().written.is_item())
            .is_some_and(|last| !last.is_shared());
        // Without a value of its own, `impl Termination` is `()`.
        let has_value = !self.function.returns_impl()
            || self
                .tree
                .body
                .steps
                .iter()
                .any(|step| step.footprint().exits.contains(&Exit::Return));
        (ends_with_case && has_value)
            || steps.iter().any(|step| {
                !step.is_shared() && step.statements().last().is_some_and(|last| self.returns(last))
            })
    }

    /// Shared code stays as it is, and a test returns once only other cases' input is left.
    ///
    /// ```text
    /// f(1);           if __ftest.runs(0) { f(1); };
    /// let n = g();    if __ftest.stops_before(1) { return; } __ftest.at(2); let n = g();
    /// f(n);           if __ftest.runs(1) { f(n); }; __ftest.end();
    /// ```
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
            let batch = self.tuning.batches.get(&step.id());
            let stop = stops.before(steps, at.test, self);
            output.extend(stop.or_else(|| (follows_case && batch.is_none()).then(end)));
            if let Some(announcement) = announcement(step, later) {
                if let Some(until) = tests_until {
                    let (first, count) = (at.test, until - at.test);
                    output.extend(hygienic!(__ftest.move_to(#first, #count);));
                }
                // A table and a loop's head run inside the loop's gate.
                let is_gated = step.is(SharedKind::Table) || step.scope().is_some();
                if is_gated { &mut table } else { &mut output }.extend(announcement);
            }
            let mut length = 1;
            match (step, batch) {
                (Step::Shared(Shared { statement, kind: SharedKind::Table }), _) => {
                    table.extend([
                        for_code(&statement.written.attributes),
                        terminated(statement.written),
                    ]);
                    let end = steps.iter().position(|step| step.scope().is_some()).unwrap_or(0);
                    table_outlives = self.outliving(&steps[..=end], &steps[end + 1..]);
                }
                (Step::Shared(shared), _) => {
                    output.extend(self.shared(&shared.statement, gates_tail))
                }
                (Step::Case(_), Some(batch)) => {
                    length = batch.length;
                    output.extend(self.batch(batch, steps, at.test));
                }
                // A row's variables end with the row.
                (Step::Case(case), None) => match self
                    .outliving(&steps[..1], later)
                    .filter(|_| at.loops == 0)
                {
                    Some(outliving) => output.extend(self.outliving_case(case, at.test, outliving)),
                    None => length = self.cases(case, later, at.test, &mut output),
                },
                (Step::Scope(scope), _) => output.extend(self.scope(
                    scope,
                    std::mem::take(&mut table),
                    table_outlives.take(),
                    at,
                )),
            }
            // A `break` may skip the end of a scope's case, and a scope that carries state ends its own.
            follows_case = match step {
                Step::Shared(_) => false,
                Step::Case(_) => !self.tuning.is_only_cases,
                Step::Scope(scope) => scope.split.carried == 0,
            };
            at.test += steps[..length].iter().map(Step::tests).sum::<usize>();
            steps = &steps[length..];
        }
        output.extend(follows_case.then(end));
        output.extend(gates_tail.then(|| self.pass()));
        output
    }
}
