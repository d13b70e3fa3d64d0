//! The operators in a string are often what is tested, so in auto mode they become words.

use crate::syntax::literal;
use crate::tokens::{changed, is};
use proc_macro2::{Literal, TokenTree};

/// The code, with `"3 le 4"` in place of `"3 <= 4"`.
pub fn with_signs_as_words(code: &[TokenTree]) -> Vec<TokenTree> {
    let replace = |token: &TokenTree| match token {
        TokenTree::Group(group) => changed(group, with_signs_as_words),
        TokenTree::Literal(source) => match literal::text(source) {
            Some(text) if text.contains(is_sign) => Literal::string(&spell_signs(&text)).into(),
            _ => token.clone(),
        },
        _ => token.clone(),
    };
    // A comparison is already a word, so a lone `<` or `>` is an angle bracket.
    let is_angle_bracket = |chunk: &&[TokenTree]| matches!(chunk, [only] if is(only, ['<', '>']));
    let chunks = code.chunk_by(|left, right| is(left, ['<', '>']) && is(right, ['<', '>']));
    chunks.filter(|chunk| !is_angle_bracket(chunk)).flatten().map(replace).collect()
}

fn is_sign(character: char) -> bool {
    "<>=!&|+^~*/%-".contains(character)
}

fn spell_signs(text: &str) -> String {
    let (mut spelled, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(is_sign) {
        spelled += &rest[..start];
        rest = &rest[start..];
        let mut end = rest.find(|character| !is_sign(character)).unwrap_or(rest.len());
        // The `-` of `>=-1` belongs to the number.
        if end > 1
            && rest[..end].ends_with('-')
            && rest[end..].starts_with(|next: char| next.is_ascii_digit())
        {
            end -= 1;
        }
        let signs;
        (signs, rest) = rest.split_at(end);
        match word_for(signs, &spelled, rest) {
            Some(word) => spelled += &format!(" {word} "),
            None => spelled += signs,
        }
    }
    spelled + rest
}

/// A longer sequence of signs, such as `->`, has no word, since the words of its parts would mislead.
fn word_for(signs: &str, before: &str, after: &str) -> Option<&'static str> {
    let starts_word = before.is_empty() || before.ends_with([' ', '(']);
    let is_between_spaces = before.ends_with(' ') && after.starts_with(' ');
    Some(match signs {
        "+" => "plus",
        "<" => "lt",
        "<=" => "le",
        ">" => "gt",
        ">=" => "ge",
        "==" => "eq",
        "!=" => "ne",
        "&&" => "and",
        "||" => "or",
        "*" => "star",
        "^" => "caret",
        "~" => "tilde",
        "=" if starts_word => "eq",
        "!" if starts_word
            && after.starts_with(|next: char| next.is_alphanumeric() || next == '(') =>
        {
            "not"
        }
        // These often only separate, as in a date, a path or a query.
        "-" if is_between_spaces => "minus",
        "/" if is_between_spaces => "slash",
        "%" if is_between_spaces => "percent",
        "&" if is_between_spaces => "amp",
        "|" if is_between_spaces => "pipe",
        _ => return None,
    })
}
