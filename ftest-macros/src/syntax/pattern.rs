//! Matches a pattern against a value that is written out, as a row of a table is.

use super::{lone_binding, peel};
use crate::tokens::word;
use syn::{Expr, Member, Pat};

/// The part of `value` that the pattern binds to `name`.
pub fn bound_to<'r>(name: &str, pattern: &Pat, value: &'r Expr) -> Option<&'r Expr> {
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
        _ => (word(lone_binding(pattern)?) == name).then_some(value),
    }
}

pub fn field<'r>(value: &'r Expr, member: &Member) -> Option<&'r Expr> {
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
