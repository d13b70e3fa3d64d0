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
use crate::tree::{Block, Scope, Step, Table, WhatFollows};
use proc_macro2::{Group, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// `table` is what goes before a loop: its announcement, and a `let` that only it uses.
    pub fn scope(
        &self,
        step: &Step,
        scope: &Scope,
        (table, outliving): (TokenStream, Option<Outliving>),
        at: Position,
    ) -> TokenStream {
        let (first, count) = (at.test, step.tests());
        let mut code = match &scope.rows {
            Some(rows) => self.split_loop(step, scope, rows, at),
            None => with_bodies(
                step.written,
                [self.braces(step.body(), scope, Position { is_tail: self.returns(step), ..at })],
            ),
        };
        code = if self.returns(step) { hygienic!(return #code;) } else { quote!(#code;) };
        code = with_attributes(&step.written.attributes, code);
        // A jump to a block's label skips the end of the loops in it, so that block is followed too.
        if scope.rows.is_none() && (scope.carried > 0 || starts_with(step.written.code(), '\'')) {
            // The call has the user's span, which tells it where the block is.
            let enter = quote_spanned!(step.written.start()=> enter_block(#first, #count));
            code = self.ungated(step, code);
            code = hygienic!({ let __ftest_block = __ftest.#enter; #code __ftest_block.leave(); };);
        }
        if scope.carried > 0 {
            return quote!(#table #code);
        }
        let (unless_marked, or_orphaned) =
            (unless_marked(&step.test_attributes), self.or_orphaned(step));
        let gate = hygienic!(__ftest.is_within(#first, #count) #unless_marked #or_orphaned);
        match outliving {
            None => hygienic!(if #gate { #table #code };),
            Some(Outliving::Ungated) => hygienic!(#table if #gate { #code };),
            Some(Outliving::Paused) => self.paused(gate, quote!(#table #code)),
        }
    }

    /// The scope's braces, and the steps in them.
    fn braces(&self, body: &Block, scope: &Scope, at: Position) -> Group {
        let (carried, private) =
            body.steps.split_at(if scope.carried > 0 { scope.carried } else { body.steps.len() });
        let mut contents = self.steps(carried, at);
        // The steps above can see an item, unless it is a macro.
        let is_hoisted =
            |step: &&Step| step.written.is_item() && !is(&step.written.tokens[0], "macro_rules");
        contents.extend(private.iter().filter(is_hoisted).map(|item| copy(item.written)));
        if !private.is_empty() {
            let (first, count) = (at.test, body.tests());
            let mut code = TokenStream::new();
            for (index, step) in private.iter().enumerate().filter(|(_, step)| !is_hoisted(step)) {
                code.extend(announcement(step, &private[index + 1..]));
                code.extend(copy(step.written));
            }
            contents.extend(hygienic!(if __ftest.is_within(#first, #count) { { #code }; }));
        }
        regroup(&body.list.group, contents)
    }

    fn split_loop(&self, step: &Step, scope: &Scope, rows: &Table, at: Position) -> TokenStream {
        let (first, count, row_count) = (at.test, step.body().tests(), rows.len());
        let body = self.braces(
            step.body(),
            scope,
            Position { test: 0, loops: at.loops + 1, is_tail: false },
        );
        let mut row = match (scope.carried, step.what_follows) {
            (0, _) => {
                let or_orphaned = self.or_orphaned(step);
                hygienic!(if __ftest.is_within(0, #count) #or_orphaned { #body })
            }
            (_, WhatFollows::TearDown) => quote!(#body),
            (_, WhatFollows::OtherCases) => self.stop(0).into_iter().chain([body.into()]).collect(),
        };
        row = hygienic!(let __ftest = __ftest_rows.next_row(); #row);
        let row = regroup(&step.body().list.group, row);
        let each = match rows {
            Table::Files { patterns, variables, paths, .. } => {
                let (head, pattern, exceptions) =
                    (until(step.written.head(), "in"), &patterns[0], &patterns[1..]);
                let at_build = variables_at_build(&patterns.concat());
                // A variable that the output reads makes cargo build again when it changes.
                hygienic!(
                    #(let _ = ::core::option_env!(#variables);)*
                    #(#head)* in __ftest_rows.files(
                        #at_build, #pattern, &[#(#exceptions),*], &[#(#paths),*]
                    ) #row
                )
            }
            _ => with_bodies(step.written, [row]),
        };
        let depth = if scope.carried > 0 { at.loops + 1 } else { 0 };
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
    fn or_orphaned(&self, step: &Step) -> Option<TokenStream> {
        let has_no_case = has_no_case(&step.body().steps, ONLY_CFG)?;
        (step.may_be_orphaned() || self.plan == Plan::Whole)
            .then(|| hygienic!(|| ::core::cfg!(#has_no_case)))
    }
}
