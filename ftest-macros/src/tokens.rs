//! Small questions about tokens that are never parsed: names, macro arguments, copied code.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

pub fn trees(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

pub fn contents(group: &Group) -> Vec<TokenTree> {
    trees(group.stream())
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// What a token can be compared with: a sign, a word, a kind of brackets, or any of several.
pub trait Pattern: Copy {
    fn matches(self, token: &TokenTree) -> bool;
}

impl Pattern for char {
    fn matches(self, token: &TokenTree) -> bool {
        matches!(token, TokenTree::Punct(punct) if punct.as_char() == self)
    }
}

impl Pattern for &str {
    fn matches(self, token: &TokenTree) -> bool {
        matches!(token, TokenTree::Ident(ident) if ident == self)
    }
}

impl Pattern for Delimiter {
    fn matches(self, token: &TokenTree) -> bool {
        delimited(token, self).is_some()
    }
}

impl<P: Pattern, const N: usize> Pattern for [P; N] {
    fn matches(self, token: &TokenTree) -> bool {
        self.iter().any(|pattern| pattern.matches(token))
    }
}

pub fn is(token: &TokenTree, pattern: impl Pattern) -> bool {
    pattern.matches(token)
}

pub fn starts_with(tokens: &[TokenTree], pattern: impl Pattern) -> bool {
    matches!(tokens, [first, ..] if is(first, pattern))
}

pub fn ends_with(tokens: &[TokenTree], pattern: impl Pattern) -> bool {
    matches!(tokens, [.., last] if is(last, pattern))
}

pub fn position(tokens: &[TokenTree], pattern: impl Pattern) -> Option<usize> {
    tokens.iter().position(|token| is(token, pattern))
}

/// The tokens before the first that matches, or all of them.
pub fn until(tokens: &[TokenTree], pattern: impl Pattern) -> &[TokenTree] {
    &tokens[..position(tokens, pattern).unwrap_or(tokens.len())]
}

/// Whether a statement may end with this token.
pub fn may_end_statement(token: &TokenTree) -> bool {
    is(token, ';') || is(token, Delimiter::Brace)
}

/// Whether a name after these tokens is a field or a method. `..` is a range.
pub fn ends_with_dot(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [before @ .., last] if is(last, '.') && !ends_with(before, '.'))
}

pub fn delimited(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// The identifier without `r#`.
pub fn word(ident: &Ident) -> String {
    let text = ident.to_string();
    if text.as_bytes().starts_with(b"r#") { text[2..].to_owned() } else { text }
}

/// The same brackets, round new contents.
pub fn regroup(brackets: &Group, contents: TokenStream) -> Group {
    group(brackets.delimiter(), contents, brackets.span())
}

/// The group, with what `change` makes of its contents.
pub fn changed(group: &Group, change: impl FnOnce(&[TokenTree]) -> Vec<TokenTree>) -> TokenTree {
    regroup(group, stream(&change(&contents(group)))).into()
}

pub fn group(delimiter: Delimiter, contents: TokenStream, span: Span) -> Group {
    let mut group = Group::new(delimiter, contents);
    group.set_span(span);
    group
}

/// Visits every token at every depth, as the tokens before it in its list and those from it on.
pub fn walk(tokens: &[TokenTree], visit: &mut dyn FnMut(&[TokenTree], &[TokenTree])) {
    for (at, token) in tokens.iter().enumerate() {
        visit(&tokens[..at], &tokens[at..]);
        if let TokenTree::Group(group) = token {
            walk(&contents(group), visit);
        }
    }
}

/// The first token of a [`walk`] that passes `test`.
pub fn find_token(
    tokens: &[TokenTree],
    mut test: impl FnMut(&[TokenTree], &[TokenTree]) -> bool,
) -> Option<TokenTree> {
    let mut found = None;
    walk(tokens, &mut |before, rest| {
        if found.is_none() && test(before, rest) {
            found = Some(rest[0].clone());
        }
    });
    found
}

pub fn any_token(tokens: &[TokenTree], test: impl Fn(&[TokenTree], &[TokenTree]) -> bool) -> bool {
    find_token(tokens, test).is_some()
}

/// The first identifier, at any depth, that passes `test`.
pub fn find_word(tokens: &[TokenTree], test: &dyn Fn(&str) -> bool) -> Option<Ident> {
    tokens.iter().find_map(|token| match token {
        TokenTree::Ident(ident) => test(&ident.to_string()).then(|| ident.clone()),
        TokenTree::Group(group) => find_word(&contents(group), test),
        _ => None,
    })
}

pub fn mentions(tokens: &[TokenTree], words: &[&str]) -> bool {
    find_word(tokens, &|word| words.contains(&word)).is_some()
}

pub fn starts_with_colons(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [first, second, ..] if is(first, ':') && is(second, ':'))
}

pub fn ends_with_colons(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., first, last] if is(first, ':') && is(last, ':'))
}
