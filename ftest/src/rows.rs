//! Follows a test through the blocks and split loops of its function.

use crate::progress::{self, Elsewhere};
use crate::selection::Selection;
use std::collections::VecDeque;
use std::panic::Location;

/// A stay in a block or a loop, whose shared code may run for a test of another.
pub struct Visit {
    selection: Selection,
    outer: Elsewhere,
}

impl Visit {
    fn new(selection: Selection) -> Self {
        Self {
            selection,
            outer: progress::update(|progress| progress.elsewhere).unwrap_or_default(),
        }
    }

    fn move_to(&self, elsewhere: Elsewhere) {
        if self.selection.is_one() {
            progress::update(|progress| progress.elsewhere = elsewhere);
        }
    }

    /// Also ends a case that a jump has left.
    pub fn leave(&self) {
        self.selection.end();
        self.move_to(self.outer);
    }
}

impl Selection {
    #[track_caller]
    pub fn visit(self, first: isize, count: isize) -> Visit {
        let visit = Visit::new(self);
        if !self.is_within(first, count) {
            visit.move_to(Elsewhere { block: Some(Location::caller()), ..visit.outer });
        }
        visit
    }

    pub fn rows(self, first: isize, tests_in_row: isize, count: usize) -> Rows {
        Rows {
            visit: Visit::new(self),
            first,
            tests_in_row,
            count,
            next: 0,
            order: VecDeque::new(),
            depth: None,
            marked: Vec::new(),
            was_own: false,
            is_over_files: false,
        }
    }
}

/// Counts the turns of a split loop.
pub struct Rows {
    visit: Visit,
    first: isize,
    tests_in_row: isize,
    count: usize,
    next: usize,
    /// The rows to come, in a loop over files.
    order: VecDeque<usize>,
    /// How many loops deep it is, if its shared code runs for all tests.
    depth: Option<usize>,
    marked: Vec<usize>,
    was_own: bool,
    is_over_files: bool,
}

impl Rows {
    #[must_use]
    pub fn carried(self, depth: usize) -> Self {
        Self { depth: Some(depth), ..self }
    }

    /// For a row that may be ignored or expected to panic.
    #[must_use]
    pub fn marked(mut self, row: usize, is_marked: bool) -> Self {
        self.marked.extend(is_marked.then_some(row));
        self
    }

    #[track_caller]
    pub fn next_row(&mut self) -> Selection {
        let row = if self.is_over_files {
            self.order.pop_front().unwrap_or(self.count)
        } else {
            self.next
        };
        self.next += 1;
        assert!(
            row < self.count,
            "this loop has more rows than the {} that ftest counted, and those have no test: give its table a name that nothing else binds",
            self.count
        );
        let index = match self.visit.selection {
            Selection::One(index) => index - self.first - row.cast_signed() * self.tests_in_row,
            _ if self.marked.contains(&row) => return Selection::Nothing,
            selection => return selection,
        };
        let is_own = 0 <= index && index < self.tests_in_row;
        if self.was_own || self.depth.is_some() {
            self.visit.leave();
        }
        if self.was_own && self.is_over_files {
            progress::update(|progress| progress.added_files.pop_front());
        }
        self.was_own = is_own;
        if let Some(depth) = self.depth.filter(|_| !is_own) {
            let test =
                progress::update(|progress| progress.index.wrapping_sub(index.cast_unsigned()));
            self.visit.move_to(Elsewhere { block: None, row: test.map(|test| (test, depth)) });
        }
        Selection::One(index)
    }

    pub fn leave(&self) {
        self.visit.leave();
    }
}

#[cfg(feature = "files")]
impl Rows {
    /// The files that this test's loop goes through. `known` has those that were there at the build,
    /// in the order of their rows, and the last row is for all others.
    #[track_caller]
    pub fn files(
        &mut self,
        built_in: Option<&str>,
        pattern: &str,
        known: &str,
    ) -> Vec<std::path::PathBuf> {
        let own = match self.visit.selection {
            Selection::One(index)
                if self
                    .visit
                    .selection
                    .is_within(self.first, self.tests_in_row * self.count.cast_signed()) =>
            {
                Some(((index - self.first) / self.tests_in_row).cast_unsigned())
            }
            _ => None,
        };
        let rows =
            crate::files::rows(built_in, pattern, known, own.filter(|_| self.depth.is_none()));
        let own_files =
            rows.iter().filter(|(row, _)| Some(*row) == own).map(|(_, path)| path.clone());
        let own_files: VecDeque<_> = own_files.collect();
        if let Some(own) = own {
            progress::update(|progress| {
                progress.lacks_file = own_files.is_empty();
                progress.added_files =
                    if own + 1 == self.count { own_files } else { VecDeque::new() };
            });
        }
        let (order, paths) = rows.into_iter().unzip();
        (self.order, self.is_over_files) = (order, true);
        paths
    }
}
