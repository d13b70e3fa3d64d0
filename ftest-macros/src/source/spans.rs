//! Reads notes from spans that have text and positions, as rustc's do.

use super::gap::{self, After, Extent, Gap};
use super::host::{Host, is_made_up};
use super::{Excerpt, Note};
use crate::input::Input;
use crate::syntax::statement::Statement;
use crate::token::Token;
use proc_macro::Span;
use std::ops::Range;
use std::rc::Rc;

const EXCERPT_LINES: usize = 6;
const EXCERPT_LINE_BYTES: usize = 200;

/// The part without made-up tokens at its end; `None` if it starts with one.
fn as_typed<'a>(input: &Input, part: &Statement<'a>) -> Option<Statement<'a>> {
    let is_typed = |token: &Token| !is_made_up(input.span(token.id));
    let trim = |tokens: &'a [Token]| Some(&tokens[..=tokens.iter().rposition(is_typed)?]);
    Some(Statement { tokens: trim(part.tokens)?, code: trim(part.code)?, ..*part })
        .filter(|part| is_typed(part.start()))
}

pub fn notes(input: &Input, host: Host, group: &Token, parts: &[Statement]) -> Vec<Note> {
    if host == Host::Editor && is_made_up(input.span(group.id)) {
        return Vec::new();
    }
    let text = GroupText::new(input.span(group.id).unwrap());
    let mut notes: Vec<Note> = Vec::with_capacity(parts.len());
    // The part whose trailing comment is still to be read, and where its gap starts.
    let mut previous: Option<usize> = None;
    let mut gap_start = 1;
    let read_gap = |notes: &mut Vec<Note>, previous: Option<usize>, range: Range<usize>| {
        let after = previous.map_or(After::Opening, |_| After::part_of(group));
        let gap = text.text.get(range).map(|gap| Gap::read(gap, after)).unwrap_or_default();
        if let Some(previous) = previous {
            notes[previous].after.extend(gap.trailing);
        }
        gap.leading
    };
    for part in parts {
        let Some(part) = &(if host == Host::Editor { as_typed(input, part) } else { Some(*part) })
        else {
            notes.push(Note::default());
            continue;
        };
        let start = input.span(part.start().id).unwrap();
        let mut excerpt = Excerpt {
            file: start.file(),
            line: start.line(),
            column: start.column(),
            text: String::new(),
        };
        let mut note = Note::default();
        if let Some(extent) = text.extent(input, part, &excerpt) {
            let above = read_gap(&mut notes, previous, gap_start..extent.whole.start);
            note = gap::note(&text.text, &extent, above, Vec::new());
            let end = if group.is_braces() { extent.whole.end } else { extent.code.end };
            excerpt.text = first_lines(&text.text[extent.code.start..end], excerpt.column);
            (previous, gap_start) = (Some(notes.len()), extent.whole.end);
        }
        note.excerpt = Some(Rc::new(excerpt));
        notes.push(note);
    }
    if let (Some(previous), Some(gap)) = (previous, text.text.get(gap_start..)) {
        notes[previous].after.extend(Gap::read(gap, After::Statement).trailing);
    }
    notes
}

/// The source of a block or a list, brackets included.
struct GroupText {
    /// Empty if a macro made the group.
    text: String,
    file: String,
    line: usize,
    column: usize,
    line_starts: Vec<usize>,
    is_ascii: bool,
}

impl GroupText {
    fn new(span: Span) -> Self {
        let text =
            span.source_text().filter(|text| text.starts_with(['{', '[', '('])).unwrap_or_default();
        let line_starts =
            std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self {
            file: span.file(),
            line: span.line(),
            column: span.column(),
            line_starts,
            is_ascii: text.is_ascii(),
            text,
        }
    }

    fn offset(&self, line: usize, column: usize) -> Option<usize> {
        let line_start = *self.line_starts.get(line.checked_sub(self.line)?)?;
        let characters = column.checked_sub(if line == self.line { self.column } else { 1 })?;
        let bytes = if self.is_ascii {
            characters
        } else {
            self.text[line_start..].char_indices().nth(characters)?.0
        };
        (line_start + bytes < self.text.len()).then_some(line_start + bytes)
    }

    /// `None` for a part that a macro's caller wrote, outside this text.
    fn extent(&self, input: &Input, part: &Statement, start: &Excerpt) -> Option<Extent> {
        let offset = |span: Span| self.offset(span.line(), span.column());
        let end_of = |token: &Token| offset(input.originals(token).last()?.span().unwrap().end());
        let code_start =
            self.offset(start.line, start.column).filter(|_| start.file == self.file)?;
        let end = end_of(part.end()).filter(|&end| end >= code_start)?;
        let is_tight = self.text.as_bytes()[..end].ends_with(b");") || !part.is_terminated();
        let code_end = if is_tight {
            Some(end - usize::from(part.is_terminated()))
        } else {
            part.code.last().and_then(end_of)
        };
        let whole_start =
            part.attributes.first().and_then(|hash| offset(input.span(hash.id).unwrap()));
        Some(Extent {
            whole: whole_start.unwrap_or(code_start).min(code_start)..end,
            code: code_start..code_end.unwrap_or(end).clamp(code_start, end),
        })
    }
}

/// The first lines of code that starts at `column`, moved to the left margin.
fn first_lines(code: &str, column: usize) -> String {
    if code.len() <= EXCERPT_LINE_BYTES && !code.as_bytes().contains(&b'\n') {
        return code.to_owned();
    }
    let mut lines = code.lines();
    let mut kept: Vec<String> = Vec::new();
    for line in lines.by_ref().take(EXCERPT_LINES) {
        let line = &line[line
            .bytes()
            .take(column.saturating_sub(1))
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .count()..];
        let cut = line.char_indices().map(|(at, _)| at).find(|&at| at >= EXCERPT_LINE_BYTES);
        kept.push(cut.map_or_else(|| line.to_owned(), |cut| format!("{} ...", &line[..cut])));
    }
    kept.extend(lines.next().map(|_| "...".to_owned()));
    kept.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_is_moved_left_and_cut() {
        assert_eq!(first_lines("f(\n        1,\n    );", 5), "f(\n    1,\n);");
        assert_eq!(first_lines(&"a\n".repeat(9), 1), "a\na\na\na\na\na\n...");
        assert_eq!(first_lines(&"é".repeat(101), 1), "é".repeat(100) + " ...");
    }
}
