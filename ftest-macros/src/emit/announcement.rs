//! A shared statement that can fail first says that it is running, for the report.

use super::attribute::write_those;
use crate::syntax::Attribute;
use crate::tree::Step;
use proc_macro2::TokenStream;

/// The code that goes before `step`. `later` has the steps below it in its block.
///
/// ```text
/// let db = open();    =>    __ftest.at(3); let db = open();
/// ```
pub fn announcement(step: &Step, later: &[Step]) -> Option<TokenStream> {
    if !step.can_fail() {
        return None;
    }
    let (id, cfg) = (step.id(), write_those(&step.first().written.attributes, Attribute::is_cfg));
    // Otherwise nothing would say that the statement has passed before a `Drop` runs.
    let is_followed = step.footprint().exits.is_empty()
        && later
            .iter()
            .any(|next| !next.is_shared() || (next.can_fail() && next.first().cfg_count() == 0));
    Some(if is_followed {
        hygienic!(#cfg __ftest.at(#id);)
    } else {
        hygienic!(#cfg let __ftest_guard = __ftest.at_last(#id);)
    })
}
