//! Reads notes from spans that have text and positions, as rustc's do.

use super::gap::{After, Gap};
use super::{Excerpt, Line, Note, at_margin};
use crate::syntax::{List, Part};
use crate::tokens::stream;
use proc_macro::Span;
use proc_macro2::{Delimiter, TokenTree};
use std::ops::Range;

/// Where a statement or row lies in the text.
struct Extent {
    /// This range includes the attributes and the `;` or `,`.
    outer: Range<usize>,
    code: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct SpanReader {
    /// Whether a token has a place in the source that can be asked for.
    pub is_typed: fn(proc_macro2::Span) -> bool,
    pub columns: Columns,
}

/// What the column of a span counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Columns {
    Characters,
    Bytes,
}

impl SpanReader {
    /// A note for each of the list's parts.
    pub fn notes(self, list: &List) -> Vec<Note> {
        let is_typed = self.is_typed;
        let mut notes = vec![Note::default(); list.parts.len()];
        // Unit tests have no compiler to ask.
        if !proc_macro::is_available() || !is_typed(list.group.span()) {
            return notes;
        }
        let text = GroupText::new(list.group.span().unwrap(), self.columns);

        let read = |range: Range<usize>, after| {
            text.text.get(range).map(|gap| Gap::read(gap, after)).unwrap_or_default()
        };
        // The part whose trailing comment is still to be read, and where its gap starts.
        let (mut previous, mut gap_start) = (None::<usize>, 1);
        for (index, part) in
            list.parts.iter().enumerate().filter(|(_, part)| is_typed(part.start()))
        {
            let start = part.start().unwrap();
            let mut excerpt = Excerpt {
                file: start.file(),
                line: start.line(),
                column: start.column(),
                text: String::new(),
            };
            if let Some(Extent { outer, code }) = text.extent(part, &excerpt, is_typed) {
                let after = match previous {
                    None => After::Opening,
                    _ if list.group.delimiter() == Delimiter::Brace => After::Statement,
                    _ => After::Row,
                };
                let gap = read(gap_start..outer.start, after);
                if let Some(previous) = previous {
                    notes[previous].after.extend(gap.trailing);
                }
                notes[index].above = gap.leading;
                if outer.start < code.start {
                    let among_attributes = read(outer.start..code.start, After::Opening).leading;
                    notes[index]
                        .above
                        .extend(among_attributes.into_iter().filter(|line| *line != Line::Blank));
                }
                if code.end + 1 < outer.end {
                    notes[index].after = read(code.end..outer.end, After::Statement).trailing;
                }
                let end = if part.is_terminated() { outer.end } else { code.end };
                excerpt.text = at_margin(&text.text[code.start..end], excerpt.column);
                (previous, gap_start) = (Some(index), outer.end);
            } else {
                // Among a macro's arguments there is no source text, only tokens.
                excerpt.text = at_margin(&stream(part.code()).to_string(), 1);
            }
            notes[index].excerpt = Some(excerpt);
        }
        if let Some(previous) = previous {
            notes[previous]
                .after
                .extend(read(gap_start..text.text.len(), After::Statement).trailing);
        }
        notes
    }
}

/// The source of a block or a list, brackets included.
struct GroupText {
    /// The text is empty if a macro made the group.
    text: String,
    file: String,
    line: usize,
    column: usize,
    line_starts: Vec<usize>,
    /// Where each character starts. It is empty if a column is as good as a byte.
    character_starts: Vec<usize>,
}

impl GroupText {
    fn new(span: Span, columns: Columns) -> Self {
        let text =
            span.source_text().filter(|text| text.starts_with(['{', '[', '('])).unwrap_or_default();
        let line_starts =
            std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let mut character_starts = Vec::new();
        if columns == Columns::Characters && !text.is_ascii() {
            character_starts.extend(text.char_indices().map(|(at, _)| at));
        }
        Self {
            file: span.file(),
            line: span.line(),
            column: span.column(),
            line_starts,
            character_starts,
            text,
        }
    }

    fn offset(&self, line: usize, column: usize) -> Option<usize> {
        let line_start = *self.line_starts.get(line.checked_sub(self.line)?)?;
        let columns = column.checked_sub(if line == self.line { self.column } else { 1 })?;
        if self.character_starts.is_empty() {
            let offset = line_start + columns;
            return (offset < self.text.len() && self.text.is_char_boundary(offset))
                .then_some(offset);
        }
        let first_in_line = self.character_starts.binary_search(&line_start).ok()?;
        self.character_starts.get(first_in_line + columns).copied()
    }

    /// `None` for a part that a macro's caller wrote, outside this text.
    fn extent(
        &self,
        part: &Part,
        start: &Excerpt,
        is_typed: fn(proc_macro2::Span) -> bool,
    ) -> Option<Extent> {
        let offset = |span: Span| self.offset(span.line(), span.column());
        let end_of = |tokens: &[TokenTree]| {
            offset(tokens.iter().map(TokenTree::span).rfind(|&span| is_typed(span))?.unwrap().end())
        };
        let code_start =
            self.offset(start.line, start.column).filter(|_| start.file == self.file)?;
        let end = end_of(&part.tokens).filter(|&end| end >= code_start)?;
        // Asking rustc for a position is slow, so the usual ending is recognised in the text.
        let code_end = match part.terminator() {
            None => Some(end),
            Some(_) if self.text.as_bytes()[..end].ends_with(b");") => Some(end - 1),
            Some(_) => end_of(part.code()),
        };
        let first = part.prefix().first().map(TokenTree::span).filter(|&first| is_typed(first));
        let part_start = first.and_then(|first| offset(first.unwrap()));
        Some(Extent {
            outer: part_start.unwrap_or(code_start).min(code_start)..end,
            code: code_start..code_end.unwrap_or(end).clamp(code_start, end),
        })
    }
}
