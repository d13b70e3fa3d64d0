//! Finds a row's name among its own values, as in `Case { name: "no dots", .. }`.

use super::identifier::words;
use super::short::string;
use crate::guess;
use crate::syntax::{Statement, lone_binding, lone_name, peel};
use crate::tree::{Role, Step};
use proc_macro2::{Ident, Span};
use syn::{Expr, Member, Pat};

/// The string in a row that is meant as its name. `step` is the loop.
pub fn row_title(step: &Step, pattern: &Pat, row: &Statement) -> Option<String> {
    let row = row.expr()?;
    let given = step.body().cases().find_map(|case| {
        match (&case.role, peel(case.statement.call()?.argument(0)?)) {
            (Role::Run(None), Expr::Reference(lent)) => evaluate(&lent.expr, pattern, row),
            (Role::Run(None), name) => evaluate(name, pattern, row),
            _ => None,
        }
    });
    let named = guess::TITLE_FIELDS.iter().filter_map(|name| {
        let name = Ident::new(name, Span::call_site());
        bound_to(&name, pattern, row).and_then(string).or_else(|| string(field(row, &name.into())?))
    });
    given
        .and_then(string)
        .into_iter()
        .chain(named)
        .map(|title| words(&title))
        .find(|title| !title.is_empty())
}

/// The part of the row that `name` or `row.name` stands for.
fn evaluate<'r>(expr: &Expr, pattern: &Pat, row: &'r Expr) -> Option<&'r Expr> {
    match peel(expr) {
        Expr::Field(access) => field(evaluate(&access.base, pattern, row)?, &access.member),
        expr => bound_to(lone_name(expr)?, pattern, row),
    }
}

fn bound_to<'r>(name: &Ident, pattern: &Pat, value: &'r Expr) -> Option<&'r Expr> {
    match pattern {
        Pat::Reference(inner) => bound_to(name, &inner.pat, value),
        Pat::Tuple(syn::PatTuple { elems, .. })
        | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => {
            let known = elems.iter().take_while(|part| !matches!(part, Pat::Rest(_)));
            known
                .enumerate()
                .find_map(|(index, part)| bound_to(name, part, field(value, &index.into())?))
        }
        Pat::Struct(parts) => parts
            .fields
            .iter()
            .find_map(|part| bound_to(name, &part.pat, field(value, &part.member)?)),
        _ => (lone_binding(pattern)? == name).then_some(value),
    }
}

fn field<'r>(value: &'r Expr, member: &Member) -> Option<&'r Expr> {
    match (peel(value), member) {
        (Expr::Reference(lent), _) => field(&lent.expr, member),
        (Expr::Struct(literal), _) => {
            literal.fields.iter().find(|field| field.member == *member).map(|field| &field.expr)
        }
        (
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Call(syn::ExprCall { args: elems, .. }),
            Member::Unnamed(index),
        ) => elems.iter().nth(index.index as usize),
        _ => None,
    }
}
