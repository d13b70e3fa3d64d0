//! The editor's tokens and a saved file in one form, in which they can be compared.

use super::span;
use crate::source::{Lexeme, lexemes, printed};
use crate::tokens::contents;
use proc_macro2::{Delimiter, TokenTree};
use std::ops::Range;

pub struct Node {
    /// A word, a literal, one character of punctuation, or a group's opening bracket.
    pub text: String,
    /// `None` for a token that the editor made up.
    pub place: Option<Range<usize>>,
    /// The printed span tells one token of the editor's from another. It is empty in a saved file.
    pub key: String,
    pub inner: Vec<Node>,
}

pub struct Lexed {
    pub text: String,
    pub nodes: Vec<Node>,
}

impl Node {
    pub fn of_token(token: &TokenTree) -> Self {
        let (text, inner) = match token {
            TokenTree::Group(group) => {
                let opening = match group.delimiter() {
                    Delimiter::Parenthesis => "(",
                    Delimiter::Bracket => "[",
                    Delimiter::Brace => "{",
                    Delimiter::None => "",
                };
                (opening.into(), contents(group).iter().map(Self::of_token).collect())
            }
            _ => (token.to_string(), Vec::new()),
        };
        Self { text, place: span::place(token.span()), key: printed(token.span()), inner }
    }

    /// A doc comment becomes an empty attribute. `None` if brackets nest too deep to walk by recursion.
    pub fn lex(text: &str) -> Option<Vec<Self>> {
        const DEEPEST: usize = 200;
        let node = |text: &str, place| Self {
            text: text.into(),
            place: Some(place),
            key: String::new(),
            inner: Vec::new(),
        };
        let (mut open, mut nodes): (Vec<(Self, Vec<Self>)>, Vec<Self>) = (Vec::new(), Vec::new());
        for (lexeme, range) in lexemes(text) {
            match lexeme {
                Lexeme::Newline | Lexeme::Space | Lexeme::Comment => {}
                Lexeme::DocComment => nodes.extend([node("#", range.clone()), node("[", range)]),
                Lexeme::Symbol('(' | '[' | '{') if open.len() == DEEPEST => return None,
                Lexeme::Symbol('(' | '[' | '{') => {
                    open.push((node(&text[range.clone()], range), std::mem::take(&mut nodes)))
                }
                Lexeme::Symbol(')' | ']' | '}') => {
                    if let Some((group, outer)) = open.pop() {
                        let inner = std::mem::replace(&mut nodes, outer);
                        let place = group.place.as_ref().map(|place| place.start..range.end);
                        nodes.push(Self { place, inner, ..group });
                    }
                }
                _ => nodes.push(node(&text[range.clone()], range)),
            }
        }
        // A file that was saved with a bracket open still has its other functions.
        Some(open.into_iter().flat_map(|(_, outer)| outer).chain(nodes).collect())
    }

    pub fn is_list(&self) -> bool {
        matches!(self.text.as_str(), "{" | "[")
    }

    /// Cuts a group wherever a statement, a row or an attribute could end. It needs no grammar: a
    /// cut too many does no harm.
    pub fn chunks(&self) -> Vec<&[Self]> {
        let terminator = if self.text == "{" { ";" } else { "," };
        let (mut chunks, mut start) = (Vec::new(), 0);
        for (at, node) in self.inner.iter().enumerate() {
            let next = self.inner.get(at + 1);
            let is_attribute = node.text == "[" && at == start + 1 && self.inner[start].text == "#";
            let ends_block = self.text == "{"
                && node.text == "{"
                && next.is_none_or(|next| next.text != terminator);
            if node.text == terminator || is_attribute || ends_block || next.is_none() {
                chunks.push(&self.inner[start..=at]);
                start = at + 1;
            }
        }
        chunks
    }

    /// The gap before each chunk, and after the last, where its place is known.
    pub fn gaps(&self) -> Vec<Option<Range<usize>>> {
        // Another macro may have put in tokens that are written elsewhere.
        let place = |node: &Self| {
            let is_inside = self.place.as_ref()?.contains(&node.place.as_ref()?.start);
            node.place
                .clone()
                .filter(|_| is_inside && span::anchor(&node.key) == span::anchor(&self.key))
        };
        let (mut gaps, mut from) = (Vec::new(), self.place.as_ref().map(|own| own.start + 1));
        let between = |from: Option<usize>, until: Option<usize>| {
            Some(from?..until?).filter(|gap| gap.start <= gap.end)
        };
        for chunk in self.chunks() {
            gaps.push(between(from, place(&chunk[0]).map(|first| first.start)));
            let last = chunk.iter().rfind(|node| node.place.is_some());
            from = last.and_then(place).map(|last| last.end);
        }
        gaps.push(between(from, self.place.as_ref().map(|own| own.end.saturating_sub(1))));
        gaps
    }
}

/// The text is the same for the editor's tokens and a saved file's. It leaves out what the editor
/// made up, and what an attribute says.
pub fn spell(nodes: &[Node]) -> String {
    let mut text = String::new();
    for node in nodes.iter().filter(|node| !span::is_made_up(&node.key)) {
        let inner = if text.ends_with('#') { String::new() } else { spell(&node.inner) };
        text = text + &node.text + &inner;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_texts, tokens};

    #[test]
    fn agrees_with_the_real_lexer() {
        let text = r###"f("a\"// b", r#"c"/*"#, br"\", '"', '\'', b'x', &'a r#type, 1.5e-3f32, 0..=2, 1usize-1) // (
            /* a /* ( */ " */ x::<é>() -> [0xE-1];"###;
        assert_eq!(
            spell(&Node::lex(text).unwrap()),
            spell(&tokens(text).iter().map(Node::of_token).collect::<Vec<_>>())
        );
    }

    #[test]
    fn any_text_is_read() {
        for text in random_texts() {
            assert!(Node::lex(&text).is_some(), "{text:?}");
        }
    }

    #[test]
    fn brackets_need_not_match() {
        assert_eq!(spell(&Node::lex(") a ( } b [ c").unwrap()), "a(bc");
    }
}
