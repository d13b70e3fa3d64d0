//! The inside of a case that holds statements. It keeps track of which one is running, for the
//! report.

use super::Emitter;
use super::attribute::{for_code, unless_marked, with_attributes, write_those};
use super::must_use::{MustUse, has_value};
use super::statement::{copy, terminated, with_bodies, without_hoisted_items};
use crate::syntax::{Attribute, Syntax};
use crate::tokens::{regroup, stream};
use crate::tree::{Body, Case, Id, Statement, ValueRule};
use proc_macro2::{Group, TokenStream};
use quote::quote;
use syn::Expr;

impl Emitter<'_> {
    /// The case as a block, in which each statement first says that it is running.
    ///
    /// ```text
    /// let v = g();     { let __ftest_tracker = &mut __ftest.tracker(true);
    /// assert!(v);        __ftest_tracker.statement = 4; let v = g();
    ///                    <a drop guard> __ftest_tracker.statement = 5; assert!(v); }
    /// ```
    pub fn tracked(&self, case: &Case) -> TokenStream {
        let is_dropped = |statement: &Statement| statement.value_rule != ValueRule::Returned;
        let code = match case.alone() {
            Some(only) => noted(only, self.inner_code(only, case, is_dropped(only))),
            None => {
                let statements = without_hoisted_items(case);
                self.inner_statements(
                    &statements,
                    first_after_bindings(&statements),
                    case,
                    is_dropped,
                )
            }
        };
        let unless_marked = unless_marked(&case.test_attributes);
        let is_on = if case.is_partly_shared() {
            hygienic!(__ftest_on.0 #unless_marked)
        } else {
            quote!(true)
        };
        hygienic!({ let __ftest_tracker = &mut __ftest.tracker(#is_on); #code })
    }

    /// `owner` is the statement that the body is part of.
    fn inner_body(&self, body: &Body, owner: &Statement, case: &Case) -> Group {
        let statements: Vec<_> = body.statements.iter().map(|statement| &**statement).collect();
        let guarded = first_after_bindings(&statements).or_else(|| {
            let first = statements.iter().find(|first| !first.written.is_item())?;
            needs_guard_without_bindings(owner).then_some(first.id)
        });
        let is_dropped = |statement: &Statement| statement.written.is_terminated();
        regroup(&body.list.group, self.inner_statements(&statements, guarded, case, is_dropped))
    }

    /// A drop guard goes before the statement whose id is `guarded`.
    pub fn inner_statements(
        &self,
        statements: &[&Statement],
        guarded: Option<Id>,
        case: &Case,
        is_dropped: fn(&Statement) -> bool,
    ) -> TokenStream {
        let mut code = TokenStream::new();
        for statement in statements {
            code.extend((guarded == Some(statement.id)).then(drop_guard));
            code.extend(self.inner_statement(statement, case, is_dropped(statement)));
        }
        code
    }

    fn inner_statement(&self, statement: &Statement, case: &Case, is_dropped: bool) -> TokenStream {
        let written = statement.written;
        if written.is_item() {
            return copy(written);
        }
        let (prefix, code) = (written.prefix(), self.inner_code(statement, case, is_dropped));
        let code = match (&written.syntax, written.expr()) {
            (Syntax::Arm(_), Some(Expr::Block(_))) => return quote!(#(#prefix)* #code,),
            (Syntax::Arm(_), _) => {
                let (guard, code) = (drop_guard(), noted(statement, code));
                return hygienic!(#(#prefix)* { #guard #code },);
            }
            // The attributes on a case's first statement may be for its test.
            _ if statement.is_shared() && statement.id != case.first().id => {
                quote!(#(#prefix)* #code)
            }
            _ if written.is_expression()
                && is_dropped
                && !statement.is_shared()
                && statement.footprint.binds.is_empty() =>
            {
                with_attributes(&written.attributes, code)
            }
            _ => TokenStream::from_iter([for_code(&written.attributes), code]),
        };
        noted(statement, code)
    }

    /// The statement without its attributes, and with a `;` if its value is dropped.
    fn inner_code(&self, statement: &Statement, case: &Case, is_dropped: bool) -> TokenStream {
        let written = statement.written;
        if statement.is_shared() {
            return if is_dropped { terminated(written) } else { stream(written.code()) };
        }
        let mut bodies = statement.bodies.iter().map(|body| self.inner_body(body, statement, case));
        if let Some(first) = bodies.next() {
            let code = if statement.is_run_time_loop() {
                self.run_time_loop(statement, case, first)
            } else {
                with_bodies(written, [first].into_iter().chain(bodies))
            };
            return match statement.value_rule {
                _ if !is_dropped => code,
                ValueRule::MustBeUsed if has_value(statement) => self.checked(statement, code),
                _ => quote!(#code;),
            };
        }
        let must_use = self.must_use(statement);
        let mut code = match (self.run_with_tracked_closure(statement, case), must_use) {
            (Some(run), _) if !is_dropped => run,
            (Some(run), MustUse::Off) => quote!(#run;),
            (Some(run), _) => self.checked(statement, run),
            _ if !is_dropped => stream(written.code()),
            (_, MustUse::OnStatement) => {
                let code = self.dropped(statement, must_use);
                quote!(#[deny(unused_must_use)] { #code };)
            }
            _ => self.dropped(statement, must_use),
        };
        if case.is_partly_shared() {
            let otherwise = (!is_dropped).then(|| self.pass());
            code = hygienic!(if __ftest_tracker.is_on { #code } else { #otherwise });
        }
        code
    }

    /// The tracker is borrowed anew, because a `move` closure would take it.
    fn run_with_tracked_closure(&self, run: &Statement, case: &Case) -> Option<TokenStream> {
        let body = self.inner_body(run.closure()?, run, case);
        let call = run.written.with_closure_body(body);
        Some(hygienic!({ let __ftest_tracker = &mut *__ftest_tracker; #call }))
    }
}

/// Says that the statement is running. A `#[cfg]` takes that away too, since the statement above may be a tail.
fn noted(statement: &Statement, code: TokenStream) -> TokenStream {
    let id = statement.id;
    if !statement.written.has_cfg() {
        return hygienic!(__ftest_tracker.statement = #id; #code);
    }
    let cfg = write_those(&statement.written.attributes, Attribute::is_cfg);
    hygienic!(#cfg { __ftest_tracker.statement = #id; }; #code)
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
fn first_after_bindings(statements: &[&Statement]) -> Option<Id> {
    let binds = |statement: &&Statement| {
        !statement.written.is_item() && !statement.footprint.binds.is_empty()
    };
    let last = statements.iter().rposition(binds)?;
    Some(statements.get(last + 1).unwrap_or(&statements[last]).id)
}

/// A `match` has a guard in each arm. A range's integers have no `Drop`, and there may be millions.
fn needs_guard_without_bindings(owner: &Statement) -> bool {
    match owner.written.expr() {
        Some(Expr::ForLoop(each)) => !matches!(*each.expr, Expr::Range(_)),
        expr => !matches!(expr, Some(Expr::Match(_))),
    }
}
