//! The invisible groups that `macro_rules!` puts round a `$fragment`. The compiler ignores them
//! once they have passed through a macro, so those that bear on precedence become parentheses.

use super::expression::{Mark, marks};
use super::statement::{self, Shape};
use crate::token::{Delimiter, Kind, Token};

pub fn dissolve(tokens: Vec<Token>) -> Vec<Token> {
    let mut dissolved: Vec<Token> = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token.kind {
            Kind::Group(Delimiter::None, inner) => {
                if needs_parens(dissolved.last(), &inner, tokens.peek()) {
                    dissolved.push(Token {
                        id: token.id,
                        kind: Kind::Group(Delimiter::Parenthesis, inner),
                    });
                } else {
                    let is_closed = inner.last().is_some_and(|last| last.is(";"));
                    dissolved.extend(inner);
                    tokens.next_if(|next| is_closed && next.is(";"));
                }
            }
            _ => dissolved.push(token),
        }
    }
    dissolved
}

fn needs_parens(before: Option<&Token>, inner: &[Token], after: Option<&Token>) -> bool {
    let [statement] = statement::split(inner)[..] else { return false };
    if !matches!(statement.shape, Shape::Expression) || statement.code.len() < inner.len() {
        return false;
    }
    let is_postfix = |token: &Token| {
        matches!(token.text(), "." | "?") || token.is_parens() || token.is_brackets()
    };
    let is_operator = |token: &Token| match token.kind {
        Kind::Punct(text) => {
            !matches!(text, "," | ";" | ":" | "::" | "=" | "=>" | "->" | "#" | "'")
        }
        _ => token.is("as") || token.is("mut"),
    };
    // `Vec<u8>` is a type or a trait: no expression ends with `>` but a turbofish or a cast.
    if inner.last().is_some_and(|last| last.is(">")) && !inner.iter().any(|token| token.is("as")) {
        return false;
    }
    let has_prefix = matches!(inner[0].text(), "-" | "!" | "*" | "&" | "&&");
    let has_infix = marks(inner).any(|(_, mark)| mark != Mark::Braces);
    let has_struct_literal = marks(inner).any(|(_, mark)| mark == Mark::Braces);
    (has_infix && (before.is_some_and(is_operator) || after.is_some_and(is_operator)))
        || ((has_infix || has_prefix) && after.is_some_and(is_postfix))
        || (has_struct_literal && after.is_some_and(Token::is_braces))
}

#[cfg(test)]
mod tests {
    use crate::input::Input;
    use crate::token::spell;
    use proc_macro2::{Delimiter, Group, TokenStream};
    use quote::quote;

    fn dissolved(before: &str, fragment: &str, after: &str) -> String {
        let [before, fragment, after] =
            [before, fragment, after].map(|s| s.parse::<TokenStream>().unwrap());
        let fragment = Group::new(Delimiter::None, fragment);
        spell(&Input::default().read(quote!(#before #fragment #after)))
    }

    #[test]
    fn keeps_precedence() {
        assert_eq!(dissolved("", "1 + 1", "* 2"), "(1+1)*2");
        assert_eq!(dissolved("-", "a - b", ""), "-(a-b)");
        assert_eq!(dissolved("", "-1", ".abs()"), "(-1).abs()");
        assert_eq!(dissolved("", "a as u8", "< b"), "(a as u8)<b");
        assert_eq!(dissolved("", "|x| x", "(1)"), "(|x|x)(1)");
        assert_eq!(dissolved("match", "S { a }", "{}"), "match(S{a}){}");
    }

    #[test]
    fn adds_no_needless_parentheses() {
        assert_eq!(dissolved("let x =", "1 + 1", ";"), "let x=1+1;");
        assert_eq!(dissolved("", "Vec<u8>", "::new()"), "Vec<u8>::new()");
        assert_eq!(dissolved("", "-1", "..=1"), "-1..=1");
        assert_eq!(dissolved("", "util::check", "(1)"), "util::check(1)");
    }

    #[test]
    fn a_let_ends_with_one_semicolon() {
        assert_eq!(dissolved("", "let x = 1 + 1", "*y = 2"), "let x=1+1; *y=2");
        assert_eq!(dissolved("", "let x = 1", ";"), "let x=1;");
    }
}
