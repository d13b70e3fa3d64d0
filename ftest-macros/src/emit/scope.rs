//! A block or a split loop, behind its gate.

use super::Emitter;
use super::announcement::announcement;
use super::attribute::{ONLY_CFG, any_applies, has_no_case, unless_marked, with_attributes};
use super::body::Position;
use super::outliving::Outliving;
use super::statement::{copy, with_bodies};
use crate::source::variables_at_build;
use crate::strict::Plan;
use crate::syntax::Attribute;
use crate::tokens::{is, regroup, starts_with, until};
use crate::tree::{Scope, Table, WhatFollows};
use proc_macro2::{Group, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// `table` is what goes before a loop: its announcement, and a `let` that only it uses.
    ///
    /// ```text
    /// { g(); f(1); f(2); }    =>    if __ftest.is_within(0, 2) { { g(); <the gated cases> }; };
    /// ```
    pub fn scope(
        &self,
        scope: &Scope,
        table: TokenStream,
        outliving: Option<Outliving>,
        at: Position,
    ) -> TokenStream {
        let (statement, written) = (&scope.statement, scope.statement.written);
        let (first, count, is_carried) = (at.test, scope.tests(), scope.split.carried > 0);
        let is_tail = self.returns(statement);
        let mut code = match scope.rows() {
            Some(rows) => self.split_loop(scope, rows, at),
            None => with_bodies(written, [self.braces(scope, Position { is_tail, ..at })]),
        };
        code = if is_tail { hygienic!(return #code;) } else { quote!(#code;) };
        code = with_attributes(&written.attributes, code);
        // A jump to a block's label skips the end of the loops in it, so that block is followed too.
        if scope.rows().is_none() && (is_carried || starts_with(written.code(), '\'')) {
            // The call has the user's span, which tells it where the block is.
            let enter = quote_spanned!(written.start()=> enter_block(#first, #count));
            code = self.ungated(statement, code);
            code = hygienic!({ let __ftest_block = __ftest.#enter; #code __ftest_block.leave(); };);
        }
        if is_carried {
            return quote!(#table #code);
        }
        let (unless_marked, or_orphaned) =
            (unless_marked(&scope.test_attributes), self.or_orphaned(scope));
        let gate = hygienic!(__ftest.is_within(#first, #count) #unless_marked #or_orphaned);
        match outliving {
            None => hygienic!(if #gate { #table #code };),
            Some(Outliving::Ungated) => hygienic!(#table if #gate { #code };),
            Some(Outliving::Paused) => self.paused(gate, quote!(#table #code)),
        }
    }

    /// The scope's braces, and the steps in them.
    fn braces(&self, Scope { body, split, .. }: &Scope, at: Position) -> Group {
        let (carried, private) =
            body.steps.split_at(if split.carried > 0 { split.carried } else { body.steps.len() });
        let mut contents = self.steps(carried, at);
        let mut code = TokenStream::new();
        for (index, step) in private.iter().enumerate() {
            let written = step.first().written;
            // The steps above can see an item, unless it is a macro.
            if written.is_item() && !is(&written.tokens[0], "macro_rules") {
                contents.extend(copy(written));
            } else {
                code.extend(announcement(step, &private[index + 1..]));
                code.extend(copy(written));
            }
        }
        if !private.is_empty() {
            let (first, count) = (at.test, body.tests());
            contents.extend(hygienic!(if __ftest.is_within(#first, #count) { { #code }; }));
        }
        regroup(&body.list.group, contents)
    }

    /// Each row gets a selection of its own, which counts tests from the row's first.
    ///
    /// ```text
    /// for n in [1, 2] {    =>    let mut __ftest_rows = __ftest.rows(0, 1, 2, 0);
    ///     f(n);                  for n in [1, 2] {
    /// }                              let __ftest = __ftest_rows.next_row();
    ///                                if __ftest.is_within(0, 1) { <the gated case> }
    ///                            }
    /// ```
    fn split_loop(&self, scope: &Scope, rows: &Table, at: Position) -> TokenStream {
        let (first, count, row_count) = (at.test, scope.body.tests(), rows.len());
        let (written, carried) = (scope.statement.written, scope.split.carried);
        let body = self.braces(scope, Position { test: 0, loops: at.loops + 1, is_tail: false });
        let mut row = match (carried, self.tree.what_follows[scope.statement.id]) {
            (0, _) => {
                let or_orphaned = self.or_orphaned(scope);
                hygienic!(if __ftest.is_within(0, #count) #or_orphaned { #body })
            }
            (_, WhatFollows::TearDown) => quote!(#body),
            (_, WhatFollows::OtherCases) => self.stop(0).into_iter().chain([body.into()]).collect(),
        };
        row = hygienic!(let __ftest = __ftest_rows.next_row(); #row);
        let row = regroup(&scope.body.list.group, row);
        let each = match rows {
            Table::Files { patterns, variables, paths, .. } => {
                let (head, pattern, exceptions) =
                    (until(written.head(), "in"), &patterns[0], &patterns[1..]);
                let at_build = variables_at_build(&patterns.concat());
                // A variable that the output reads makes cargo build again when it changes.
                hygienic!(
                    #(let _ = ::core::option_env!(#variables);)*
                    #(#head)* in __ftest_rows.files(
                        #at_build, #pattern, &[#(#exceptions),*], &[#(#paths),*]
                    ) #row
                )
            }
            Table::List { .. } | Table::Range { .. } => with_bodies(written, [row]),
        };
        let depth = if carried > 0 { at.loops + 1 } else { 0 };
        let mut marks = TokenStream::new();
        if let Table::List { rows: list, .. } = rows {
            for (index, row) in list.parts.iter().enumerate() {
                if let Some(is_marked) = any_applies(&row.attributes, Attribute::is_mark) {
                    marks.extend(hygienic!(#[cfg(#is_marked)] __ftest_rows.marked.push(#index);));
                }
            }
        }
        hygienic!({
            let mut __ftest_rows = __ftest.rows(#first, #count, #row_count, #depth);
            #marks #each __ftest_rows.scope.leave();
        })
    }

    /// A condition to add to a gate. If `#[cfg]` leaves a scope no case, its shared code runs for all
    /// the other tests.
    fn or_orphaned(&self, scope: &Scope) -> Option<TokenStream> {
        let has_no_case = has_no_case(&scope.body.steps, ONLY_CFG)?;
        (scope.may_be_orphaned() || self.plan == Plan::Whole)
            .then(|| hygienic!(|| ::core::cfg!(#has_no_case)))
    }
}
