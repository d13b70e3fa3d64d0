//! A loop inside a case, whose rows are known only at run time.

use super::Emitter;
use super::attribute::{ONLY_CFG, is_left_out};
use super::statement::with_bodies;
use crate::options::Mode;
use crate::strict::Plan;
use crate::syntax::{Callee, without_row_attributes};
use crate::tokens::{position, regroup};
use crate::tree::Step;
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

impl Emitter<'_> {
    /// The loop, with code that counts its rows for the report.
    pub fn run_time_loop(&self, step: &Step, case: &Step, body: Group) -> TokenStream {
        let (id, counter) = (step.id, local("loop", step));
        let steps = step.inner().into_iter().map(|inner| inner.id);
        let (first, last) = (steps.clone().min(), steps.max());
        let count = hygienic!(#counter.row.number = #counter.row.number.wrapping_add(1););
        let code = if self.shows_rows() {
            self.loop_that_shows_rows(step, case, &count, body)
        } else {
            with_bodies(step.written, [regroup(&body, hygienic!(#count #body;))])
        };
        hygienic!({
            let mut #counter = __ftest_tracker.start_loop(#id, #first..=#last);
            #code;
            __ftest_tracker.end_loop(#counter);
        })
    }

    /// A row's `Debug` may change it. In auto mode and in a whole run, a loop must mean exactly
    /// what was written.
    fn shows_rows(&self) -> bool {
        self.tree.options.mode == Mode::Explicit && self.plan != Plan::Whole
    }

    /// A passing loop may have millions of rows and is not optimised. So most rows only set a few
    /// fields, and a panic is caught round the entire loop, which is then entered again.
    fn loop_that_shows_rows(
        &self,
        step: &Step,
        case: &Step,
        count: &TokenStream,
        body: Group,
    ) -> TokenStream {
        let head = step.written.head();
        let at = |word| position(head, word).unwrap_or(0);
        let (label, pattern) = (&head[..at("for")], &head[at("for") + 1..at("in")]);
        let rows = without_row_attributes(step.written, &head[at("in") + 1..]);
        let (runtime, id, counter, probe) =
            (self.runtime(), step.id, local("loop", step), local("probe", step));
        let goes_on = goes_on(step);
        let body = self.with_probes(step.children().filter(|_| goes_on), body);
        let mut code = hygienic!(
            #(#label)* while let ::core::option::Option::Some(mut __ftest_row) = {
                __ftest_tracker.step = #id;
                ::core::iter::Iterator::next(&mut __ftest_iterator)
            } {
                #count
                if #counter.is_watched { #counter.write(&__ftest_row, &#probe); }
                let (#(#pattern)*) = __ftest_row;
                #body;
            }
        );
        if goes_on {
            let holds_it = |outer: &&Step| {
                outer.is_run_time_loop() && outer.inner().iter().any(|inner| inner.id == step.id)
            };
            let outer = case
                .with_inner()
                .into_iter()
                .rev()
                .filter(holds_it)
                .map(|outer| local("loop", outer));
            code = hygienic!(while let ::core::result::Result::Err(__ftest_panic) = #runtime::catch(|| #code) {
                #counter.fail(__ftest_panic, __ftest_tracker.step, &[#(&#outer),*]);
            });
        }
        hygienic!(match ::core::iter::IntoIterator::into_iter(#rows) {
            mut __ftest_iterator => { #probe = #runtime::probe(&__ftest_iterator); #code }
        })
    }

    /// Whether a row has `Debug` can be asked only once its type is known, which may take the entire
    /// body. So it is asked after the body, in a branch that never runs. `steps` are those in it.
    pub fn with_probes<'s>(
        &self,
        steps: impl Iterator<Item = &'s Step<'s>>,
        body: Group,
    ) -> TokenStream {
        let (mut declarations, mut questions) = (Vec::new(), Vec::new());
        let mut steps: Vec<_> = steps.filter(|_| self.shows_rows()).collect();
        while let Some(step) = steps.pop() {
            if step.is_run_time_loop() {
                let (runtime, probe) = (self.runtime(), local("probe", step));
                let cfg = is_left_out(&step.test_attributes, ONLY_CFG)
                    .map(|holds| quote!(#[cfg(not(#holds))]));
                declarations.push(hygienic!(#cfg let mut #probe;));
                questions.push(hygienic!(#cfg {
                    use #runtime::{HasDebug as _, LacksDebug as _};
                    #probe = #runtime::unreached();
                    (&#probe).choose();
                };));
            }
            // The loops in a closure have their probes inside it.
            if !step.is_run_time_loop() || !goes_on(step) {
                steps.extend(step.children());
            }
        }
        if questions.is_empty() {
            return body.into_token_stream();
        }
        let runtime = self.runtime();
        hygienic!(#(#declarations)* if true #body else { #(#questions)* #runtime::unreached() })
    }
}

/// Whether a closure round the loop's body changes nothing, and no row plainly bears on the next. It
/// would break `?`, `.await`, jumps and moves.
fn goes_on(step: &Step) -> bool {
    let is_plain = |inner: &Step| {
        let footprint = &inner.footprint;
        !footprint.may_bear_on_later_code()
            && !inner.written.calls(Callee::is_panic)
            && !footprint.moves.iter().any(|&id| step.footprint.uses(id))
    };
    step.children().all(is_plain) && step.changes_in_rows().next().is_none()
}

fn local(purpose: &str, step: &Step) -> Ident {
    format_ident!("__ftest_{purpose}_{}", step.id, span = Span::mixed_site())
}
