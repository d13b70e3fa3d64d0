//! Source text as lexemes, comments among them. It accepts any text, and keeps positions: a lexer
//! that a macro can call does neither.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lexeme {
    Newline,
    Space,
    Comment,
    DocComment,
    /// An identifier, a quoted literal, or a number or a part of one.
    Word,
    /// One character of punctuation, a bracket, or anything else.
    Symbol(char),
}

pub fn lexemes(text: &str) -> impl Iterator<Item = (Lexeme, Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (lexeme, length) = first_lexeme(&text[at..])?;
        at += length;
        Some((lexeme, at - length..at))
    })
}

/// The words and signs, without comments.
pub fn code_tokens(text: &str) -> impl Iterator<Item = &str> {
    let code =
        lexemes(text).filter(|(lexeme, _)| matches!(lexeme, Lexeme::Word | Lexeme::Symbol(_)));
    code.map(|(_, range)| &text[range])
}

fn first_lexeme(text: &str) -> Option<(Lexeme, usize)> {
    let bytes = text.as_bytes();
    let line = || text.find('\n').unwrap_or(text.len());
    Some(match bytes {
        [b'\n', ..] => (Lexeme::Newline, 1),
        [b' ' | b'\t' | b'\r', ..] => {
            let mut length = 1;
            while length < bytes.len() && bytes[length] == b' ' {
                length += 1;
            }
            (Lexeme::Space, length)
        }
        [b'/', b'/', b'/', b'/', ..] => (Lexeme::Comment, line()),
        [b'/', b'/', b'/' | b'!', ..] => (Lexeme::DocComment, line()),
        [b'/', b'/', ..] => (Lexeme::Comment, line()),
        [b'/', b'*', b'*', b'*' | b'/', ..] => (Lexeme::Comment, block_comment_length(bytes)),
        [b'/', b'*', b'*' | b'!', ..] => (Lexeme::DocComment, block_comment_length(bytes)),
        [b'/', b'*', ..] => (Lexeme::Comment, block_comment_length(bytes)),
        _ => {
            let first = text.chars().next()?;
            match quoted_length(text) {
                Some(length) => (Lexeme::Word, length),
                None if text.starts_with("r#") => (Lexeme::Word, 2 + word_length(&text[2..])),
                None if unicode_ident::is_xid_continue(first) => (Lexeme::Word, word_length(text)),
                None if first.is_whitespace() => (Lexeme::Space, first.len_utf8()),
                None => (Lexeme::Symbol(first), first.len_utf8()),
            }
        }
    })
}

fn word_length(text: &str) -> usize {
    text.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(text.len())
}

fn block_comment_length(bytes: &[u8]) -> usize {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < bytes.len() {
        (depth, at) = match bytes[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at
}

/// The length of the string or character literal that `text` starts with.
fn quoted_length(text: &str) -> Option<usize> {
    let unprefixed = text.strip_prefix(['b', 'c']).unwrap_or(text);
    let prefix = text.len() - unprefixed.len();
    if let Some(raw) = unprefixed.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        let contents = raw[hashes..].strip_prefix('"')?;
        let close = format!("\"{}", &raw[..hashes]);
        return Some(
            contents
                .find(&close)
                .map_or(text.len(), |end| text.len() - contents.len() + end + close.len()),
        );
    }
    let mut characters = unprefixed.chars();
    let quote = match (characters.next()?, characters.next(), characters.next()) {
        ('"', ..) => b'"',
        ('\'', Some('\\'), _) | ('\'', _, Some('\'')) => b'\'',
        _ => return None,
    };
    let (bytes, mut at) = (text.as_bytes(), prefix + 1);
    while at < bytes.len() && bytes[at] != quote {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some((at + 1).min(bytes.len()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_texts;

    #[test]
    fn any_text_is_covered_exactly() {
        for text in random_texts() {
            assert_eq!(lexemes(&text).map(|(_, range)| &text[range]).collect::<String>(), text);
        }
    }
}
