//! Reads the text between statements or rows.

use super::Line;
use super::lex::{Lexeme, lexemes};

#[derive(Default)]
pub struct Gap {
    /// The comments on the line where the part before ends.
    pub trailing: Vec<String>,
    /// How many bytes of the gap they take, from its start.
    pub trailing_width: usize,
    pub leading: Vec<Line>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum After {
    /// rustfmt moves a comment after the opening bracket down to a line of its own.
    Opening,
    Statement,
    /// Rows may share a line, and a comment between two of them belongs to the second.
    Row,
}

impl Gap {
    pub fn read(text: &str, after: After) -> Self {
        let mut gap = Self::default();
        let mut is_trailing =
            after == After::Statement || (after == After::Row && text.contains('\n'));
        let mut line_start = None;
        let mut line_has_code = false;
        for (lexeme, range) in lexemes(text) {
            match lexeme {
                Lexeme::Space => continue,
                Lexeme::Newline => {
                    if line_start == Some(Lexeme::Newline) {
                        gap.leading.push(Line::Blank);
                    }
                    (is_trailing, line_has_code) = (false, false);
                }
                Lexeme::Comment if is_trailing => {
                    gap.trailing_width = range.end;
                    gap.trailing.push(comment_text(&text[range]));
                }
                Lexeme::Comment if line_has_code => {}
                Lexeme::Comment => gap.leading.push(Line::Comment(comment_text(&text[range]))),
                // Code in a gap is an attribute, or a macro's `$(`. No comment reaches across it.
                _ => {
                    gap.leading.push(Line::Blank);
                    (is_trailing, line_has_code) = (false, true);
                }
            }
            line_start = Some(lexeme);
        }
        gap
    }
}

fn comment_text(comment: &str) -> String {
    let inner = comment.get(2..).unwrap_or_default();
    if comment.starts_with("//") { inner } else { inner.strip_suffix("*/").unwrap_or(inner) }
        .to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, after: After) -> String {
        let gap = Gap::read(text, after);
        let leading = gap.leading.iter().map(|line| match line {
            Line::Blank => "_",
            Line::Comment(text) => text.trim(),
        });
        format!("{}|{}", gap.trailing.join(",").trim(), leading.collect::<Vec<_>>().join(","))
    }

    #[test]
    fn splits_trailing_from_leading() {
        assert_eq!(read(" // a\n  \t\n  // b\n  /* c */ ", After::Statement), "a|_,b,c");
        assert_eq!(read(" // a\r\n\r\n", After::Statement), "a|_");
        assert_eq!(read(" // a\n", After::Opening), "|a");
    }

    #[test]
    fn a_comment_between_parts_on_one_line() {
        assert_eq!(read(" /* a */ ", After::Statement), "a|");
        assert_eq!(read(" /* a */ ", After::Row), "|a");
    }

    #[test]
    fn code_cuts_a_comment_off() {
        assert_eq!(read("\n// a\n$x \"// b\" // c\n// d\n", After::Statement), "|a,_,_,_,d");
    }
}
