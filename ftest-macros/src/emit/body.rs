//! The function's body: its steps in order, with stops for earlier cases.
//!
//! Each generated block ends with `;`. As a tail it would draw `unused_braces` on the user's braces.

use super::Emitter;
use super::attribute::{for_code, runs_no_test};
use super::shared::announcement;
use super::statement::{copy, terminated};
use crate::syntax::Syntax;
use crate::tokens::{regroup, stream};
use crate::tree::{Role, Step, ValueRule, WhatFollows};
use crate::tune::{Batch, Form};
use crate::variables::{Effect, Exit};
use proc_macro2::{Group, TokenStream};
use quote::quote;

/// Where in the output a block's steps go.
#[derive(Clone, Copy)]
pub struct Cursor {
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
        let module = self.options.module(self.function).to_string();
        let inner_attributes = body
            .steps
            .iter()
            .take_while(|step| matches!(step.statement.syntax, Syntax::Nothing))
            .count();
        let (hoisted, steps) = body.steps.split_at(inner_attributes);
        let hoisted = hoisted.iter().map(|step| copy(step.statement));
        // In a block of their own, the user's items do not come after a statement of ours.
        let steps = regroup(
            &body.list.group,
            self.steps(steps, Cursor { test: 0, loops: 0, is_tail: true }),
        );
        let steps = self.with_probes(body.cases(), steps);
        regroup(
            &body.list.group,
            hygienic!(
                #(#hoisted)*
                let __ftest = #runtime::enter(::core::module_path!(), #module, #listing, #tests);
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

    /// A guard has no value, so a tail behind one becomes a `return`, and the block gets a new tail.
    fn guards_tail(&self, steps: &[Step]) -> bool {
        if self.function.output.is_empty() {
            return false;
        }
        let ends_with_case = steps
            .iter()
            .rfind(|step| !step.statement.is_item())
            .is_some_and(|last| !last.is_shared());
        // Without a value of its own, `impl Termination` is `()`.
        let has_value = !self.function.returns_impl()
            || self.tree.body.steps.iter().any(|step| step.footprint.exits.contains(&Exit::Return));
        (ends_with_case && has_value)
            || steps.iter().any(|step| self.returns(step) && !step.is_shared())
    }

    pub fn steps(&self, mut steps: &[Step], mut at: Cursor) -> TokenStream {
        let mut output = TokenStream::new();
        let guards_tail = at.is_tail && self.guards_tail(steps);
        // The test number at the last stop: until another case has gone by, a stop adds nothing.
        let mut stopped_at = 0;
        // The input of cases that are ignored or compiled out must still run in some test. So an
        // earlier case stops only if a step below it has a test. This list starts at the last step.
        let absences: Vec<_> = steps.iter().rev().map_while(runs_no_test).collect();
        let mut declaration = (!absences.is_empty())
            .then(|| hygienic!(let __ftest_has_test = [#(::core::cfg!(not(#absences))),*];));
        let mut table = TokenStream::new();
        while let [step, ..] = steps {
            if step.runs_for_all()
                && step.what_follows == WhatFollows::OtherCases
                && at.test > stopped_at
            {
                let (stop, steps_left) = (self.stop(at.test), steps.len());
                if steps_left > absences.len() {
                    output.extend(stop);
                } else {
                    output.extend(declaration.take());
                    output.extend(
                        hygienic!(if __ftest_has_test[..#steps_left].contains(&true) { #stop }),
                    );
                }
                stopped_at = at.test;
            }
            let announcement = announcement(step, &steps[1..]);
            // A table and a loop's head run inside the loop's guard.
            if matches!(step.role, Role::Table | Role::Scope(_)) {
                table.extend(announcement);
            } else {
                output.extend(announcement);
            }
            let mut length = 1;
            match (&step.role, self.tuning.batches.get(&step.id)) {
                (_, Some(batch)) => {
                    length = batch.length;
                    output.extend(self.batch(batch, &steps[..length], at.test));
                    // Every test passes every batch, so adjacent ones share this call.
                    if steps
                        .get(length)
                        .is_none_or(|next| !self.tuning.batches.contains_key(&next.id))
                    {
                        output.extend(hygienic!(__ftest.end();));
                    }
                }
                _ if step.is_case() => length = self.cases(steps, at.test, &mut output),
                (Role::Scope(scope), _) => {
                    output.extend(self.scope(step, scope, std::mem::take(&mut table), at))
                }
                (Role::Table, _) => {
                    table.extend(for_code(&step.statement.attributes));
                    table.extend(terminated(step.statement));
                }
                _ if guards_tail && self.returns(step) => {
                    let (attributes, code) = (step.statement.prefix(), step.statement.code());
                    output.extend(hygienic!(if true { #(#attributes)* return #(#code)*; }));
                }
                _ => output.extend(self.shared(step)),
            }
            at.test += steps[..length].iter().map(Step::tests).sum::<usize>();
            steps = &steps[length..];
        }
        output.extend(guards_tail.then(|| self.pass()));
        output
    }

    /// Cases in a `fn`, a closure or an `async` block, whose `?` is passed on.
    fn batch(&self, batch: &Batch, steps: &[Step], first: usize) -> TokenStream {
        let (mut cases, mut written) = (TokenStream::new(), 0);
        while written < steps.len() {
            written += self.cases(&steps[written..], first + written, &mut cases);
        }
        let any = |effect| steps.iter().any(|step| step.footprint.does(effect));
        let tries = any(Effect::Tries) && !self.function.output.is_empty();
        let (runtime, ty) = (self.runtime(), stream(self.function.return_type()));
        let value = tries.then(|| hygienic!(<#ty as #runtime::Outcome>::pass()));
        let awaits = any(Effect::Awaits) && self.function.asyncness.is_some();
        let mut run = match batch.form {
            Form::Function => {
                let (asyncness, wait) = awaits.then(|| (quote!(async), quote!(.await))).unzip();
                let output = tries.then(|| quote!(-> #ty));
                hygienic!({
                    #asyncness fn __ftest_cases(__ftest: #runtime::Selection) #output { #cases #value }
                    __ftest_cases(__ftest) #wait
                })
            }
            Form::Closure if awaits => hygienic!(async { #cases #value }.await),
            Form::Closure => hygienic!((|| { #cases #value })()),
        };
        if tries {
            run = hygienic!(
                let __ftest_value = #run;
                if #runtime::Outcome::is_pass(&__ftest_value) {} else { return __ftest_value; }
            );
        }
        let count = steps.len();
        hygienic!(if __ftest.is_within(#first, #count) { #run };)
    }
}
