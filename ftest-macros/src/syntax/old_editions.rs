//! What editions 2015 and 2018 allow and syn does not read: `&Fn(..)` without `dyn`, and `async`,
//! `await`, `dyn` or `try` as a name.

use crate::tokens::{changed, ends_with, ends_with_colons, is, starts_with};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};

/// The same code for syn, in as many tokens. It is only read, and never reaches the output.
pub fn modernised(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut output = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        output.push(match token {
            TokenTree::Group(group) => changed(group, modernised),
            TokenTree::Ident(name) if is_name(&tokens[..at], name, &tokens[at + 1..]) => {
                Ident::new_raw(&name.to_string(), name.span()).into()
            }
            _ => token.clone(),
        });
        if let Some(start) = bare_closure_type(&output) {
            let joined = Group::new(Delimiter::None, output.drain(at - 1..).collect());
            output.push(joined.into());
            output.insert(start, Ident::new("dyn", Span::call_site()).into());
        }
    }
    output
}

fn is_name(before: &[TokenTree], word: &Ident, after: &[TokenTree]) -> bool {
    let is_keyword = ends_with(before, '.')
        || starts_with(after, Delimiter::Brace)
        || starts_with(after, '|')
        || matches!(after, [TokenTree::Ident(next), ..] if next != "in" && next != "as");
    ["async", "await", "dyn", "try"].iter().any(|keyword| word == keyword) && !is_keyword
}

/// Where the path starts, if the tokens end with `Fn(..)` as a type and not as a bound.
fn bare_closure_type(tokens: &[TokenTree]) -> Option<usize> {
    let [before @ .., name, arguments] = tokens else { return None };
    let mut before = before;
    while ends_with_colons(before) {
        before = &before[..before.len() - 2];
        before = &before[..before.len() - usize::from(ends_with(before, ["std", "core", "ops"]))];
    }
    let is_bound = ends_with(before, ["dyn", "impl"]) || ends_with(before, [':', '+', '>']);
    let is_closure = is(name, ["Fn", "FnMut", "FnOnce"]) && is(arguments, Delimiter::Parenthesis);
    (is_closure && !is_bound).then_some(before.len())
}
