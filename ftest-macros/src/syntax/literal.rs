//! The values of literals.

use crate::token::{Kind, Token, peel};
use syn::Lit;

/// The text that a string, byte string or character literal stands for.
pub fn text(token: &Token) -> Option<String> {
    let Kind::Literal(source) = &token.kind else { return None };
    match source.as_bytes() {
        [b'0'..=b'9' | b'-', ..] => return None,
        [b'"', inner @ .., b'"'] if !inner.contains(&b'\\') => {
            return Some(source[1..=inner.len()].to_owned());
        }
        _ => {}
    }
    Some(match syn::parse_str(source).ok()? {
        Lit::Str(string) => string.value(),
        Lit::Char(character) => character.value().into(),
        Lit::Byte(byte) => from_bytes(&[byte.value()]),
        Lit::ByteStr(bytes) => from_bytes(&bytes.value()),
        Lit::CStr(string) => from_bytes(string.value().as_bytes()),
        _ => return None,
    })
}

fn from_bytes(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        .collect()
}

/// The value of an integer literal, which may be negative.
pub fn integer(tokens: &[Token]) -> Option<i128> {
    match peel(tokens) {
        [minus, rest @ ..] if minus.is("-") => integer(rest)?.checked_neg(),
        [Token { kind: Kind::Literal(source), .. }] => {
            syn::parse_str::<syn::LitInt>(source).ok()?.base10_parse().ok()
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tokens;

    #[test]
    fn texts() {
        let literals = tokens(r##""a" "a\n\u{e9}" r#"a"b"# '\'' b'a' b"a\xff" c"a" 1 x"##);
        let texts: Vec<_> = literals.iter().filter_map(text).collect();
        assert_eq!(texts, ["a", "a\né", "a\"b", "'", "a", "a\\xff", "a"]);
    }

    #[test]
    fn integers() {
        let values =
            ["1_000u32", "-0x10", "(-1)", "1.0", "b'a'", "N"].map(|code| integer(&tokens(code)));
        assert_eq!(values, [Some(1000), Some(-16), Some(-1), None, None, None]);
    }
}
