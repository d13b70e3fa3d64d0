//! Short names: picks the tokens of a case or a row that tell it from its neighbours.

use super::words::{ends_with_operand, operator};
use crate::syntax::call::Call;
use crate::syntax::statement::{List, Statement, Syntax};
use crate::syntax::{literal, peel};
use crate::tokens::{delimited, ends_with_colons, is_punct, is_word, regroup, stream, trees};
use crate::tree::{Case, Role, Step, Tree};
use proc_macro2::{Delimiter, Ident, Punct, Spacing, Span, TokenTree};
use syn::Expr;
use syn::visit::{self, Visit};

/// Methods that only give a literal another type.
const CONVERSIONS: [&str; 5] = ["to_string", "to_owned", "to_vec", "into", "as_bytes"];

pub struct Short {
    has_several_helpers: bool,
}

impl Short {
    pub fn new(tree: &Tree) -> Self {
        let mut callees = tree.body.cases().filter_map(|case| match &case.role {
            Role::Case(Case::Call { callee, .. }) if !callee.is_transparent_macro() => Some(callee),
            _ => None,
        });
        let first = callees.next();
        Self { has_several_helpers: callees.any(|callee| Some(callee) != first) }
    }

    pub fn case(&self, case: &Step) -> Vec<TokenTree> {
        let first = case.parts().iter().find(|part| !part.statement.is_item()).unwrap_or(case);
        let (statement, code) = (first.statement, first.statement.code());
        let call = statement.expr().and_then(Call::of);
        // A helper that the attribute names may be one of `std`'s assertions.
        let is_helper = |call: &Call| {
            matches!(first.role, Role::Case(Case::Call { .. }))
                && !call.callee.is_transparent_macro()
        };
        let picked = match (&statement.syntax, call) {
            (Syntax::Let(_), _) => {
                let is_equals =
                    |at: &usize| is_punct(&code[*at], '=') && operator(&code[*at..]) == "=";
                let value = (0..code.len()).find(is_equals).map_or(1, |at| at + 1);
                code[value..]
                    .split(|token| is_word(token, "else"))
                    .next()
                    .unwrap_or_default()
                    .to_vec()
            }
            (_, Some(call)) if call.callee.is_assertion() && !is_helper(&call) => {
                assertion(call.callee.name(), code)
            }
            (_, Some(call)) if is_helper(&call) && call.has_input => {
                let is_path = |token: &&TokenTree| {
                    matches!(token, TokenTree::Ident(_))
                        || is_punct(token, ':')
                        || is_punct(token, '!')
                };
                let path = code.iter().take_while(is_path).count();
                let name = code[..path].iter().rfind(|token| matches!(token, TokenTree::Ident(_)));
                name.filter(|_| self.has_several_helpers)
                    .into_iter()
                    .chain(&code[path..])
                    .cloned()
                    .collect()
            }
            _ if statement.head().len() > 1 => statement.head().to_vec(),
            _ => match first.bodies.first().and_then(|body| body.steps.first()) {
                Some(inner) => return self.case(inner),
                None => code.to_vec(),
            },
        };
        spelled(&picked, false)
    }
}

fn ident(word: &str) -> TokenTree {
    Ident::new(word, Span::call_site()).into()
}

fn comma() -> TokenTree {
    Punct::new(',', Spacing::Alone).into()
}

/// The operands that say what is checked.
fn assertion(name: &str, code: &[TokenTree]) -> Vec<TokenTree> {
    let arguments = code.iter().find_map(|token| {
        if let TokenTree::Group(group) = token { Some(List::elements(group)) } else { None }
    });
    let operands = arguments.as_ref().map_or(&[][..], |list| &list.parts);
    let name = name.trim_end_matches('!');
    let is_negated = name.ends_with("_ne");
    let compares = is_negated || ["_eq", "_matches", "_that"].iter().any(|end| name.ends_with(end));
    match operands {
        [left, right, ..] if compares => {
            let (tested, other) = match (holds_call(left), holds_call(right)) {
                (true, false) => (left, right),
                (false, true) => (right, left),
                _ => {
                    let between = if is_negated { ident("ne") } else { ident("_") };
                    return [left.code(), &[between, comma()], right.code()].concat();
                }
            };
            let is_false = matches!(other.code(), [only] if is_word(only, if is_negated { "true" } else { "false" }));
            is_false
                .then(|| [ident("not"), comma()])
                .into_iter()
                .flatten()
                .chain(tested.code().iter().cloned())
                .collect()
        }
        [condition, ..] if name.ends_with("assert") || name == "check" => condition.code().to_vec(),
        // The rest of the name, as in `assert_err!`, is part of what is checked.
        _ => {
            let rest = name.rsplit("assert").next().map(|rest| ident(&format!("_{rest}")));
            rest.into_iter()
                .chain(code.iter().skip_while(|token| !is_punct(token, '!')).skip(1).cloned())
                .collect()
        }
    }
}

fn holds_call(operand: &Statement) -> bool {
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
        Expr::MethodCall(call) if CONVERSIONS.iter().any(|method| call.method == method) => {
            string(&call.receiver)
        }
        Expr::Call(call) if Call::of(expr)?.callee.0 == "String::from" => {
            string(call.args.first()?)
        }
        expr => literal::text_of(expr),
    }
}

/// A row's values, without the names of structs and fields.
pub fn values(row: &[TokenTree]) -> Vec<TokenTree> {
    spelled(row, true)
}

/// The tokens with operators as words, so that no name says the opposite of its check, and without
/// what every case has.
fn spelled(code: &[TokenTree], only_values: bool) -> Vec<TokenTree> {
    let mut output = Vec::new();
    let (mut at, mut open_angles) = (0, 0);
    while at < code.len() {
        let (before, rest) = code.split_at(at);
        let operator = operator(rest);
        let is_doubled = |sign| {
            before.last().is_some_and(|last| is_punct(last, sign))
                || rest.get(1).is_some_and(|next| is_punct(next, sign))
        };
        let (length, word) = match (operator.as_str(), rest) {
            ("<", _)
                if open_angles > 0
                    || ends_with_colons(before)
                    || !ends_with_operand(before) && !is_doubled('<') =>
            {
                open_angles += 1;
                (1, None)
            }
            (">", _) if open_angles > 0 => {
                open_angles -= 1;
                (1, None)
            }
            ("!", _) if !ends_with_operand(before) => (1, Some("not")),
            (">", [_, equals, ..]) if is_punct(equals, '=') => (2, Some("ge")),
            (">", _) if !is_doubled('>') => (1, Some("gt")),
            ("<", _) if !is_doubled('<') => (1, Some("lt")),
            ("<=", _) => (2, Some("le")),
            ("==", _) => (2, Some("eq")),
            ("!=", _) => (2, Some("ne")),
            ("&&", _) if ends_with_operand(before) => (2, Some("and")),
            ("||", _) if ends_with_operand(before) => (2, Some("or")),
            _ if noise(before, rest, only_values) > 0 => {
                at += noise(before, rest, only_values);
                continue;
            }
            _ => (operator.len().max(1), None),
        };
        match (word, &rest[0]) {
            // The comma keeps a `-` or a `!` after the word from looking like an operator.
            (Some(word), _) => output.extend([ident(word), comma()]),
            (_, TokenTree::Group(group)) => output
                .push(regroup(group, stream(&spelled(&trees(group.stream()), only_values))).into()),
            _ => output.extend_from_slice(&rest[..length]),
        }
        at += length;
    }
    output
}

/// How many tokens at the start of `rest` say nothing about a case.
fn noise(before: &[TokenTree], rest: &[TokenTree], only_values: bool) -> usize {
    let is_after_literal = matches!(before.last(), Some(TokenTree::Literal(_)));
    match rest {
        [dot, TokenTree::Ident(method), TokenTree::Group(_), ..] if is_punct(dot, '.') => {
            let is_conversion =
                is_after_literal && CONVERSIONS.iter().any(|conversion| method == conversion);
            if is_conversion || method == "expect" { 3 } else { 0 }
        }
        [string, _, _, from, ..] if is_word(string, "String") && is_word(from, "from") => 4,
        [vec, bang, TokenTree::Group(list), ..]
            if is_word(vec, "vec") && is_punct(bang, '!') && !list.stream().is_empty() =>
        {
            2
        }
        [name, ..] if is_word(name, "mut") => 1,
        [TokenTree::Ident(_), next, ..] if only_values => {
            let is_field = operator(&rest[1..]) == ":";
            usize::from(is_field || delimited(next, Delimiter::Brace).is_some())
        }
        _ => 0,
    }
}

pub fn is_number(row: &Statement) -> bool {
    let is_float =
        |expr: &Expr| matches!(expr, Expr::Lit(syn::ExprLit { lit: syn::Lit::Float(_), .. }));
    row.expr().map(peel).is_some_and(|expr| {
        literal::integer(expr).is_some()
            || is_float(expr)
            || matches!(expr, Expr::Unary(sign) if is_float(&sign.expr))
    })
}
