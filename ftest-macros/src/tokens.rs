//! Small questions about tokens that are never parsed: names, macro arguments, copied code.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

pub fn trees(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

pub fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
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

/// The brackets of `group`, round new contents.
pub fn regroup(group: &Group, contents: TokenStream) -> Group {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new
}

/// Visits every token at every depth, as the tokens before it in its list and those from it on.
pub fn walk(tokens: &[TokenTree], visit: &mut dyn FnMut(&[TokenTree], &[TokenTree])) {
    for (at, token) in tokens.iter().enumerate() {
        visit(&tokens[..at], &tokens[at..]);
        if let TokenTree::Group(group) = token {
            walk(&trees(group.stream()), visit);
        }
    }
}

/// The first identifier, at any depth, that passes `test`.
pub fn find_word(tokens: &[TokenTree], test: &dyn Fn(&str) -> bool) -> Option<Ident> {
    tokens.iter().find_map(|token| match token {
        TokenTree::Ident(ident) => test(&ident.to_string()).then(|| ident.clone()),
        TokenTree::Group(group) => find_word(&trees(group.stream()), test),
        _ => None,
    })
}

pub fn mentions(tokens: &[TokenTree], words: &[&str]) -> bool {
    find_word(tokens, &|word| words.contains(&word)).is_some()
}

/// Whether the tokens start with `::`.
pub fn starts_with_colons(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [first, second, ..] if is_punct(first, ':') && is_punct(second, ':'))
}

pub fn ends_with_colons(tokens: &[TokenTree]) -> bool {
    starts_with_colons(&tokens[tokens.len().saturating_sub(2)..])
}

/// The tokens as one line of text that depends on no spacing in the source.
pub fn spell(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    let mut after_word = false;
    for token in tokens {
        let is_word = matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_));
        if (is_word && after_word) || text.ends_with([',', ';']) {
            text.push(' ');
        }
        after_word = is_word;
        text += &match token {
            TokenTree::Group(group) => {
                let (open, close) = brackets(group.delimiter());
                format!("{open}{}{close}", spell(&trees(group.stream())))
            }
            _ => token.to_string(),
        };
    }
    text
}

pub fn brackets(delimiter: Delimiter) -> (&'static str, &'static str) {
    match delimiter {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::None => ("", ""),
    }
}
