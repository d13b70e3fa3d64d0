//! The rule that no case needs a value that an earlier case keeps.
//!
//! A plain test keeps a `let`'s value to the end of its block, and the value might be a server or a
//! subscription that later cases rely on. A later case is safe only if it makes such a value for
//! itself.

use super::Verdict;
use crate::guess;
use crate::lists::push_new;
use crate::syntax::{Call, Callee, calls_in, vec_as_array};
use crate::tokens::{any_token, contents, ends_with_dot, is, walk, word};
use crate::tree::{Block, Case, Statement, Step};
use proc_macro2::TokenTree;
use syn::Expr;
use syn::visit::{self, Visit};

/// `makers` are the functions and methods that made what the cases above the block keep.
pub fn no_case_needs_a_live_value(block: &Block, mut makers: Makers) -> Verdict {
    for step in &block.steps {
        match step {
            Step::Shared(_) => {}
            Step::Scope(scope) => no_case_needs_a_live_value(&scope.body, makers.clone())?,
            Step::Case(case) => {
                let called = if makers.0.is_empty() { Vec::new() } else { callees(case) };
                if let Some(Callee(maker)) = makers.0.iter().find(|maker| !called.contains(maker)) {
                    stay_whole!(
                        "a case keeps what `{maker}` made, and a later one may depend on that"
                    );
                }
                live_values(case).for_each(|value| makers.visit_expr(value));
            }
        }
    }
    Ok(())
}

/// The values of the case's own `let`s, and set-up such as `servers.push(start());` that adds to one.
fn live_values<'s>(case: &'s Case) -> impl Iterator<Item = &'s Expr> {
    let lets = case.statements.iter().filter(|own| !is_handed_over(own, case));
    let adds_to_let = |inner: &&Statement| {
        let uses_let = case.footprint.binds.iter().any(|&id| inner.footprint.uses(id));
        inner.is_shared() && inner.bodies.is_empty() && uses_let
    };
    let set_up = case.all().into_iter().filter(adds_to_let);
    lets.filter_map(|own| own.written.value())
        .chain(set_up.filter_map(|inner| inner.written.expr()))
}

/// Whether a check passes the variable of this `let` to a function by value. Then it is either gone,
/// or `Copy` and so without a `Drop`.
fn is_handed_over(local: &Statement, case: &Case) -> bool {
    let [_, name @ TokenTree::Ident(_), equals, value, ..] = local.written.code() else {
        return false;
    };
    let owns_value = is(equals, '=') && !is(value, '&');
    owns_value
        && case.statements.iter().any(|check| {
            !check.is_shared()
                && check.bodies.is_empty()
                && local.footprint.binds.iter().any(|&id| check.footprint.uses(id))
                && passes_by_value(check.written.code(), &name.to_string())
        })
}

fn passes_by_value(code: &[TokenTree], variable: &str) -> bool {
    any_token(code, |before, rest| {
        let [TokenTree::Ident(function), TokenTree::Group(arguments), ..] = rest else {
            return false;
        };
        let is_function =
            function.to_string().starts_with(char::is_lowercase) && !ends_with_dot(before);
        let is_variable = |argument: &[TokenTree]| matches!(argument, [only] if is(only, variable));
        is_function && contents(arguments).split(|token| is(token, ',')).any(is_variable)
    })
}

/// The functions and methods that a case calls.
fn callees(case: &Case) -> Vec<Callee> {
    let mut callees = Vec::new();
    for code in case.statements.iter().map(|own| own.written.code()) {
        callees.extend(calls_in(code).into_iter().map(|(callee, _)| callee));
        walk(code, &mut |before, rest| {
            callees.extend(ends_with_dot(before).then(|| Callee(rest[0].to_string())))
        });
    }
    callees
}

/// Collects the outermost calls in a value, and looks through those that only handle data.
#[derive(Clone, Default)]
pub struct Makers(Vec<Callee>);

impl Visit<'_> for Makers {
    fn visit_expr(&mut self, expr: &Expr) {
        let maker = match (expr, Call::of(expr)) {
            (Expr::Closure(_), _) => return,
            (Expr::MethodCall(call), _) => {
                Some(word(&call.method)).filter(|method| !guess::handles_data(method)).map(Callee)
            }
            (Expr::Macro(call), _) if call.mac.path.is_ident("vec") => {
                return vec_as_array(&call.mac).iter().for_each(|array| self.visit_expr(array));
            }
            (Expr::Call(_) | Expr::Macro(_), Some(Call { callee, .. })) => {
                Some(callee).filter(|callee| !makes_plain_data(callee))
            }
            _ => None,
        };
        match maker {
            Some(maker) => push_new(&mut self.0, maker),
            None => visit::visit_expr(self, expr),
        }
    }
}

fn makes_plain_data(callee: &Callee) -> bool {
    callee.is_constructor()
        || callee.is_transparent_macro()
        || guess::is_data_type(callee.owner())
        || guess::names_constant(callee.name())
}
