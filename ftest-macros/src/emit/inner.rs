//! The inside of a case that holds statements. It keeps track of which one is running, for the
//! report.

use super::Emitter;
use super::attribute::{for_code, unless_marked, with_attributes};
use super::must_use::{MustUse, checked, has_value};
use super::statement::{copy, hoisted_items, terminated, with_bodies};
use crate::syntax::Syntax;
use crate::tokens::{regroup, stream};
use crate::tree::{Block, Step, Value};
use proc_macro2::{Group, TokenStream};
use quote::quote;
use syn::Expr;

impl Emitter<'_> {
    /// The case as a block.
    pub fn tracked(&self, case: &Step) -> TokenStream {
        let mut code = TokenStream::new();
        if case.is_piece() {
            let hoisted = hoisted_items(case);
            for part in case.children().filter(|part| hoisted.iter().all(|item| item.id != part.id))
            {
                code.extend(self.inner_statement(part, case, part.value != Value::Returned));
            }
        } else {
            code = noted(case, self.inner_code(case, case, case.value != Value::Returned));
        }
        let unless_marked = unless_marked(&case.test_attributes);
        let is_on =
            if case.runs_for_all() { hygienic!(__ftest_on.0 #unless_marked) } else { quote!(true) };
        hygienic!({ let mut __ftest_tracker = __ftest.tracker(#is_on); #code })
    }

    fn inner_block(&self, block: &Block, case: &Step) -> Group {
        let statement =
            |step: &Step| self.inner_statement(step, case, step.statement.is_terminated());
        regroup(&block.list.group, block.steps.iter().map(statement).collect())
    }

    fn inner_statement(&self, step: &Step, case: &Step, is_dropped: bool) -> TokenStream {
        let statement = step.statement;
        if statement.is_item() {
            return copy(statement);
        }
        let (prefix, code) = (statement.prefix(), self.inner_code(step, case, is_dropped));
        // The attributes on a piece's first statement may be for its test.
        let is_first = std::ptr::eq(statement, case.statement);
        match (&statement.syntax, statement.expr()) {
            (Syntax::Arm(_), Some(Expr::Block(_))) => quote!(#(#prefix)* #code,),
            (Syntax::Arm(_), _) => {
                let code = if step.bodies.is_empty() { noted(step, code) } else { code };
                hygienic!(#(#prefix)* { #code },)
            }
            _ if step.is_shared() && !is_first => noted(step, quote!(#(#prefix)* #code)),
            (_, Some(_)) if is_dropped && !step.is_shared() && step.footprint.binds.is_empty() => {
                noted(step, with_attributes(&statement.attributes, code))
            }
            _ => noted(step, TokenStream::from_iter([for_code(&statement.attributes), code])),
        }
    }

    /// The step without its attributes, and with a `;` if its value is dropped.
    fn inner_code(&self, step: &Step, case: &Step, is_dropped: bool) -> TokenStream {
        let statement = step.statement;
        if step.is_shared() {
            return if is_dropped { terminated(statement) } else { stream(statement.code()) };
        }
        if !step.bodies.is_empty() {
            let code = if step.is_watched_loop() {
                self.watched_loop(step, case, self.inner_block(step.body(), case))
            } else {
                with_bodies(statement, step.bodies.iter().map(|body| self.inner_block(body, case)))
            };
            return match step.value {
                _ if !is_dropped => code,
                Value::MustBeUsed if has_value(step) => checked(statement, code),
                _ => quote!(#code;),
            };
        }
        let must_use = MustUse::of(step);
        let mut code =
            if is_dropped { must_use.dropped(statement) } else { stream(statement.code()) };
        if is_dropped && must_use == MustUse::OnStatement {
            code = quote!(#[deny(unused_must_use)] { #code };);
        }
        if case.runs_for_all() {
            let otherwise = (!is_dropped).then(|| self.pass());
            code = hygienic!(if __ftest_tracker.is_on { #code } else { #otherwise });
        }
        code
    }
}

fn noted(Step { id, .. }: &Step, code: TokenStream) -> TokenStream {
    hygienic!(__ftest_tracker.step = #id; #code)
}
