//! The attributes on the elements of a list. They are meant for tests, and rustc must not see them.

use super::attribute::{self, Attribute};
use super::part::Part;
use super::split::attributes_length;
use crate::tokens::{contents, ends_with, is, regroup, stream};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Expr;

/// The attributes for tests on the rows of a `let`, a `const` or a loop's head.
pub fn row_attributes(statement: &Part) -> Vec<Attribute> {
    let mut found = Vec::new();
    if may_hold_rows(statement) {
        strip(statement.head(), &mut found);
    }
    found
}

/// `tokens`, which are the statement's, without those attributes.
pub fn without_row_attributes(statement: &Part, tokens: &[TokenTree]) -> TokenStream {
    let stripped = may_hold_rows(statement).then(|| strip(tokens, &mut Vec::new()));
    stripped.flatten().unwrap_or_else(|| stream(tokens))
}

fn may_hold_rows(statement: &Part) -> bool {
    statement.value().is_some_and(|value| !matches!(value, Expr::Closure(_)))
        || matches!(statement.item(), Some(syn::Item::Const(_) | syn::Item::Static(_)))
        || statement.for_loop().is_some()
}

/// Moves the rows' attributes to `found` and gives the rest, or `None` if there are none.
fn strip(tokens: &[TokenTree], found: &mut Vec<Attribute>) -> Option<TokenStream> {
    let before = found.len();
    let mut output = tokens.to_vec();
    for (at, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        let lead = &tokens[..at];
        let is_vec = matches!(lead, [.., name, bang] if is(bang, '!') && is(name, "vec"));
        let contents = match group.delimiter() {
            Delimiter::Bracket if !ends_with(lead, ['!', '#']) => {
                strip_rows(&contents(group), found)
            }
            _ if is_vec => strip_rows(&contents(group), found),
            Delimiter::Parenthesis | Delimiter::None if !ends_with(lead, '!') => {
                strip(&contents(group), found)
            }
            _ => None,
        };
        if let Some(contents) = contents {
            output[at] = regroup(group, contents).into();
        }
    }
    (found.len() > before).then(|| stream(&output))
}

fn strip_rows(list: &[TokenTree], found: &mut Vec<Attribute>) -> Option<TokenStream> {
    let before = found.len();
    let mut kept = Vec::new();
    for row in list.split_inclusive(|token| is(token, ',')) {
        let (attributes, code) = row.split_at(attributes_length(row));
        for written in attributes.chunks(2) {
            let read = attribute::parse(written);
            if read.iter().all(Attribute::is_for_code) {
                kept.extend_from_slice(written);
            } else {
                found.extend(read);
            }
        }
        kept.extend_from_slice(code);
    }
    (found.len() > before).then(|| stream(&kept))
}
