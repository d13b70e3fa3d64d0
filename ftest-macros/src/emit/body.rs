//! The function's body, with each scope behind a guard, and stops for earlier cases.
//!
//! Each generated block ends with `;`. As a tail it would draw `unused_braces` on the user's braces.

use super::batch::Batching;
use super::{Emitter, number};
use crate::syntax::attribute::{Attribute, Class};
use crate::syntax::statement::Shape;
use crate::token::{mentions, text_at};
use crate::tree::{Block, Onward, Role, Scope, SetUp, SharedKind, Step, Value};
use proc_macro2::{Group, TokenStream};
use quote::{quote, quote_spanned};

/// Where in the output a block's steps go.
#[derive(Clone, Copy)]
pub(super) struct Position {
    /// The number of the next test, counted from the start of the function or of the row.
    pub test: usize,
    pub batching: Batching,
}

impl Emitter<'_> {
    pub(super) fn body(&self, table: &str) -> Group {
        let body = &self.tree.body;
        let runtime = self.runtime(0, self.hidden);
        let tests = number(body.tests);
        // A runtime's attribute would have hidden from clippy that nothing is awaited.
        let is_idle =
            self.function.asyncness.is_some() && !mentions(body.braces.inner(), &["await"]);
        let idle = is_idle.then(|| quote!(async {}.await;));
        let inner_attributes =
            body.steps.iter().take_while(|step| step.statement.is_inner_attribute()).count();
        let hoisted =
            body.steps[..inner_attributes].iter().map(|step| self.copy(step.statement.tokens));
        let steps = self.steps(
            &body.steps[inner_attributes..],
            Position { test: 0, batching: self.batching() },
            Value::Returned,
        );
        // In a block of their own, the user's items do not come after a statement of ours.
        let steps = self.regroup(body.braces, steps);
        self.regroup(body.braces, quote_spanned!(self.hidden=> #(#hoisted)* let __ftest = #runtime::enter(#table, #tests); #idle #steps))
    }

    pub(super) fn returns(&self, step: &Step) -> bool {
        matches!(step.value, Value::Returned) && !self.function.output.is_empty()
    }

    fn pass(&self) -> TokenStream {
        let runtime = self.runtime(0, self.hidden);
        quote_spanned!(self.hidden=> #runtime::Outcome::pass())
    }

    fn stop(&self, next_test: usize) -> TokenStream {
        let next_test = number(next_test);
        let value = (!self.function.output.is_empty()).then(|| self.pass());
        quote_spanned!(self.hidden=> if __ftest.is_before(#next_test) { return #value; })
    }

    pub(super) fn steps(&self, mut steps: &[Step], mut at: Position, value: Value) -> TokenStream {
        let mut output = TokenStream::new();
        let is_shared = |step: &Step| matches!(step.role, Role::Shared(_));
        // A guard has no value, so a tail behind one becomes a `return`.
        let last = steps.iter().rfind(|step| step.statement.shape != Shape::Item);
        let guards_tail = value == Value::Returned
            && !self.function.output.is_empty()
            && (last.is_some_and(|last| !is_shared(last))
                || steps.iter().any(|step| self.returns(step) && !is_shared(step)));
        // The test number at the last stop: until another case has gone by, a stop adds nothing.
        let mut stopped_at = 0;
        while let [step, ..] = steps {
            let runs_for_all = match &step.role {
                Role::Shared(shared) => shared.kind != SharedKind::Inert,
                Role::Scope(scope) => scope.set_up == SetUp::Carried,
                Role::Case(_) => false,
            };
            if runs_for_all && step.onward == Onward::OtherCases && at.test > stopped_at {
                output.extend(self.stop(at.test));
                stopped_at = at.test;
            }
            let batch = self.batch_length(steps, at.batching);
            let length = match &step.role {
                _ if batch > 1 => {
                    output.extend(self.batch(&steps[..batch], at));
                    batch
                }
                Role::Case(_) => self.cases(steps, at.test, &mut output),
                Role::Scope(scope) => {
                    output.extend(self.scope(step, scope, at));
                    1
                }
                Role::Shared(_)
                    if guards_tail && self.returns(step) && step.statement.shape != Shape::Item =>
                {
                    let (attributes, code) =
                        (self.copy(step.statement.attributes), self.copy(step.statement.code));
                    output.extend(
                        quote_spanned!(self.hidden=> if true { #attributes return #code; }),
                    );
                    1
                }
                Role::Shared(shared) => {
                    output.extend(match &shared.plain {
                        Some(closure) if self.tree.defines_helper(step) => {
                            self.as_fn(&step.statement, closure)
                        }
                        _ => self.copy(step.statement.tokens),
                    });
                    1
                }
            };
            at.test += steps[..length].iter().map(Step::tests).sum::<usize>();
            steps = &steps[length..];
        }
        output.extend(guards_tail.then(|| self.pass()));
        output
    }

    /// The rest of a guard: a call of the whole function leaves out ignored and panicking cases.
    pub(super) fn unless_marked(&self, attributes: &[Attribute]) -> Option<TokenStream> {
        let is_marked = self.any_applies(attributes, &[Class::Ignore, Class::ShouldPanic])?;
        Some(quote_spanned!(self.hidden=> && (__ftest.is_one() || ::core::cfg!(not(#is_marked)))))
    }

    fn scope(&self, step: &Step, scope: &Scope, at: Position) -> TokenStream {
        let mut code = match scope.rows {
            Some(_) => self.split_loop(scope, at),
            None => {
                // A `break` cannot leave a closure.
                let batching =
                    if text_at(scope.head, 0) == "'" { Batching::Off } else { at.batching };
                let (head, body) = (
                    self.copy(scope.head),
                    self.block(&scope.body, Position { batching, ..at }, step.value),
                );
                quote!(#head #body)
            }
        };
        if self.returns(step) {
            code = quote_spanned!(self.hidden=> return #code;);
        } else {
            code.extend(quote!(;));
        }
        let code = self.with_attributes(&step.attributes, code);
        let (first, count) = (number(at.test), number(step.tests()));
        let unless_marked = self.unless_marked(&step.attributes);
        match scope.set_up {
            SetUp::Private => {
                quote_spanned!(self.hidden=> if __ftest.is_within(#first, #count) #unless_marked { #code };)
            }
            SetUp::Carried if self.returns(step) => quote_spanned!(self.hidden=> if true { #code }),
            SetUp::Carried => code,
        }
    }

    fn block(&self, block: &Block, at: Position, value: Value) -> Group {
        self.regroup(block.braces, self.steps(&block.steps, at, value))
    }

    fn split_loop(&self, scope: &Scope, at: Position) -> TokenStream {
        let (first, count) = (number(at.test), number(scope.body.tests));
        let body =
            self.block(&scope.body, Position { test: 0, batching: Batching::Off }, Value::Dropped);
        let row = match (scope.set_up, scope.between_rows) {
            (SetUp::Private, _) => {
                quote_spanned!(self.hidden=> if __ftest.is_within(0, #count) { #body })
            }
            (SetUp::Carried, Onward::TearDown) => quote!(#body),
            (SetUp::Carried, Onward::OtherCases) => {
                let stop = self.stop(0);
                quote!(#stop #body)
            }
        };
        let head = self.copy(scope.head);
        let turn = self.regroup(
            scope.body.braces,
            quote_spanned!(self.hidden=> let __ftest = __ftest_rows.next_row(); #row),
        );
        quote_spanned!(self.hidden=> { let mut __ftest_rows = __ftest.rows(#first, #count); #head #turn })
    }
}
