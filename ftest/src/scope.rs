//! Follows a test through the blocks and split loops of its function.

use crate::progress::{self, OtherScope};
use crate::selection::Selection;
use std::collections::VecDeque;
use std::panic::Location;
use std::path::PathBuf;

/// A block or a loop that the test is in. Its shared code may be running for a test outside it.
pub struct EnteredScope {
    pub(crate) selection: Selection,
    outer: OtherScope,
}

impl EnteredScope {
    fn new(selection: Selection) -> Self {
        Self {
            selection,
            outer: progress::update(|progress| progress.other_scope.clone()).unwrap_or_default(),
        }
    }

    fn move_to(&self, other_scope: OtherScope) {
        self.selection.note(|progress| progress.other_scope = other_scope);
    }

    /// Leaves the scope, and ends a case that a jump has left unfinished.
    pub fn leave(&self) {
        self.selection.end();
        self.move_to(self.outer.clone());
    }
}

impl Selection {
    #[track_caller]
    pub fn enter_block(self, first: usize, count: usize) -> EnteredScope {
        let scope = EnteredScope::new(self);
        if !self.is_within(first, count) {
            scope.move_to(OtherScope { block: Some(Location::caller()), ..scope.outer.clone() });
        }
        scope
    }

    /// `depth` is how many loops deep this one is, if its shared code runs for all tests, or else 0.
    pub fn rows(self, first: usize, tests_in_row: usize, count: usize, depth: usize) -> Rows {
        Rows {
            scope: EnteredScope::new(self),
            first,
            tests_in_row,
            count,
            depth,
            marked: Vec::new(),
            next: 0,
            files: VecDeque::new(),
            was_entered: false,
        }
    }
}

/// Counts the rows of a split loop.
pub struct Rows {
    pub scope: EnteredScope,
    first: usize,
    tests_in_row: usize,
    count: usize,
    pub(crate) depth: usize,
    /// The rows that are ignored or expected to panic.
    pub marked: Vec<usize>,
    next: usize,
    /// In a loop over files, the rows to come, each with its path as a report shows it.
    pub(crate) files: VecDeque<(usize, PathBuf)>,
    /// Whether any code of the last row ran for this test.
    was_entered: bool,
}

impl Rows {
    /// The selection for the next row, in which tests are counted from that row's first.
    #[track_caller]
    pub fn next_row(&mut self) -> Selection {
        let (row, file) = self.files.pop_front().unzip();
        let row = row.unwrap_or(self.next);
        self.next += 1;
        assert!(
            row < self.count,
            "this loop has more rows than the {} that ftest counted, and those have no test: \
             give its table a name that nothing else binds",
            self.count
        );
        let first = self.first + row * self.tests_in_row;
        let selection = match self.scope.selection {
            Selection::One(index) => Selection::One(index - first.cast_signed()),
            Selection::Whole(outer_row) => Selection::Whole(outer_row + first),
            _ if self.marked.contains(&row) => return Selection::Nothing,
            selection => return selection,
        };
        let is_own = self.own_row() == Some(row);
        let is_entered = is_own || self.depth > 0 || matches!(selection, Selection::Whole(_));
        // A test passes all the other rows of a long table, so that must be quick.
        if std::mem::replace(&mut self.was_entered, is_entered) {
            self.scope.leave();
        }
        if is_entered {
            progress::update(|progress| {
                let scope = &mut progress.other_scope;
                scope.files.extend(file);
                progress.rows_reached += usize::from(is_own);
                let row = match selection {
                    Selection::Whole(first) => (first, scope.row.map_or(1, |(_, depth)| depth + 1)),
                    Selection::One(index) if !is_own => {
                        (progress.index.wrapping_sub(index.cast_unsigned()), self.depth)
                    }
                    _ => return,
                };
                (scope.block, scope.row) = (None, Some(row));
            });
        }
        selection
    }

    /// The row that the test is for, if it is for one of these.
    pub(crate) fn own_row(&self) -> Option<usize> {
        let Selection::One(index) = self.scope.selection else { return None };
        let row = usize::try_from(index).ok()?.checked_sub(self.first)? / self.tests_in_row;
        (row < self.count).then_some(row)
    }
}
