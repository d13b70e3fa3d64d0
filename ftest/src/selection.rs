//! The questions that a function's gates ask: which of its cases are to run?

use crate::listing::Listing;
use crate::outcome::Outcome;
use crate::progress::{self, Expected, PASSED, Phase, Progress};

#[derive(Clone, Copy)]
pub enum Selection {
    /// Other code called the function, so all its cases run.
    All,
    /// One test, counted from the start of the function or of the present row.
    One(isize),
    /// The function is one test. Its tests are counted from this one, the first of the present row.
    Whole(usize),
    /// Other code called the function, and this row is left out because it is ignored or should
    /// panic.
    Nothing,
}

/// Takes the selection that a test left, so that any function called later runs all its cases.
/// A test past the last case stands for a function whose cases are all compiled out.
pub fn enter(
    parent: &'static str,
    module: &'static str,
    listing: &'static str,
    tests: usize,
) -> Selection {
    let selection = progress::update(|progress| {
        if progress.phase != Phase::Pending {
            return Selection::All;
        }
        progress.module = [parent, module];
        progress.listing = Listing(listing);
        progress.phase = Phase::BeforeCase;
        match progress.expected {
            Expected::Whole(_) => Selection::Whole(0),
            _ if progress.index < tests => Selection::One(progress.index.cast_signed()),
            _ => Selection::All,
        }
    });
    selection.unwrap_or(Selection::All)
}

/// Enters a function in which only the cases can fail, and starts them.
pub fn enter_cases(
    parent: &'static str,
    module: &'static str,
    listing: &'static str,
    tests: usize,
) -> Switches {
    enter(parent, module, listing, tests).begin(0, tests)
}

macro_rules! switches {
    ($($position:literal $bool:ty)*) => {
        /// Whether each of up to 32 adjacent cases runs. A field is the cheapest gate to compile.
        pub struct Switches($(pub $bool),*);

        impl Switches {
            /// Each bit stands for one case.
            fn new(bits: u32) -> Self {
                Self($(bits & (1 << $position) != 0),*)
            }
        }
    };
}

switches! {
    0 bool 1 bool 2 bool 3 bool 4 bool 5 bool 6 bool 7 bool
    8 bool 9 bool 10 bool 11 bool 12 bool 13 bool 14 bool 15 bool
    16 bool 17 bool 18 bool 19 bool 20 bool 21 bool 22 bool 23 bool
    24 bool 25 bool 26 bool 27 bool 28 bool 29 bool 30 bool 31 bool
}

impl Selection {
    pub fn is_within(self, first: usize, count: usize) -> bool {
        match self {
            Self::All => true,
            Self::Nothing => false,
            Self::One(index) => !self.is_before(first) && index.cast_unsigned() < first + count,
            Self::Whole(row) => first_to_run(row + first, count).is_some(),
        }
    }

    /// In a function that runs whole, makes the first of these cases that it runs the current one.
    pub fn move_to(self, first: usize, count: usize) {
        if let Self::Whole(row) = self
            && let Some(test) = first_to_run(row + first, count)
        {
            progress::update(|progress| progress.index = test);
        }
    }

    /// Ends some adjacent cases, and says whether the test's own is behind it, so that the function may return.
    pub fn stops_before(self, next_test: usize) -> bool {
        self.end();
        self.is_before(next_test)
    }

    fn is_before(self, first: usize) -> bool {
        matches!(self, Self::One(index) if index < first.cast_signed())
    }

    /// Whether the function's own test called it, and so reports on it.
    pub fn is_test(self) -> bool {
        matches!(self, Self::One(_) | Self::Whole(_))
    }

    /// A function that other code has called must leave that code's progress as it is.
    pub(crate) fn note(self, change: impl FnOnce(&mut Progress)) {
        if self.is_test() {
            progress::update(change);
        }
    }

    /// Starts adjacent cases with no shared code between them. A function that runs whole starts
    /// one at a time.
    pub fn begin(self, first: usize, count: usize) -> Switches {
        if !self.is_within(first, count) {
            return Switches::new(0);
        }
        self.move_to(first, count);
        self.note(|progress| progress.start(Phase::InCase));
        Switches::new(match self {
            Self::One(index) => 1 << (index.cast_unsigned() - first),
            _ => u32::MAX,
        })
    }

    /// Starts a case that stands alone, and says whether it runs.
    pub fn runs(self, case: usize) -> bool {
        self.is_within(case, 1) && self.begin(case, 1).0
    }

    /// Ends some adjacent cases: what fails from here on is shared code.
    pub fn end(self) {
        self.note(|progress| match progress.phase {
            Phase::InCase => progress.start(Phase::AfterCase),
            _ => progress.position.statement = None,
        });
    }

    /// Notes that the shared statement with this id is running.
    pub fn at(self, id: usize) {
        self.note(|progress| progress.position.statement = Some(id));
    }

    /// Does what [`at`](Self::at) does, for a statement after which its block's variables may be
    /// dropped.
    pub fn at_last(self, id: usize) -> SharedGuard {
        self.at(id);
        SharedGuard(self)
    }

    /// Ends a case whose value the function returns.
    pub fn end_with<T: Outcome>(self, value: T) -> T {
        if value.is_pass() {
            self.end();
        }
        value
    }
}

/// The first of these tests whose case is not left out of a function that runs whole.
fn first_to_run(first: usize, count: usize) -> Option<usize> {
    let left_out = match progress::update(|progress| progress.expected) {
        Some(Expected::Whole(left_out)) => left_out,
        _ => &[],
    };
    (first..first + count).find(|test| left_out.binary_search(test).is_err())
}

/// This is dropped before the user's variables, so a panic in their `Drop` blames no statement.
pub struct SharedGuard(Selection);

impl Drop for SharedGuard {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.0.note(|progress| {
                progress.position.statement.iter_mut().for_each(|id| *id |= PASSED)
            });
        }
    }
}
