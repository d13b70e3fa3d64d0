//! Turns the tokens that a short name is picked from into those whose words it has.

use super::identifier::LONGEST;
use super::words::{code_words, ends_with_operand, operator};
use crate::guess;
use crate::tokens::{
    changed, contents, ends_with, ends_with_colons, is, regroup, starts_with, starts_with_colons,
    stream, trees, word,
};
use proc_macro2::{Delimiter, TokenTree};
use quote::{format_ident, quote};

/// The code after a word of ours. The `;` keeps a `-` or a `!` from looking like an operator.
pub fn after_word(word: &str, code: &[TokenTree]) -> Vec<TokenTree> {
    let word = format_ident!("{word}");
    trees(quote!(#word; #(#code)*))
}

pub fn trimmed(code: &[TokenTree]) -> Vec<TokenTree> {
    spelled(code, false)
}

/// A row's values, without the names of structs and fields.
pub fn values(row: &[TokenTree]) -> Vec<TokenTree> {
    spelled(row, true)
}

/// A name that is too long loses its paths, and then whole arguments from its end, before it is cut.
pub fn fitted(mut code: Vec<TokenTree>) -> Vec<TokenTree> {
    const MOST_ARGUMENTS_LOST: usize = 7;
    if fits(&code, LONGEST) {
        return code;
    }
    code = without_paths(&code);
    for _ in 0..MOST_ARGUMENTS_LOST {
        match without_last(&code) {
            Some(shorter) if !fits(&code, LONGEST) => code = shorter,
            _ => break,
        }
    }
    code
}

pub fn fits(code: &[TokenTree], longest: usize) -> bool {
    code_words(code).chars().count() <= longest
}

pub fn without_paths(code: &[TokenTree]) -> Vec<TokenTree> {
    let is_plumbing = |at: usize| {
        starts_with_colons(&code[at + 1..])
            || (ends_with_colons(&code[..at]) && guess::is_plain_constructor(&code[at].to_string()))
    };
    let kept = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Ident(_) if is_plumbing(at) => None,
        TokenTree::Group(group) => Some(changed(group, without_paths)),
        _ => Some(token.clone()),
    };
    code.iter().enumerate().filter_map(kept).collect()
}

/// The tokens without the last element of the outermost list that has several.
fn without_last(code: &[TokenTree]) -> Option<Vec<TokenTree>> {
    if let Some(comma) =
        code[..code.len().saturating_sub(1)].iter().rposition(|token| is(token, ','))
    {
        return Some(code[..comma].to_vec());
    }
    code.iter().enumerate().rev().find_map(|(at, token)| {
        let TokenTree::Group(group) = token else { return None };
        let shorter = regroup(group, stream(&without_last(&contents(group))?));
        Some([&code[..at], &[shorter.into()], &code[at + 1..]].concat())
    })
}

/// The tokens with operators as words, so that no name says the opposite of its check, and without
/// what every case has.
fn spelled(code: &[TokenTree], only_values: bool) -> Vec<TokenTree> {
    let mut output = Vec::new();
    let (mut at, mut open_angles) = (0, 0);
    while at < code.len() {
        let (before, rest) = code.split_at(at);
        let operator = operator(rest);
        let is_doubled = |sign| ends_with(before, sign) || starts_with(&rest[1..], sign);
        let is_infix = ends_with_operand(before) || ends_with(before, ["true", "false"]);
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
            (">", [_, equals, ..]) if is(equals, '=') => (2, Some("ge")),
            (">", _) if !is_doubled('>') => (1, Some("gt")),
            ("<", _) if !is_doubled('<') => (1, Some("lt")),
            ("<=", _) => (2, Some("le")),
            ("==", _) => (2, Some("eq")),
            ("!=", _) => (2, Some("ne")),
            ("&&", _) if is_infix => (2, Some("and")),
            ("||", _) if is_infix => (2, Some("or")),
            _ if noise(before, rest, only_values) > 0 => {
                at += noise(before, rest, only_values);
                continue;
            }
            _ => (operator.len().max(1), None),
        };
        match (word, &rest[0]) {
            (Some(word), _) => output.extend(after_word(word, &[])),
            (_, TokenTree::Group(group)) => {
                output.push(changed(group, |code| spelled(code, only_values)))
            }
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
        [dot, TokenTree::Ident(method), TokenTree::Group(_), ..] if is(dot, '.') => {
            let is_conversion = is_after_literal && guess::is_conversion(&word(method));
            if is_conversion || method == "expect" { 3 } else { 0 }
        }
        [string, _, _, from, ..] if is(string, "String") && is(from, "from") => 4,
        [vec, bang, TokenTree::Group(list), ..]
            if is(vec, "vec") && is(bang, '!') && !list.stream().is_empty() =>
        {
            2
        }
        [name, ..] if is(name, "mut") => 1,
        [TokenTree::Ident(_), next, ..] if only_values => {
            let is_field = operator(&rest[1..]) == ":";
            usize::from(is_field || is(next, Delimiter::Brace))
        }
        _ => 0,
    }
}
