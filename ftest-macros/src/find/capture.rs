//! Which steps could be moved together into a closure, without a borrow conflict that the user
//! never wrote, or even into a `fn` of their own.

use super::bindings::{Bindings, Nature};
use crate::syntax::call::may_ask_where_it_is;
use crate::token::Token;
use crate::tree::Captures;

/// For a call. A closure holds all its captures at once, as a single call does, so calls that
/// use the same variables agree. So do calls that use nothing but immutable closures.
pub fn of_call<'a>(code: &[Token], bindings: &Bindings<'a>) -> Captures<'a> {
    let mut used = bindings.used_in(code);
    used.retain(|binding| binding.nature != Nature::Item);
    if bindings.are_complete()
        && let Some(closures) = used.iter().map(|binding| binding.plain.clone()).collect()
        && !may_ask_where_it_is(code)
    {
        return Captures::Plain(closures);
    }
    used.retain(|binding| binding.may_borrow());
    if used.iter().any(|binding| matches!(binding.nature, Nature::Unassigned | Nature::Declarer)) {
        return Captures::Forbidden;
    }
    if used.iter().all(|binding| binding.nature == Nature::Borrower) {
        return Captures::Variables(Vec::new());
    }
    let mut ids = Vec::new();
    for binding in used {
        if let Err(place) = ids.binary_search(&binding.id) {
            ids.insert(place, binding.id);
        }
    }
    Captures::Variables(ids)
}

/// For code with statements of its own, whose borrows may end one after another.
pub fn of_compound<'a>(code: &[Token], bindings: &Bindings<'a>) -> Captures<'a> {
    match of_call(code, bindings) {
        Captures::Variables(ids) if !ids.is_empty() => Captures::Forbidden,
        captures => captures,
    }
}
