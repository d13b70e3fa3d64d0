//! Moves the cases of a long function out of its body, a batch at a time. An unoptimised stack
//! frame has room for every case at once, and rustc's passes slow down on a long body.

use super::body::Position;
use super::{Emitter, number};
use crate::token::mentions;
use crate::tree::{Captures, PlainClosure, Role, SharedKind, Step, Value};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

pub(super) const MOST_UNBATCHED: usize = 64;

#[derive(Clone, Copy)]
pub(super) enum Batching {
    /// The most steps in one batch.
    Size(usize),
    Off,
}

impl Emitter<'_> {
    /// A batch needs the function's return type, and a value of it that means success.
    pub(super) fn batching(&self) -> Batching {
        let body = &self.tree.body;
        if body.tests <= MOST_UNBATCHED {
            return Batching::Off;
        }
        let has_own_value = matches!(body.steps.last(), Some(Step { role: Role::Shared(shared), .. }) if shared.kind != SharedKind::Inert);
        let is_known = self.function.output.is_empty()
            || !(has_own_value || mentions(self.function.output, &["impl"]));
        let length = body.leaves().len();
        if length <= MOST_UNBATCHED || !is_known {
            return Batching::Off;
        }
        // An incremental build hashes all the function's types once for each closure in it, so
        // batches grow with the function. Each `.await` makes a long batch much dearer to check.
        let size =
            if self.function.asyncness.is_some() { length.isqrt() / 2 } else { length.isqrt() * 2 };
        Batching::Size(size.max(MOST_UNBATCHED / 2))
    }

    /// How many of the first steps can form a batch.
    pub(super) fn batch_length(&self, steps: &[Step], batching: Batching) -> usize {
        let (Batching::Size(size), Some(variables)) = (batching, steps[0].captures.variables())
        else {
            return 0;
        };
        // A `fn` gains nothing by length, and a long frame costs each test its page faults.
        let is_for_fn = matches!(steps[0].captures, Captures::Plain(_));
        let size = if is_for_fn { size.min(MOST_UNBATCHED) } else { size };
        let joins =
            |step: &&Step| step.captures.variables() == Some(variables) && !self.returns(step);
        steps.iter().take(size).take_while(joins).count()
    }

    /// The steps in a `fn`, a closure or an `async` block, whose `return` or `?` is passed on.
    pub(super) fn batch(&self, steps: &[Step], at: Position) -> TokenStream {
        let (first, count) = (number(at.test), number(steps.iter().map(Step::tests).sum()));
        let runtime = self.runtime(0, self.hidden);
        let ty = if self.function.output.is_empty() {
            quote!(())
        } else {
            self.copy(self.function.return_type())
        };
        let contents = self.batched_steps(steps, at);
        let body = quote_spanned!(self.hidden=> { let __ftest = __ftest_open.selection(); #contents __ftest_open.finish() });
        let call = match (plain_closures(steps), self.function.asyncness) {
            // rustc checks a `fn` apart from the function round it, and again only if it changes.
            (Some(closures), asyncness) => {
                let names: Vec<_> = closures
                    .iter()
                    .map(|closure| self.copy(std::slice::from_ref(closure.name)))
                    .collect();
                let types = closures.iter().map(|closure| self.pointer_type(closure));
                let (asyncness, wait) = asyncness.map(|_| (quote!(async), quote!(.await))).unzip();
                quote_spanned!(self.hidden=> {
                    #asyncness fn __ftest_cases(__ftest_open: #runtime::OpenBatch<'_> #(, #names: #types)*) -> #ty #body
                    __ftest_cases(__ftest_open #(, #names)*) #wait
                })
            }
            // An `async` block has no signature; its first `return` gives it a type.
            (None, Some(_)) => quote_spanned!(self.hidden=> async {
                if false { return <#ty as #runtime::Outcome>::pass(); }
                #body
            }.await),
            (None, None) => quote_spanned!(self.hidden=> (|| -> #ty #body)()),
        };
        quote_spanned!(self.hidden=> if __ftest.is_within(#first, #count) {
            let mut __ftest_batch = __ftest.batch();
            let __ftest_open = __ftest_batch.open();
            let __ftest_value = #call;
            if __ftest_batch.is_finished {} else { return __ftest_value; }
        };)
    }

    /// A scope in a batch may hold batches of its own.
    fn batched_steps(&self, steps: &[Step], mut at: Position) -> TokenStream {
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
}

/// The closures that a `fn` of these steps would take, if they use nothing else of the function's.
fn plain_closures<'s, 'a>(steps: &'s [Step<'a>]) -> Option<Vec<&'s PlainClosure<'a>>> {
    let mut distinct: Vec<&PlainClosure> = Vec::new();
    for step in steps {
        let Captures::Plain(closures) = &step.captures else { return None };
        for closure in closures {
            if !distinct.iter().any(|known| known.name.id == closure.name.id) {
                distinct.push(closure);
            }
        }
    }
    Some(distinct)
}
