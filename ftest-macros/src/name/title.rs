//! Finds a row's name among its own values, as in `Case { name: "no dots", .. }`.

use super::identifier::words;
use super::short::string;
use crate::guess;
use crate::syntax::{Part, bound_to, field, lone_name, peel};
use crate::tokens::word;
use crate::tree::{CaseKind, Scope};
use proc_macro2::{Ident, Span};
use syn::{Expr, Pat};

/// The string in a row that is meant as its name.
pub fn row_title(scope: &Scope, pattern: &Pat, row: &Part) -> Option<String> {
    let row = row.expr()?;
    let given = scope.body.cases().into_iter().find_map(|case| {
        let CaseKind::Run { name: None, .. } = case.kind()? else { return None };
        match peel(case.first().written.call()?.argument(0)?) {
            Expr::Reference(lent) => evaluate(&lent.expr, pattern, row),
            name => evaluate(name, pattern, row),
        }
    });
    let named = guess::TITLE_FIELDS.iter().filter_map(|name| {
        let member = Ident::new(name, Span::call_site()).into();
        bound_to(name, pattern, row).and_then(string).or_else(|| string(field(row, &member)?))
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
        expr => bound_to(&word(lone_name(expr)?), pattern, row),
    }
}
