//! The inside of a case that holds statements. It keeps track of which one is running, for the
//! report.

use super::Emitter;
use super::attribute::{for_code, unless_marked, with_attributes, write_those};
use super::must_use::{MustUse, has_value};
use super::statement::{copy, hoisted_items, terminated, with_bodies};
use crate::syntax::{Attribute, Syntax};
use crate::tokens::{regroup, stream};
use crate::tree::{Block, Id, Step, ValueRule};
use proc_macro2::{Group, TokenStream};
use quote::quote;
use syn::Expr;

impl Emitter<'_> {
    /// The case as a block, in which each statement first says that it is running.
    pub fn tracked(&self, case: &Step) -> TokenStream {
        let mut code = TokenStream::new();
        if case.is_piece() {
            let hoisted = hoisted_items(case);
            let mut parts: Vec<_> = case.children().collect();
            parts.retain(|part| hoisted.iter().all(|item| item.id != part.id));
            let guarded = first_after_bindings(&parts);
            for part in parts {
                code.extend((guarded == Some(part.id)).then(drop_guard));
                code.extend(self.inner_statement(
                    part,
                    case,
                    part.value_rule != ValueRule::Returned,
                ));
            }
        } else {
            code = noted(case, self.inner_code(case, case, case.value_rule != ValueRule::Returned));
        }
        let unless_marked = unless_marked(&case.test_attributes);
        let is_on =
            if case.runs_for_all() { hygienic!(__ftest_on.0 #unless_marked) } else { quote!(true) };
        hygienic!({ let __ftest_tracker = &mut __ftest.tracker(#is_on); #code })
    }

    /// `owner` is the statement that the block is part of.
    fn inner_block(&self, block: &Block, owner: &Step, case: &Step) -> Group {
        let steps: Vec<_> = block.steps.iter().collect();
        let guarded = first_after_bindings(&steps).or_else(|| {
            let first = steps.iter().find(|step| !step.written.is_item())?;
            needs_guard_without_bindings(owner).then_some(first.id)
        });
        let mut code = TokenStream::new();
        for step in steps {
            code.extend((guarded == Some(step.id)).then(drop_guard));
            code.extend(self.inner_statement(step, case, step.written.is_terminated()));
        }
        regroup(&block.list.group, code)
    }

    pub fn inner_statement(&self, step: &Step, case: &Step, is_dropped: bool) -> TokenStream {
        let statement = step.written;
        if statement.is_item() {
            return copy(statement);
        }
        let (prefix, code) = (statement.prefix(), self.inner_code(step, case, is_dropped));
        // The attributes on a piece's first statement may be for its test.
        let is_first = std::ptr::eq(statement, case.written);
        match (&statement.syntax, statement.expr()) {
            (Syntax::Arm(_), Some(Expr::Block(_))) => quote!(#(#prefix)* #code,),
            (Syntax::Arm(_), _) => {
                let (guard, code) = (drop_guard(), noted(step, code));
                hygienic!(#(#prefix)* { #guard #code },)
            }
            _ if step.is_shared() && !is_first => noted(step, quote!(#(#prefix)* #code)),
            _ if statement.is_expression()
                && is_dropped
                && !step.is_shared()
                && step.footprint.binds.is_empty() =>
            {
                noted(step, with_attributes(&statement.attributes, code))
            }
            _ => noted(step, TokenStream::from_iter([for_code(&statement.attributes), code])),
        }
    }

    /// The step without its attributes, and with a `;` if its value is dropped.
    fn inner_code(&self, step: &Step, case: &Step, is_dropped: bool) -> TokenStream {
        let statement = step.written;
        if step.is_shared() {
            return if is_dropped { terminated(statement) } else { stream(statement.code()) };
        }
        if !step.bodies.is_empty() {
            let code = if step.is_run_time_loop() {
                self.run_time_loop(step, case, self.inner_block(step.body(), step, case))
            } else {
                with_bodies(
                    statement,
                    step.bodies.iter().map(|body| self.inner_block(body, step, case)),
                )
            };
            return match step.value_rule {
                _ if !is_dropped => code,
                ValueRule::MustBeUsed if has_value(step) => self.checked(step, code),
                _ => quote!(#code;),
            };
        }
        let must_use = self.must_use(step);
        let mut code = match (self.run_with_tracked_closure(step, case), must_use) {
            (Some(run), _) if !is_dropped => run,
            (Some(run), MustUse::Off) => quote!(#run;),
            (Some(run), _) => self.checked(step, run),
            _ if !is_dropped => stream(statement.code()),
            (_, MustUse::OnStatement) => {
                let code = self.dropped(step, must_use);
                quote!(#[deny(unused_must_use)] { #code };)
            }
            _ => self.dropped(step, must_use),
        };
        if case.runs_for_all() {
            let otherwise = (!is_dropped).then(|| self.pass());
            code = hygienic!(if __ftest_tracker.is_on { #code } else { #otherwise });
        }
        code
    }

    /// The tracker is borrowed anew, because a `move` closure would take it.
    fn run_with_tracked_closure(&self, run: &Step, case: &Step) -> Option<TokenStream> {
        let body = self.inner_block(run.closure.as_ref()?, run, case);
        let call = run.written.with_closure_body(body);
        Some(hygienic!({ let __ftest_tracker = &mut *__ftest_tracker; #call }))
    }
}

/// Says that the step is running. A `#[cfg]` takes that away too, since the step above may be a tail.
fn noted(step: &Step, code: TokenStream) -> TokenStream {
    let id = step.id;
    if !step.written.has_cfg() {
        return hygienic!(__ftest_tracker.step = #id; #code);
    }
    let cfg = write_those(&step.written.attributes, Attribute::is_cfg);
    hygienic!(#cfg { __ftest_tracker.step = #id; }; #code)
}

/// The guard is dropped before the variables above it. If there is no panic by then, it notes that
/// the last statement has passed, so that a `Drop` or a loop's condition does not blame that.
fn drop_guard() -> TokenStream {
    hygienic!(
        let __ftest_guard = __ftest_tracker.guard();
        let __ftest_tracker = &mut *__ftest_guard.tracker;
    )
}

/// The statement below a block's last `let`, or that `let` if it ends the block.
fn first_after_bindings(steps: &[&Step]) -> Option<Id> {
    let binds = |step: &&Step| !step.written.is_item() && !step.footprint.binds.is_empty();
    let last = steps.iter().rposition(binds)?;
    Some(steps.get(last + 1).unwrap_or(&steps[last]).id)
}

/// A `match` has a guard in each arm. A range's integers have no `Drop`, and there may be millions.
fn needs_guard_without_bindings(owner: &Step) -> bool {
    match owner.written.expr() {
        Some(Expr::ForLoop(each)) => !matches!(*each.expr, Expr::Range(_)),
        expr => !matches!(expr, Some(Expr::Match(_))),
    }
}
