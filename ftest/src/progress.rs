//! How far this thread's test has come. A thread-local carries it between the test and the
//! user's function, so the function's signature stays as it was written.

use crate::Case;
use crate::tracker::Turn;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::panic::Location;
use std::path::PathBuf;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Phase {
    /// The function has not been entered yet.
    #[default]
    Pending,
    BeforeCase,
    InCase,
    AfterCase,
}

#[derive(Default)]
pub struct Progress {
    pub index: usize,
    pub listing: &'static str,
    pub phase: Phase,
    pub attempt: Attempt,
    pub elsewhere: Elsewhere,
    /// The statement inside the case that was running when the case was left.
    pub step: Option<usize>,
    /// The rows of the loops that were left before their end, innermost first.
    pub turns: Vec<Turn>,
    /// The names of the `ftest::run`s that a panic left, innermost first.
    pub runs: Vec<String>,
    /// The last `ftest::run` that returned a value, which may have been an error.
    pub last_run: Option<String>,
    /// Whether the test is for a file that is gone, or for added files when there are none.
    pub lacks_file: bool,
    /// The files added since the build that this test has still to finish.
    pub added_files: VecDeque<PathBuf>,
}

/// One run of the function. After a row has failed there are more, for the rows after it.
#[derive(Clone, Default)]
pub struct Attempt {
    /// The loops to go on in, outermost first, each with the number of rows to skip.
    pub skips: Vec<(usize, usize)>,
    /// How many more rows are written down, in case they fail.
    pub texts_left: usize,
}

/// The block and the row whose shared code is running, where they are not the test's own.
#[derive(Clone, Copy, Default)]
pub struct Elsewhere {
    pub block: Option<&'static Location<'static>>,
    /// A test of the row, and how many loops deep the row is.
    pub row: Option<(usize, usize)>,
}

thread_local! {
    static CURRENT: RefCell<Option<Progress>> = const { RefCell::new(None) };
}

impl Progress {
    pub fn case(&self) -> Option<Case> {
        Case::look_up(self.listing, self.index)
    }

    pub fn begin_case(&mut self) {
        self.phase = Phase::InCase;
    }

    pub fn end_case(&mut self) {
        if self.phase == Phase::InCase {
            (self.phase, self.step, self.last_run) = (Phase::AfterCase, None, None);
            self.turns.clear();
            self.runs.clear();
        }
    }
}

/// `None` outside a test of ours. `change` must run none of the user's code.
pub fn update<R>(change: impl FnOnce(&mut Progress) -> R) -> Option<R> {
    CURRENT.try_with(|current| current.borrow_mut().as_mut().map(change)).ok()?
}

pub fn replace(progress: Option<Progress>) -> Option<Progress> {
    CURRENT.replace(progress)
}
