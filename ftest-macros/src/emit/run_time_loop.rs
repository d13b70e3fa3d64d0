//! A loop inside a case, whose rows are known only at run time.

use super::Emitter;
use super::attribute::{ONLY_CFG, is_left_out};
use super::statement::with_bodies;
use crate::options::Mode;
use crate::strict::Plan;
use crate::syntax::{Callee, without_row_attributes};
use crate::tokens::{position, regroup};
use crate::tree::{Case, Statement};
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

impl Emitter<'_> {
    /// The loop, with code that counts its rows for the report.
    ///
    /// ```text
    /// for n in rows { f(n); }    =>    let mut counter = __ftest_tracker.start_loop(..);
    ///                                  while let Err(panic) = catch(|| for n in &mut rows { <count>; f(n); }) {
    ///                                      counter.fail(panic, ..);
    ///                                  }
    ///                                  __ftest_tracker.end_loop(counter);
    /// ```
    pub fn run_time_loop(&self, statement: &Statement, case: &Case, body: Group) -> TokenStream {
        let (id, counter) = (statement.id, local("loop", statement));
        let statements = statement.inner().into_iter().map(|inner| inner.id);
        let (first, last) = (statements.clone().min(), statements.max());
        let count = hygienic!(#counter.row.number = #counter.row.number.wrapping_add(1););
        let code = if self.shows_rows() {
            self.loop_that_shows_rows(statement, case, &count, body)
        } else {
            with_bodies(statement.written, [regroup(&body, hygienic!(#count #body;))])
        };
        hygienic!({
            let mut #counter = __ftest_tracker.start_loop(#id, #first..=#last);
            #code;
            __ftest_tracker.end_loop(#counter);
        })
    }

    /// A row's `Debug` may change it. In auto mode and in a function that runs whole, a loop must
    /// mean exactly what was written.
    fn shows_rows(&self) -> bool {
        self.tree.options.mode == Mode::Explicit && self.plan != Plan::Whole
    }

    /// A passing loop may have millions of rows and is not optimised. So most rows only set a few
    /// fields, and a panic is caught round the entire loop, which is then entered again.
    fn loop_that_shows_rows(
        &self,
        statement: &Statement,
        case: &Case,
        count: &TokenStream,
        body: Group,
    ) -> TokenStream {
        let head = statement.written.head();
        let at = |word| position(head, word).unwrap_or(0);
        let (label, pattern) = (&head[..at("for")], &head[at("for") + 1..at("in")]);
        let rows = without_row_attributes(statement.written, &head[at("in") + 1..]);
        let (runtime, id, counter, probe) =
            (self.runtime(), statement.id, local("loop", statement), local("probe", statement));
        let goes_on = goes_on(statement);
        let body = self.with_probes(statement.children().filter(|_| goes_on), body);
        let mut code = hygienic!(
            #(#label)* while let ::core::option::Option::Some(mut __ftest_row) = {
                __ftest_tracker.statement = #id;
                ::core::iter::Iterator::next(&mut __ftest_iterator)
            } {
                #count
                if #counter.is_watched { #counter.write(&__ftest_row, &#probe); }
                let (#(#pattern)*) = __ftest_row;
                #body;
            }
        );
        if goes_on {
            let holds_it = |outer: &&Statement| {
                outer.is_run_time_loop()
                    && outer.inner().iter().any(|inner| inner.id == statement.id)
            };
            let outer =
                case.all().into_iter().rev().filter(holds_it).map(|outer| local("loop", outer));
            code = hygienic!(while let ::core::result::Result::Err(__ftest_panic) = #runtime::catch(|| #code) {
                #counter.fail(__ftest_panic, __ftest_tracker.statement, &[#(&#outer),*]);
            });
        }
        hygienic!(match ::core::iter::IntoIterator::into_iter(#rows) {
            mut __ftest_iterator => { #probe = #runtime::probe(&__ftest_iterator); #code }
        })
    }

    /// Whether a row has `Debug` can be asked only once its type is known, which may take the entire
    /// body. So it is asked after the body, in a branch that never runs. `statements` are those in it.
    pub fn with_probes<'s>(
        &self,
        statements: impl Iterator<Item = &'s Statement<'s>>,
        body: Group,
    ) -> TokenStream {
        let (mut declarations, mut questions) = (Vec::new(), Vec::new());
        let mut statements: Vec<_> = statements.filter(|_| self.shows_rows()).collect();
        while let Some(statement) = statements.pop() {
            if statement.is_run_time_loop() {
                let (runtime, probe) = (self.runtime(), local("probe", statement));
                let cfg = is_left_out(&statement.test_attributes, ONLY_CFG)
                    .map(|holds| quote!(#[cfg(not(#holds))]));
                declarations.push(hygienic!(#cfg let mut #probe;));
                questions.push(hygienic!(#cfg {
                    use #runtime::{HasDebug as _, LacksDebug as _};
                    #probe = #runtime::unreached();
                    (&#probe).choose();
                };));
            }
            // The loops in a closure have their probes inside it.
            if !statement.is_run_time_loop() || !goes_on(statement) {
                statements.extend(statement.children());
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
fn goes_on(statement: &Statement) -> bool {
    let is_plain = |inner: &Statement| {
        let footprint = &inner.footprint;
        !footprint.may_bear_on_later_code()
            && !inner.written.calls(Callee::is_panic)
            && !footprint.moves.iter().any(|&id| statement.footprint.uses(id))
    };
    statement.children().all(is_plain) && statement.changes_in_rows().next().is_none()
}

fn local(purpose: &str, statement: &Statement) -> Ident {
    format_ident!("__ftest_{purpose}_{}", statement.id, span = Span::mixed_site())
}
