//! Tells commented-out code from prose.

use super::keyword::{is_keyword, is_reserved};
use crate::guess;
use crate::source::{Lexeme, lexemes};
use crate::syntax::depth::may_be_too_deep;
use proc_macro2::TokenStream;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Expr, Token};

/// What a comment stands beside.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Statement,
    Row,
}

/// How many lines the statement or row takes that `text` starts with. It is 0 for prose.
pub fn lines_of_code(text: &str, subject: Subject) -> usize {
    let (mut code, mut depth, mut end) = (Vec::new(), 0, text.len());
    let mut stand_in = String::new();
    for (lexeme, range) in lexemes(text) {
        let token = &text[range.clone()];
        match lexeme {
            Lexeme::Newline if depth == 0 && !goes_on(&code, &text[range.end..]) => {
                end = range.start;
                break;
            }
            // rustfmt leaves no space in a call, so "zero (empty)," is prose.
            Lexeme::Symbol('(') if stand_in.ends_with("name  ") => return 0,
            Lexeme::Symbol('(' | '[' | '{') => depth += 1,
            Lexeme::Symbol(')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        code.extend(matches!(lexeme, Lexeme::Word | Lexeme::Symbol(_)).then_some(token));
        stand_in += &stand_in_for(lexeme, token);
    }
    let is_code = is_complete(&code, subject) && has_sign_of_code(&code) && parses(&stand_in);
    if is_code { text[..end].lines().count() } else { 0 }
}

/// The compiler's lexer would report errors in prose such as "doesn't", so it gets only the outline.
fn stand_in_for(lexeme: Lexeme, token: &str) -> String {
    match lexeme {
        Lexeme::Word if is_keyword(token) || is_reserved(token) => format!("{token} "),
        Lexeme::Word if token == "_" || token == "macro_rules" => format!("{token} "),
        Lexeme::Word if is_literal(token) => "0 ".into(),
        Lexeme::Word => "name ".into(),
        Lexeme::Symbol('#') => "# ".into(),
        Lexeme::Symbol(_) => token.into(),
        _ => " ".into(),
    }
}

fn parses(code: &str) -> bool {
    // The lexemes of `1.5` are three.
    let Ok(tokens) = code.replace("0 .", "0.").parse::<TokenStream>() else { return false };
    !may_be_too_deep(tokens.clone())
        && (syn::Block::parse_within.parse2(tokens.clone()).is_ok()
            || Punctuated::<Expr, Token![,]>::parse_terminated.parse2(tokens).is_ok())
}

/// rustfmt breaks a line after an attribute or an `=`, and before a method. A ruler has no word.
fn goes_on(code: &[&str], rest: &str) -> bool {
    (matches!(code, [.., "="] | ["#", .., "]"]) || rest.starts_with('.'))
        && code.iter().any(|token| token.contains(char::is_alphanumeric))
}

fn is_complete(code: &[&str], subject: Subject) -> bool {
    match code {
        [.., ";"] => true,
        [.., ","] => subject == Subject::Row,
        [first, .., "}"] => is_keyword(first) || code.contains(&";"),
        [name, "!", .., ")"] => guess::says_assert(name),
        _ => false,
    }
}

/// Names and signs alone, as in "a - b,", may be prose.
fn has_sign_of_code(code: &[&str]) -> bool {
    let is_sign = |token: &&str| {
        matches!(
            *token,
            "(" | "[" | "{" | "=" | "None" | "true" | "false" | "return" | "break" | "continue"
        ) || is_literal(token)
    };
    code.iter().any(is_sign) || code.windows(2).any(|pair| pair == [":", ":"])
}

fn is_literal(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_digit()) || token.contains(['"', '\''])
}
