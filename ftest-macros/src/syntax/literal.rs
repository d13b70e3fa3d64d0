//! The values of literals.

use super::peel;
use proc_macro2::Literal;
use syn::{Expr, ExprLit, Lit, UnOp};

/// The text that a string, byte string or character literal stands for.
pub fn text(literal: &Literal) -> Option<String> {
    let source = literal.to_string();
    match source.as_bytes() {
        [b'0'..=b'9' | b'-', ..] => None,
        [b'"', inner @ .., b'"'] if !inner.contains(&b'\\') => Some(source[1..=inner.len()].into()),
        _ => value(&Lit::new(literal.clone())),
    }
}

fn value(literal: &Lit) -> Option<String> {
    Some(match literal {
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

/// The text of an expression that is a literal.
pub fn text_of(expr: &Expr) -> Option<String> {
    match peel(expr) {
        Expr::Lit(ExprLit { lit, .. }) => value(lit),
        _ => None,
    }
}

/// The value of an integer literal, which may be negative.
pub fn integer(expr: &Expr) -> Option<i128> {
    match peel(expr) {
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
            integer(&unary.expr)?.checked_neg()
        }
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts() {
        let literals =
            [r#""a""#, r#""a\n\u{e9}""#, r##"r#"a"b"#"##, r"'\''", "b'a'", r#"b"a\xff""#, "1"];
        let texts: Vec<_> =
            literals.iter().filter_map(|code| text(&code.parse().unwrap())).collect();
        assert_eq!(texts, ["a", "a\né", "a\"b", "'", "a", "a\\xff"]);
    }

    #[test]
    fn integers() {
        let values = ["1_000u32", "-0x10", "(-1)", "1.0", "b'a'", "N"]
            .map(|code| integer(&syn::parse_str(code).unwrap()));
        assert_eq!(values, [Some(1000), Some(-16), Some(-1), None, None, None]);
    }
}
