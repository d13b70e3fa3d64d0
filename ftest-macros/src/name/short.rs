//! Short names: picks the tokens of a case or a row that tell it from its neighbours.

use super::trim::{after_word, fitted, trimmed};
use super::words::{code_words, operator};
use crate::guess;
use crate::syntax::{Call, List, Part, Syntax, literal, lone_binding, peel};
use crate::tokens::{is, until, word};
use crate::tree::{Case, Statement, Tree};
use proc_macro2::TokenTree;
use syn::Expr;
use syn::visit::{self, Visit};

pub struct Short {
    has_several_helpers: bool,
}

impl Short {
    pub fn new(tree: &Tree) -> Self {
        let calls = tree.body.cases().into_iter().filter_map(|case| case.alone()?.helper_call());
        let mut callees = calls.map(|(callee, _)| callee).filter(|own| !own.is_transparent_macro());
        let first = callees.next();
        Self { has_several_helpers: callees.any(|callee| Some(callee) != first) }
    }

    pub fn case(&self, case: &Case) -> Vec<TokenTree> {
        let first = case.statements.iter().find(|first| !first.written.is_item());
        self.statement(first.unwrap_or(&case.statements[0]))
    }

    fn statement(&self, first: &Statement) -> Vec<TokenTree> {
        let (statement, code) = (first.written, first.written.code());
        // A helper that the attribute names may be one of `std`'s assertions.
        let is_helper = |call: &Call| first.is_call() && !call.callee.is_transparent_macro();
        let picked = match (&statement.syntax, statement.call()) {
            (Syntax::Let(local), _) => value(local, code),
            (_, Some(call)) if call.callee.is_assertion() && !is_helper(&call) => {
                assertion(call.callee.name(), code, side_with_call)
            }
            (_, Some(call)) if is_helper(&call) && call.has_input => self.arguments(code),
            _ if statement.head().len() > 1 => statement.head().to_vec(),
            _ => match first.children().next() {
                Some(inner) => return self.statement(inner),
                None => code.to_vec(),
            },
        };
        fitted(trimmed(&picked))
    }

    /// The arguments of a helper's call, after the helper's name if that tells cases apart.
    fn arguments(&self, call: &[TokenTree]) -> Vec<TokenTree> {
        let is_word = |token: &&TokenTree| matches!(token, TokenTree::Ident(_));
        let path = call.iter().take_while(|token| is_word(token) || is(token, [':', '!'])).count();
        let name = call[..path].iter().rfind(is_word).filter(|_| self.has_several_helpers);
        name.into_iter().chain(&call[path..]).cloned().collect()
    }
}

/// The value of a `let`. A bare number says little, so it keeps its variable.
pub fn value(local: &syn::Local, code: &[TokenTree]) -> Vec<TokenTree> {
    let is_equals = |at: &usize| operator(&code[*at..]) == "=";
    let start = (0..code.len()).find(is_equals).map_or(1, |at| at + 1);
    let value = until(&code[start..], "else");
    let is_number = code_words(&fitted(trimmed(value)))
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'_')
        && local.init.as_ref().is_none_or(|init| string(&init.expr).is_none());
    match lone_binding(&local.pat) {
        Some(variable) if is_number => after_word(&word(variable), value),
        _ => value.to_vec(),
    }
}

pub enum Side {
    Left,
    Right,
}

/// Says which operand of a comparison is under test, if that can be told.
type TestedSide = fn(&Part, &Part) -> Option<Side>;

fn side_with_call(left: &Part, right: &Part) -> Option<Side> {
    match (holds_call(left), holds_call(right)) {
        (true, false) => Some(Side::Left),
        (false, true) => Some(Side::Right),
        _ => None,
    }
}

/// The operands that say what is checked.
pub fn assertion(name: &str, code: &[TokenTree], tested_side: TestedSide) -> Vec<TokenTree> {
    let arguments = code.iter().find_map(|token| {
        if let TokenTree::Group(group) = token { Some(List::elements(group)) } else { None }
    });
    let operands = arguments.as_ref().map_or(&[][..], |list| &list.parts);
    let name = name.trim_end_matches('!');
    let is_negated = name.ends_with("_ne");
    let compares = is_negated || ["_eq", "_matches", "_that"].iter().any(|end| name.ends_with(end));
    match operands {
        [left, right, ..] if compares => {
            let (tested, other) = match tested_side(left, right) {
                Some(Side::Left) => (left.code(), right.code()),
                Some(Side::Right) => (right.code(), left.code()),
                _ if is_negated => return [left.code(), &after_word("ne", right.code())].concat(),
                _ => return [&left.tokens[left.prefix().len()..], right.code()].concat(),
            };
            match other {
                [only] if is(only, if is_negated { "true" } else { "false" }) => {
                    after_word("not", tested)
                }
                _ => tested.to_vec(),
            }
        }
        [condition, ..] if name.ends_with("assert") || name == "check" => condition.code().to_vec(),
        // The rest of the name, as in `assert_err!`, is part of what is checked.
        _ => {
            let rest = name.rsplit("assert").next().unwrap_or(name);
            after_word(
                &format!("_{rest}"),
                code.get(until(code, '!').len() + 1..).unwrap_or_default(),
            )
        }
    }
}

pub fn holds_call(operand: &Part) -> bool {
    struct Search(bool);
    impl Visit<'_> for Search {
        fn visit_expr(&mut self, expr: &Expr) {
            self.0 |= match (expr, Call::of(expr)) {
                _ if string(expr).is_some() => return,
                (Expr::MethodCall(call), _) => {
                    !(call.method == "to_vec" && matches!(peel(&call.receiver), Expr::Array(_)))
                }
                (Expr::Macro(_) | Expr::Call(_), Some(call)) => {
                    !call.callee.is_constructor() && call.callee.0 != "vec!"
                }
                _ => matches!(expr, Expr::Call(_)),
            };
            visit::visit_expr(self, expr);
        }
    }
    let mut search = Search(false);
    operand.expr().into_iter().for_each(|expr| search.visit_expr(expr));
    search.0
}

/// The text of `"a"`, `"a".to_string()` or `String::from("a")`.
pub fn string(expr: &Expr) -> Option<String> {
    match peel(expr) {
        Expr::MethodCall(call) if guess::is_conversion(&word(&call.method)) => {
            string(&call.receiver)
        }
        Expr::Call(call) if Call::of(expr)?.callee.0 == "String::from" => {
            string(call.args.first()?)
        }
        expr => literal::text_of(expr),
    }
}

pub fn is_number(row: &Part) -> bool {
    let is_float =
        |expr: &Expr| matches!(expr, Expr::Lit(syn::ExprLit { lit: syn::Lit::Float(_), .. }));
    row.expr().map(peel).is_some_and(|expr| {
        literal::integer(expr).is_some()
            || is_float(expr)
            || matches!(expr, Expr::Unary(sign) if is_float(&sign.expr))
    })
}
