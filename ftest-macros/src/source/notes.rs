//! The comments, the place and the text of every statement and row that a test is made from.

use super::{Columns, SpanReader};
use crate::syntax::List;
use crate::tree::{Body, Id, Split, Table, Tree};
use std::ops::Index;
use std::sync::LazyLock;

/// What the source says about one statement or row, beyond its tokens.
#[derive(Clone, Default)]
pub struct Note {
    /// The lines between this statement and the one before.
    pub above: Vec<Line>,
    /// The comments after it on the line where it ends.
    pub after: Vec<String>,
    pub excerpt: Option<Excerpt>,
}

#[derive(Clone, PartialEq)]
pub enum Line {
    Blank,
    /// The text is without its `//`, or its `/*` and `*/`.
    Comment(String),
}

/// Where code starts, and as much of it as a report shows.
#[derive(Clone, Default, PartialEq)]
pub struct Excerpt {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub text: String,
}

/// Gives a note for each part of a list.
pub type Reader<'r> = &'r dyn Fn(&List) -> Vec<Note>;

pub struct Notes(Vec<Note>);

impl Index<Id> for Notes {
    type Output = Note;

    fn index(&self, id: Id) -> &Note {
        &self.0[id]
    }
}

impl Notes {
    pub fn from_compiler(tree: &Tree) -> Self {
        let reader = SpanReader { is_typed: |_| true, columns: Columns::Characters };
        Self::read(tree, &|list| reader.notes(list))
    }

    pub fn read(tree: &Tree, reader: Reader) -> Self {
        let mut notes = Self(Vec::new());
        notes.0.resize_with(tree.id_count, Note::default);
        notes.read_body(&tree.code, reader);
        notes
    }

    /// It is empty where the source is not known.
    pub fn excerpt(&self, id: Id) -> &Excerpt {
        static UNKNOWN: LazyLock<Excerpt> = LazyLock::new(Excerpt::default);
        self[id].excerpt.as_ref().unwrap_or(&UNKNOWN)
    }

    pub fn text(&self, id: Id) -> &str {
        &self.excerpt(id).text
    }

    fn read_body(&mut self, body: &Body, reader: Reader) {
        self.store(body.first_id, reader(body.list));
        for statement in body.statements.iter().filter(|statement| !statement.is_shared()) {
            statement.tracked_bodies().for_each(|inner| self.read_body(inner, reader));
            if let Some(Split { rows: Some(Table::List { rows, first_id, .. }), .. }) =
                statement.split()
            {
                self.store(*first_id, reader(rows));
            }
        }
    }

    fn store(&mut self, first_id: Id, notes: Vec<Note>) {
        self.0.splice(first_id..first_id + notes.len(), notes);
    }
}
