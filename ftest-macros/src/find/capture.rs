//! Which steps could be moved together into a closure, without a borrow conflict that the user
//! never wrote, or even into a `fn` of their own.

use super::bindings::{Bindings, Nature};
use crate::token::{Token, anywhere, text_at};
use crate::tree::Captures;

/// Any other macro might ask for the name of the function that it is in, as insta's do.
const PLAIN_MACROS: [&str; 8] =
    ["vec", "format", "concat", "matches", "assert", "assert_eq", "assert_ne", "include_str"];

/// For a call. A closure holds all its captures at once, as a single call does, so calls that
/// use the same variables agree. So do calls that use nothing but immutable closures.
pub fn of_call<'a>(code: &[Token], bindings: &Bindings<'a>) -> Captures<'a> {
    let mut used = bindings.used_in(code);
    used.retain(|binding| binding.nature != Nature::Item);
    let is_other_macro = |list: &[Token], at: usize| {
        text_at(list, at + 1) == "!" && !PLAIN_MACROS.contains(&list[at].text())
    };
    if bindings.are_complete()
        && let Some(pointers) = used.iter().map(|binding| binding.pointer.clone()).collect()
        && !anywhere(code, &is_other_macro)
    {
        return Captures::Pointers(pointers);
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
