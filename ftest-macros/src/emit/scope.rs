//! A block or a split loop, behind its guard.

use super::attribute::{any_applies, is_compiled};
use super::body::{Position, copy};
use super::plain::with_bodies;
use super::{Emitter, number};
use crate::syntax::Attribute;
use crate::tokens::{is, regroup, until};
use crate::tree::{Block, Rest, Scope, Step, Table};
use crate::variables::{Access, Footprint};
use proc_macro2::{Group, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// `table` is a `let` that only this scope uses.
    pub fn scope(
        &self,
        step: &Step,
        scope: &Scope,
        table: TokenStream,
        at: Position,
    ) -> TokenStream {
        let (first, count) = (number(at.test), number(step.tests()));
        let mut code = match &scope.rows {
            Some(rows) => self.split_loop(step, scope, rows, at),
            None => {
                let inside = Position { is_tail: self.returns(step), ..at };
                with_bodies(step.statement, [self.contents(step.body(), scope, inside)])
            }
        };
        code = if self.returns(step) {
            quote_spanned!(self.hidden=> return #code;)
        } else {
            quote!(#code;)
        };
        code = self.with_attributes(&step.statement.attributes, code);
        match scope.carried {
            0 => {
                let mut guard = quote_spanned!(self.hidden=> __ftest.is_within(#first, #count));
                guard.extend(self.unless_marked(&step.test_attributes));
                guard.extend(self.or_orphaned(step));
                // A `break` may have skipped the end of a case.
                quote_spanned!(self.hidden=> if #guard { #table #code }; __ftest.end();)
            }
            _ if scope.rows.is_some() => code,
            _ => {
                // With the user's span, so that the call knows where the block is.
                let visit = quote_spanned!(step.statement.start()=> visit(#first, #count));
                let code = if self.returns(step) {
                    quote!(if true { #code })
                } else {
                    self.unguarded(&step.footprint, code)
                };
                quote_spanned!(self.hidden=> {
                    let __ftest_visit = __ftest.#visit;
                    #code
                    __ftest_visit.leave();
                };)
            }
        }
    }

    /// Code that runs for all, and after which ours follows. If it never ends, ours must not count as
    /// unreachable; but rustc has to see that a variable gets its value.
    pub fn unguarded(&self, footprint: &Footprint, code: TokenStream) -> TokenStream {
        let may_refill = footprint
            .changes()
            .any(|used| used.access == Access::Overwrite || footprint.exits.is_empty());
        if may_refill { code } else { quote_spanned!(self.hidden=> if true { #code }) }
    }

    /// The rest of a guard: if `#[cfg]` leaves a scope no case, its shared checks run for all others.
    fn or_orphaned(&self, step: &Step) -> Option<TokenStream> {
        let compiled = step.body().cases().filter_map(|case| is_compiled(&case.test_attributes));
        step.may_be_orphaned()
            .then(|| quote_spanned!(self.hidden=> || ::core::cfg!(not(any(#(#compiled),*)))))
    }

    /// The scope's braces, and the steps in them.
    fn contents(&self, body: &Block, scope: &Scope, at: Position) -> Group {
        let (carried, private) =
            body.steps.split_at(if scope.carried > 0 { scope.carried } else { body.steps.len() });
        let mut contents = self.steps(carried, at);
        // The steps above can see an item, unless it is a macro.
        let is_hoisted = |step: &&Step| {
            step.statement.is_item() && !is(&step.statement.tokens[0], "macro_rules")
        };
        contents.extend(private.iter().filter(is_hoisted).map(|item| copy(item.statement)));
        if !private.is_empty() {
            let (first, count) = (number(at.test), number(body.tests()));
            let private =
                private.iter().filter(|step| !is_hoisted(step)).map(|step| copy(step.statement));
            contents.extend(quote_spanned!(self.hidden=>
                if __ftest.is_within(#first, #count) { { #(#private)* }; }
            ));
        }
        regroup(&body.list.group, contents)
    }

    fn split_loop(&self, step: &Step, scope: &Scope, rows: &Table, at: Position) -> TokenStream {
        let (first, count, turns) =
            (number(at.test), number(step.body().tests()), number(rows.len()));
        let body = self.contents(
            step.body(),
            scope,
            Position { test: 0, loops: at.loops + 1, is_tail: false },
        );
        let mut row = match (scope.carried, step.rest) {
            (0, _) => {
                let or_orphaned = self.or_orphaned(step);
                quote_spanned!(self.hidden=> if __ftest.is_within(0, #count) #or_orphaned { #body })
            }
            (_, Rest::TearDown) => quote!(#body),
            (_, Rest::OtherCases) => self.stop(0).into_iter().chain([body.into()]).collect(),
        };
        row = quote_spanned!(self.hidden=> let __ftest = __ftest_rows.next_row(); #row);
        let row = regroup(&step.body().list.group, row);
        let each = match rows {
            Table::Files { pattern, paths, .. } => {
                let (head, paths) = (until(step.statement.head(), "in"), paths.join("\0"));
                let root = quote!(::core::option_env!("CARGO_MANIFEST_DIR"));
                quote_spanned!(self.hidden=> #(#head)* in __ftest_rows.files(#root, #pattern, #paths) #row)
            }
            _ => with_bodies(step.statement, [row]),
        };
        let mut counter = quote_spanned!(self.hidden=> __ftest.rows(#first, #count, #turns));
        if scope.carried > 0 {
            let loops = number(at.loops + 1);
            counter.extend(quote_spanned!(self.hidden=> .carried(#loops)));
        }
        if let Table::List(list, _) = rows {
            for (index, row) in list.parts.iter().enumerate() {
                if let Some(is_marked) = any_applies(&row.attributes, Attribute::is_mark) {
                    counter.extend(quote!(.marked(#index, ::core::cfg!(#is_marked))));
                }
            }
        }
        quote_spanned!(self.hidden=> { let mut __ftest_rows = #counter; #each __ftest_rows.leave(); })
    }
}
