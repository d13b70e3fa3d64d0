//! Tells commented-out code from prose. The compiler's lexer would report errors in prose, so this
//! does not parse.

use super::keyword::is_keyword;
use crate::guess;
use crate::source::{Lexeme, lexemes};

/// What a comment stands beside.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Statement,
    Row,
}

/// How many lines the statement or row takes that `text` starts with. It is 0 for prose.
pub fn lines_of_code(text: &str, subject: Subject) -> usize {
    let (mut code, mut depth, mut follows_name) = (Vec::new(), 0, false);
    let mut end = text.len();
    for (lexeme, range) in lexemes(text) {
        let (token, last) = (&text[range.clone()], code.last().copied().unwrap_or_default());
        let is_name = lexeme == Lexeme::Word && !is_keyword(token);
        match lexeme {
            Lexeme::Newline if depth == 0 && !goes_on(&code, &text[range.end..]) => {
                end = range.start;
                break;
            }
            Lexeme::Newline | Lexeme::Space | Lexeme::Comment | Lexeme::DocComment => continue,
            // Code never has two names in a row, as in "one byte", nor a space as in "zero (empty)".
            _ if follows_name && is_name => return 0,
            Lexeme::Symbol('(') if follows_name && !text[..range.start].ends_with(last) => {
                return 0;
            }
            Lexeme::Symbol('(' | '[' | '{') => depth += 1,
            Lexeme::Symbol(')' | ']' | '}') => depth -= 1,
            Lexeme::Symbol('`') => return 0,
            _ => {}
        }
        follows_name = is_name && last != "'";
        code.push(token);
    }
    let is_code = depth == 0 && is_complete(&code, subject) && has_sign_of_code(&code);
    if is_code { text[..end].lines().count() } else { 0 }
}

/// rustfmt breaks a line after an attribute or an `=`, and before a method.
fn goes_on(code: &[&str], rest: &str) -> bool {
    matches!(code, [.., "="] | ["#", .., "]"]) || rest.starts_with('.')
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
        ) || token.starts_with(|first: char| first.is_ascii_digit())
            || token.contains(['"', '\''])
    };
    code.iter().any(is_sign) || code.windows(2).any(|pair| pair == [":", ":"])
}
