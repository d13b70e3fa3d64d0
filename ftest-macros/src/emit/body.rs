//! The function's body, with a guard round each case.
//!
//! Each generated block ends with `;`. As a tail it would draw `unused_braces` on the user's braces.

use super::Emitter;
use crate::syntax::attribute::{self, Attribute, Class};
use crate::syntax::call::Call;
use crate::syntax::statement::{Shape, Statement};
use crate::token::{Token, anywhere, mentions, peel, position, text_at};
use crate::tree::{Block, Onward, Pointer, Role, Scope, SetUp, SharedKind, Step, Value};
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream};
use quote::{TokenStreamExt, quote, quote_spanned};

/// The most cases that one `Switches` in the `ftest` crate has fields for.
const SWITCHES: usize = 32;
/// In a function with more cases than this, they go in closures. An unoptimised stack frame has
/// room for every case at once, and rustc's passes slow down on a long body.
const MOST_UNBATCHED: usize = 64;

/// In a shorter function, making a helper into a pointer costs more than its calls save.
const WORTH_A_POINTER: usize = 4;

/// Where in the output a block's steps go.
#[derive(Clone, Copy)]
struct Position {
    /// The number of the next test, counted from the start of the function or of the row.
    test: usize,
    batching: Batching,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Batching {
    On,
    Off,
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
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

    /// A closure needs the function's return type, and a value of it that means success.
    fn batching(&self) -> Batching {
        let body = &self.tree.body;
        let is_long = body.tests > MOST_UNBATCHED && body.leaves().len() > MOST_UNBATCHED;
        let has_own_value = matches!(body.steps.last(), Some(Step { role: Role::Shared(shared), .. }) if shared.kind != SharedKind::Inert);
        let is_known = self.function.output.is_empty()
            || !(has_own_value || mentions(self.function.output, &["impl"]));
        if is_long && is_known { Batching::On } else { Batching::Off }
    }

    fn returns(&self, step: &Step) -> bool {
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

    fn steps(&self, mut steps: &[Step], mut at: Position, value: Value) -> TokenStream {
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
            let batch = if at.batching == Batching::On { self.batch_length(steps) } else { 0 };
            let length = match &step.role {
                _ if batch > 1 => {
                    output.extend(self.batch(&steps[..batch], at));
                    batch
                }
                Role::Case(_) => {
                    let is_plain = |step: &Step| {
                        matches!(step.role, Role::Case(_)) && !holds_statements(step.statement.code)
                    };
                    let length =
                        steps.iter().take(SWITCHES).take_while(|step| is_plain(step)).count();
                    output.extend(self.cases(&steps[..length.max(1)], at.test, length > 0));
                    length.max(1)
                }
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
                    output.extend(self.copy(step.statement.tokens));
                    output
                        .extend(shared.pointer.as_ref().and_then(|pointer| self.pointer(pointer)));
                    1
                }
            };
            at.test += steps[..length].iter().map(Step::tests).sum::<usize>();
            steps = &steps[length..];
        }
        output.extend(guards_tail.then(|| self.pass()));
        output
    }

    /// Shadows a helper with a pointer to it.
    fn pointer(&self, Pointer { name, types }: &Pointer) -> Option<TokenStream> {
        if self.tree.body.steps.len() <= WORTH_A_POINTER
            || !self.tree.helpers.contains(name.ident()?)
        {
            return None;
        }
        let (name, types) =
            (self.copy(std::slice::from_ref(name)), types.iter().map(|ty| self.copy(ty)));
        Some(quote_spanned!(self.hidden=> let #name: fn(#(#types),*) -> _ = #name;))
    }

    fn batch_length(&self, steps: &[Step]) -> usize {
        let joins = |step: &&Step| {
            step.captures.is_some() && step.captures == steps[0].captures && !self.returns(step)
        };
        steps.iter().take(SWITCHES).take_while(joins).count()
    }

    /// Steps in a closure, or an `async` block, from which a `return` or `?` is passed on.
    fn batch(&self, steps: &[Step], at: Position) -> TokenStream {
        let (first, count) = (number(at.test), number(steps.iter().map(Step::tests).sum()));
        let runtime = self.runtime(0, self.hidden);
        let ty = if self.function.output.is_empty() {
            quote!(())
        } else {
            self.copy(self.function.return_type())
        };
        let steps = self.unbatched(steps, at);
        let steps = quote_spanned!(self.hidden=> let __ftest = __ftest_open.selection(); #steps);
        let call = match self.function.asyncness {
            // An `async` block has no signature; its first `return` gives it a type.
            Some(_) => quote_spanned!(self.hidden=> async {
                if false { return <#ty as #runtime::Outcome>::pass(); }
                #steps
                __ftest_open.finish()
            }.await),
            None => quote_spanned!(self.hidden=> (|| -> #ty { #steps __ftest_open.finish() })()),
        };
        quote_spanned!(self.hidden=> if __ftest.is_within(#first, #count) {
            let mut __ftest_batch = __ftest.batch();
            let __ftest_open = __ftest_batch.open();
            let __ftest_value = #call;
            if __ftest_batch.is_finished {} else { return __ftest_value; }
        };)
    }

    /// The steps of one batch. Scopes among them may hold batches of their own.
    fn unbatched(&self, steps: &[Step], mut at: Position) -> TokenStream {
        let mut output = TokenStream::new();
        for alike in
            steps.chunk_by(|a, b| matches!((&a.role, &b.role), (Role::Case(_), Role::Case(_))))
        {
            let batching = if alike.len() == 1 { at.batching } else { Batching::Off };
            output.extend(self.steps(alike, Position { batching, ..at }, Value::Dropped));
            at.test += alike.iter().map(Step::tests).sum::<usize>();
        }
        output
    }

    /// Adjacent cases. If they are `plain`, one lint level can check all their values.
    fn cases(&self, steps: &[Step], first: usize, plain: bool) -> TokenStream {
        let mut guarded = TokenStream::new();
        let guard: Vec<_> = quote_spanned!(self.hidden=> if __ftest_on.).into_iter().collect();
        for (switch, step) in steps.iter().enumerate() {
            guarded.extend(guard.iter().cloned());
            guarded.append(number(switch));
            if let Role::Case(case) = &step.role
                && let Some(unless_marked) = self.unless_marked(&case.test_attributes)
            {
                guarded.extend(unless_marked);
            }
            let mut braces = Group::new(
                Delimiter::Brace,
                self.with_attributes(&step.attributes, self.case(step, plain)),
            );
            braces.set_span(self.hidden);
            guarded.append(braces);
        }
        let (first, count) = (number(first), number(steps.len()));
        let level = plain.then(|| quote!(#[deny(unused_must_use)]));
        quote_spanned!(self.hidden=> #level {
            let __ftest_on = __ftest.begin(#first, #count);
            #guarded
            __ftest.end();
        };)
    }

    fn case(&self, step: &Step, plain: bool) -> TokenStream {
        let statement = &step.statement;
        let is_block_like = matches!(statement.shape, Shape::BlockLike(_));
        if self.returns(step) {
            let code = self.value_of(statement);
            return quote_spanned!(self.hidden=> return __ftest.end_with(#code););
        }
        // A tail that is not `()` is a type error, and stays one.
        if !statement.is_terminated() && (is_block_like || step.value == Value::Returned) {
            return self.copy(statement.code);
        }
        if !plain {
            return self.checked(statement);
        }
        let mut code = self.copy(&statement.tokens[statement.attributes.len()..]);
        if !statement.is_terminated() {
            code.extend(quote!(;));
        }
        code
    }

    /// A call inside a statement that is one case.
    pub(super) fn inner_case(&self, statement: &Statement) -> TokenStream {
        let code = if holds_statements(statement.code) {
            self.checked(statement)
        } else {
            let code = self.copy(statement.code);
            let mut semicolon = TokenStream::new();
            self.copy_token(statement.end(), &mut semicolon);
            quote!(#[deny(unused_must_use)] { #code #semicolon };)
        };
        self.with_attributes(&attribute::parse(statement.attributes), code)
    }

    /// Makes it an error to drop the statement's own value, but no value in a closure inside it.
    fn checked(&self, statement: &Statement) -> TokenStream {
        let span = self.hidden.located_at(self.input.span(statement.start().id));
        let code = match Call::parse(peel(statement.code)) {
            // Only in braces may a macro expand to several statements.
            Some(call) if call.is_macro() && call.rest.is_empty() => {
                let path =
                    self.copy(peel(statement.code).split_last().map_or(&[], |(_, path)| path));
                let arguments = self.contents(call.arguments);
                quote_spanned!(span=> { #path { #arguments } })
            }
            _ => self.value_of(statement),
        };
        // The lint is reported at the nearest span that is the user's own.
        let value = Ident::new("ftest_value", self.input.span(statement.start().id));
        quote_spanned!(span=> match #code {
            __ftest_value => { let #value = __ftest_value; #[deny(unused_must_use)] { #value }; }
        };)
    }

    /// The statement as an operand. If it never ends, what uses it must not count as unreachable.
    fn value_of(&self, statement: &Statement) -> TokenStream {
        let (code, runtime) = (self.copy(statement.code), self.runtime(0, self.hidden));
        match statement.shape {
            Shape::BlockLike(_) => {
                quote_spanned!(self.hidden=> if true { #code } else { #runtime::unreached() })
            }
            _ => code,
        }
    }

    fn with_attributes(&self, attributes: &[Attribute], code: TokenStream) -> TokenStream {
        if attributes.is_empty() {
            return code;
        }
        // On a block, since rustc ignores lint levels on a macro call.
        let attributes =
            self.attributes(attributes.iter().filter(|attribute| attribute.is_for_code()));
        quote_spanned!(self.hidden=> #attributes { #code };)
    }

    /// The rest of a guard: a call of the whole function leaves out ignored and panicking cases.
    fn unless_marked(&self, attributes: &[Attribute]) -> Option<TokenStream> {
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

/// Whether there are statements inside, which a lint level on the code would reach too.
fn holds_statements(code: &[Token]) -> bool {
    anywhere(code, &|list, at| list[at].is_braces() && position(list[at].inner(), ";").is_some())
}
