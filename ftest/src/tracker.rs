//! Where in a case a test is. Generated code keeps that in plain fields, which are cheap to set, and
//! they reach the thread's [`Progress`](progress::Progress) when they are dropped.

use crate::probe::{Probe, Render};
use crate::progress::{
    self, CurrentRow, Expected, FailedRow, FailedRun, PASSED, Panic, Reported, catch, message,
};
use crate::report::{self, Remark};
use crate::selection::Selection;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::panic::resume_unwind;

const MOST_FAILURES: usize = 10;
/// Keeping the `Debug` text of every row would make a long loop slow.
const WRITTEN_ROWS: usize = 1000;

pub struct Tracker {
    /// Whether the case's calls run.
    pub is_on: bool,
    pub statement: usize,
    is_reported: bool,
    /// How many rows each loop has had so far.
    rows: BTreeMap<usize, usize>,
}

impl Selection {
    pub fn tracker(self, is_on: bool) -> Tracker {
        Tracker {
            is_on,
            statement: usize::MAX,
            is_reported: is_on && self.is_test(),
            rows: BTreeMap::new(),
        }
    }
}

/// This is dropped before the variables of its block, so a panic in their `Drop` blames no statement.
pub struct Guard<'t> {
    pub tracker: &'t mut Tracker,
}

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.tracker.statement |= PASSED;
        }
    }
}

impl Tracker {
    pub fn guard(&mut self) -> Guard<'_> {
        Guard { tracker: self }
    }

    pub fn start_loop(&self, id: usize, statements: RangeInclusive<usize>) -> RunTimeLoop {
        let is_reported = self.is_reported;
        let watched = if is_reported {
            WRITTEN_ROWS.saturating_sub(*self.rows.get(&id).unwrap_or(&0))
        } else {
            0
        };
        RunTimeLoop {
            row: CurrentRow { id, statements, number: 0, watched, text: None, is_last: false },
            is_watched: watched > 0,
            is_reported,
            has_failed: false,
        }
    }

    /// Ends a loop. If a row has failed this unwinds, since the code below the loop must not run.
    pub fn end_loop(&mut self, mut ended: RunTimeLoop) {
        ended.is_reported = false;
        *self.rows.entry(ended.row.id).or_default() += ended.row.number;
        if ended.has_failed {
            resume_unwind(Box::new(Reported));
        }
    }
}

impl Drop for Tracker {
    fn drop(&mut self) {
        if self.is_reported {
            progress::update(|progress| {
                progress.position.statement = Some(self.statement);
                for (&id, _) in self.rows.iter().filter(|(_, rows)| **rows == 0) {
                    report::no_rows(progress, id);
                }
            });
        }
    }
}

/// Counts the rows of a loop that is not split.
pub struct RunTimeLoop {
    pub row: CurrentRow,
    /// Whether the next row's `Debug` text is kept.
    pub is_watched: bool,
    is_reported: bool,
    has_failed: bool,
}

impl RunTimeLoop {
    pub fn write<T, A: Render<T>>(&mut self, row: &T, _: &Probe<T, A>) {
        self.row.text = A::render(row);
        self.is_watched = self.row.number < self.row.watched;
    }

    /// Reports a panic at `statement`, and returns if the loop may go on. `outer` are the loops round it,
    /// innermost first.
    pub fn fail(&mut self, panic: Panic, statement: usize, outer: &[&Self]) {
        let may_go_on = progress::update(|progress| {
            progress.expected == Expected::Pass && progress.failed_rows.len() < MOST_FAILURES
        });
        // An iterator that has panicked cannot be asked for more.
        if !self.is_reported || statement == self.row.id || may_go_on != Some(true) {
            resume_unwind(panic);
        }
        self.has_failed = true;
        if panic.is::<Reported>() {
            return;
        }
        let failures = progress::update(|progress| {
            progress.position.statement = Some(statement);
            [&*self].iter().chain(outer).for_each(|each| progress.note_row(&each.row));
            report::print(progress, Remark::Panicked(message(&panic)));
            progress.position = Default::default();
            progress.failed_rows.push(FailedRow { panic, statement });
            progress.failed_rows.len()
        });
        if failures == Some(MOST_FAILURES) {
            eprintln!("\nstopped after {MOST_FAILURES} failing rows");
            resume_unwind(Box::new(Reported));
        }
    }
}

impl Drop for RunTimeLoop {
    fn drop(&mut self) {
        if self.is_reported {
            self.row.is_last = true;
            progress::update(|progress| progress.note_row(&self.row));
        }
    }
}

/// Does the work of [`crate::run`], and notes its name for the report.
pub fn run<R>(name: &str, case: impl FnOnce() -> R) -> R {
    let value = catch(case).unwrap_or_else(|panic| {
        let run = FailedRun { name: name.into(), message: message(&panic).into() };
        progress::update(|progress| progress.position.runs.push(run));
        resume_unwind(panic)
    });
    if size_of::<R>() > 0 {
        progress::update(|progress| progress.position.last_run = Some(name.into()));
    }
    value
}
