//! What tokens do not say: comments, blank lines, and where code stands. Only this step looks at
//! the locations of spans or at the disk.

mod align;
mod disk;
mod gap;
mod host;
mod lex;
mod package;
mod pair;
mod saved;
mod spans;

pub use host::{Host, edges};

use crate::input::Input;
use crate::syntax::function::Function;
use crate::syntax::statement::Statement;
use crate::token::Token;
use std::rc::Rc;

/// What stands round one statement or row.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Note {
    /// The lines between it and the one before.
    pub above: Vec<Line>,
    /// The comments after it on the line where it ends.
    pub after: Vec<String>,
    pub excerpt: Option<Rc<Excerpt>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    Blank,
    /// Without its `//`, or its `/*` and `*/`.
    Comment(String),
}

/// Where code starts, and its first lines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    pub file: String,
    pub line: usize,
    pub column: usize,
    /// Empty if the source is out of sight.
    pub text: String,
}

/// Who wrote the function's body, as far as its spans show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Author {
    User,
    Macro,
}

pub struct Source<'a> {
    input: &'a Input,
    origin: Origin,
}

enum Origin {
    Spans(Host),
    /// The notes of each block and list, by its id.
    Disk(Vec<Vec<Note>>),
}

impl<'a> Source<'a> {
    pub fn open(input: &'a Input, host: Host, function: &Function) -> Self {
        let origin = match host::have_text() {
            true => Origin::Spans(host),
            false => Origin::Disk(align::best(
                function,
                &disk::candidates(function.name.text()),
                &|id| host::place(input.span(id)),
            )),
        };
        Self { input, origin }
    }

    /// A source whose disk holds one file.
    #[cfg(test)]
    pub fn from_text(input: &'a Input, function: &Function, text: &str) -> Self {
        Self {
            input,
            origin: Origin::Disk(align::best(
                function,
                &[disk::Candidate::from_text(text)],
                &|_| None,
            )),
        }
    }

    /// A note for each of `parts`, which are all the statements or elements of `group`.
    pub fn notes(&self, group: &Token, parts: &[Statement]) -> Vec<Note> {
        let mut notes = match &self.origin {
            Origin::Spans(host) => spans::notes(self.input, *host, group, parts),
            Origin::Disk(notes) => notes.get(group.id).cloned().unwrap_or_default(),
        };
        notes.resize_with(parts.len(), Note::default);
        notes
    }

    /// Tokens that a macro made all have that macro's span.
    fn are_generated(&self, first: &Token, second: &Token) -> bool {
        host::are_same(self.input.span(first.id), self.input.span(second.id))
    }

    /// Whether another attribute added the `fn` with this keyword and name to the user's function.
    pub fn is_injected(&self, function: &Function, keyword: &Token, name: &Token) -> bool {
        self.are_generated(keyword, name)
            && !self.are_generated(function.keyword, function.parentheses)
    }

    pub fn author(&self, function: &Function) -> Author {
        match function.body.inner() {
            [first, second, ..] if !first.is("#") && self.are_generated(first, second) => {
                Author::Macro
            }
            _ => Author::User,
        }
    }
}
