//! Follows a test through the blocks and split loops of its function.

use crate::progress::{self, OtherScope};
use crate::selection::Selection;
use std::collections::VecDeque;
use std::panic::Location;

/// A block or a loop that the test is in. Its shared code may be running for a test outside it.
pub struct EnteredScope {
    selection: Selection,
    outer: OtherScope,
}

impl EnteredScope {
    fn new(selection: Selection) -> Self {
        Self {
            selection,
            outer: progress::update(|progress| progress.other_scope).unwrap_or_default(),
        }
    }

    fn move_to(&self, other_scope: OtherScope) {
        if self.selection.is_test() {
            progress::update(|progress| progress.other_scope = other_scope);
        }
    }

    /// Leaves the scope, and ends a case that a jump has left unfinished.
    pub fn leave(&self) {
        self.selection.end();
        self.move_to(self.outer);
    }
}

impl Selection {
    #[track_caller]
    pub fn enter_block(self, first: usize, count: usize) -> EnteredScope {
        let scope = EnteredScope::new(self);
        if !self.is_within(first, count) {
            scope.move_to(OtherScope { block: Some(Location::caller()), ..scope.outer });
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
            file_rows: None,
            was_own: false,
        }
    }
}

/// Counts the rows of a split loop.
pub struct Rows {
    pub scope: EnteredScope,
    first: usize,
    tests_in_row: usize,
    count: usize,
    depth: usize,
    /// The rows that are ignored or expected to panic.
    pub marked: Vec<usize>,
    next: usize,
    /// The rows to come, in a loop over files.
    file_rows: Option<VecDeque<usize>>,
    /// Whether the last row was the one that this test is for.
    was_own: bool,
}

impl Rows {
    /// The selection for the next row, in which tests are counted from that row's first.
    #[track_caller]
    pub fn next_row(&mut self) -> Selection {
        let row = self.file_rows.as_mut().and_then(VecDeque::pop_front).unwrap_or(self.next);
        self.next += 1;
        assert!(
            row < self.count,
            "this loop has more rows than the {} that ftest counted, and those have no test: \
             give its table a name that nothing else binds",
            self.count
        );
        let first = self.first + row * self.tests_in_row;
        let index = match self.scope.selection {
            Selection::One(index) => index - first.cast_signed(),
            Selection::Whole(outer_row) => {
                let depth = self.scope.outer.row.map_or(1, |(_, depth)| depth + 1);
                self.scope.leave();
                self.scope
                    .move_to(OtherScope { block: None, row: Some((outer_row + first, depth)) });
                return Selection::Whole(outer_row + first);
            }
            _ if self.marked.contains(&row) => return Selection::Nothing,
            selection => return selection,
        };
        if self.was_own || self.depth > 0 {
            self.scope.leave();
        }
        if self.was_own && self.file_rows.is_some() {
            progress::update(|progress| progress.added_files.pop_front());
        }
        self.was_own = Selection::One(index).is_within(0, self.tests_in_row);
        if self.was_own {
            progress::update(|progress| progress.rows_reached += 1);
        } else if self.depth > 0 {
            let row = progress::update(|progress| {
                let first_test_of_row = progress.index.wrapping_sub(index.cast_unsigned());
                (first_test_of_row, self.depth)
            });
            self.scope.move_to(OtherScope { block: None, row });
        }
        Selection::One(index)
    }

    /// The files that this test's loop goes through. `known` has those that were there at the build,
    /// in the order of their rows, and the last row is for all others.
    #[cfg(feature = "files")]
    #[track_caller]
    pub fn files(
        &mut self,
        built_in: Option<&str>,
        pattern: &str,
        known: &str,
    ) -> Vec<std::path::PathBuf> {
        let own = match self.scope.selection {
            one @ Selection::One(index)
                if one.is_within(self.first, self.tests_in_row * self.count) =>
            {
                Some((index.cast_unsigned() - self.first) / self.tests_in_row)
            }
            _ => None,
        };
        let rows = crate::files::rows(built_in, pattern, known, own.filter(|_| self.depth == 0));
        if let Some(own) = own {
            let own_files =
                || rows.iter().filter(|(row, _)| *row == own).map(|(_, path)| path.clone());
            progress::update(|progress| {
                progress.lacks_file = own_files().next().is_none();
                progress.added_files = own_files().filter(|_| own + 1 == self.count).collect();
            });
        }
        for (row, path) in &rows {
            if own == Some(*row) || !matches!(self.scope.selection, Selection::One(_)) {
                crate::files::assert_is_no_broken_link(path);
            }
        }
        let (file_rows, paths) = rows.into_iter().unzip();
        self.file_rows = Some(file_rows);
        paths
    }
}
