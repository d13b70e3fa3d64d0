//! How far this thread's test has come. A thread-local carries it between the test and the
//! user's function, so the function's signature stays as it was written.

use crate::listing::{Listing, Test};
use std::any::Any;
use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, Location, catch_unwind};
use std::path::PathBuf;

pub type Panic = Box<dyn Any + Send>;

/// What a loop unwinds with, once it has reported its failing rows.
pub struct Reported;

/// How the test should end. A text is what `#[should_panic]` expects, and is empty if any panic
/// will do.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Expected {
    #[default]
    Pass,
    PanicInCase(&'static str),
    /// The function has one case, so a panic anywhere in it counts, as in the plain test.
    PanicAnywhere(&'static str),
    /// Only some of rstest's `#[case]`s should panic, and only the harness knows which is running.
    Unknown,
    /// The function is one test, which leaves out the cases of the tests with these numbers.
    Whole(&'static [usize]),
}

#[derive(Clone, Copy, Default, PartialEq)]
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
    /// The number of the test. In a function that runs whole, it moves from case to case.
    pub index: usize,
    pub expected: Expected,
    pub listing: Listing,
    /// The path of the function's module, and the name of its tests'.
    pub module: [&'static str; 2],
    pub phase: Phase,
    pub other_scope: OtherScope,
    pub position: Position,
    /// The text of the error that the function returned. It is noted only where a panic aborts.
    pub error: Option<String>,
    /// How many of the split loops round its case have come to the test's own row.
    pub rows_reached: usize,
    pub failed_rows: Vec<FailedRow>,
    /// How many files a test in a loop over files has: none if its own is gone, and any number if it
    /// is for those added since the build.
    pub own_files: Option<usize>,
    /// The test that shared code last got from `current_case`.
    pub seen_by_shared_code: Option<usize>,
}

/// This bit is set in a statement's id once its block has ended without a panic.
pub const PASSED: usize = 1 << (usize::BITS - 1);

/// Where a test is in shared code, or where it was in its case when it left that or a row failed.
#[derive(Default)]
pub struct Position {
    /// The id of the statement that started last.
    pub statement: Option<usize>,
    /// The rows in which loops were left before their end, innermost first.
    pub loop_rows: Vec<CurrentRow>,
    /// The `ftest::run`s that a panic left, innermost first.
    pub runs: Vec<FailedRun>,
    /// The last `ftest::run` that returned a value, which may have been an error.
    pub last_run: Option<String>,
}

/// A row that a loop has gone on after.
pub struct FailedRow {
    pub panic: Panic,
    pub statement: usize,
}

pub struct FailedRun {
    pub name: String,
    /// The panic's message tells it from one that the test caught earlier.
    pub message: String,
}

/// The row that a loop is in.
#[derive(Clone)]
pub struct CurrentRow {
    /// The id of the loop itself.
    pub id: usize,
    /// The ids of the statements in its body.
    pub statements: RangeInclusive<usize>,
    /// Rows are counted from 1.
    pub number: usize,
    /// The `Debug` text is kept for the rows up to this number.
    pub watched: usize,
    /// The last `Debug` text that was kept.
    pub text: Option<String>,
    /// Whether the loop was left in this row.
    pub is_last: bool,
}

/// The block and the row whose shared code is running, where they are not the test's own. A function
/// that runs whole has no row of its own.
#[derive(Clone, Default)]
pub struct OtherScope {
    pub block: Option<&'static Location<'static>>,
    /// A test of the row, and how many loops deep the row is.
    pub row: Option<(usize, usize)>,
    /// The files that the loops round the running code are at, whether or not they are the test's own.
    pub files: Vec<PathBuf>,
}

thread_local! {
    static CURRENT: RefCell<Option<Progress>> = const { RefCell::new(None) };
}

impl Progress {
    pub fn new(index: usize, expected: Expected) -> Self {
        Self { index, expected, ..Self::default() }
    }

    pub fn test(&self) -> Option<Test> {
        self.listing.test(self.index)
    }

    /// Gives the test to the user's code, and notes if that is shared.
    pub fn current_test(&mut self) -> Option<Test> {
        if self.phase != Phase::InCase {
            self.seen_by_shared_code = Some(self.index);
        }
        self.test()
    }

    pub fn start(&mut self, phase: Phase) {
        self.phase = phase;
        self.position = Position::default();
    }

    /// Notes the row that a loop was left in. It replaces an earlier one that a jump has left
    /// behind.
    pub fn note_row(&mut self, row: &CurrentRow) {
        self.position.loop_rows.retain(|old| old.id != row.id);
        self.position.loop_rows.push(row.clone());
    }
}

/// Gives `None` outside a generated test. `change` must run none of the user's code.
pub fn update<R>(change: impl FnOnce(&mut Progress) -> R) -> Option<R> {
    CURRENT.try_with(|current| current.borrow_mut().as_mut().map(change)).ok()?
}

pub fn replace(progress: Option<Progress>) -> Option<Progress> {
    CURRENT.replace(progress)
}

pub fn catch<R>(work: impl FnOnce() -> R) -> Result<R, Panic> {
    catch_unwind(AssertUnwindSafe(work))
}

pub fn message(panic: &Panic) -> &str {
    let formatted = panic.downcast_ref().map(String::as_str);
    formatted.or(panic.downcast_ref().copied()).unwrap_or_default()
}
