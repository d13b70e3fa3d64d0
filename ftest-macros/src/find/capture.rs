//! Which steps could share a closure without a borrow conflict that the user never wrote.

use super::bindings::{Bindings, Nature};
use crate::token::Token;
use crate::tree::VariableId;

/// For a call. A closure holds all its captures at once, as a single call does, so calls that
/// use the same variables agree. So do calls that use nothing but immutable closures.
pub fn of_call(code: &[Token], bindings: &Bindings) -> Option<Vec<VariableId>> {
    let mut used = bindings.used_in(code);
    used.retain(|binding| binding.may_borrow());
    if used.iter().any(|binding| matches!(binding.nature, Nature::Unassigned | Nature::Declarer)) {
        return None;
    }
    if used.iter().all(|binding| binding.nature == Nature::Borrower) {
        return Some(Vec::new());
    }
    let mut ids: Vec<_> = used.iter().map(|binding| binding.id).collect();
    ids.sort_unstable();
    ids.dedup();
    Some(ids)
}

/// For code with statements of its own, whose borrows may end one after another.
pub fn of_compound(code: &[Token], bindings: &Bindings) -> Option<Vec<VariableId>> {
    of_call(code, bindings).filter(Vec::is_empty)
}
