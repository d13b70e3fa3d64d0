//! A separate `#[test]` for each call of a helper.
//!
// The project's own tests compile the guide's examples, which build on each other.
#![cfg_attr(all(doc, not(doctest)), doc = include_str!("../docs/links.txt"))]
#![cfg_attr(all(doc, not(doctest)), doc = include_str!("../docs/guide.md"))]

mod advice;
mod case;
mod dropped_bool;
#[cfg(feature = "files")]
mod files;
mod listing;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
mod outcome;
mod pane;
mod pause;
mod probe;
mod progress;
mod report;
mod returned;
mod runner;
mod scope;
mod selection;
mod strict;
mod tracker;
mod verdict;

pub use case::Case;
#[cfg(feature = "files")]
pub use files::{files, files_except};

use progress::Progress;

// Cargo cannot see that the attribute reads these variables. It sees them here, and so builds every
// user of this crate again when a value changes.
const _: [Option<&str>; 2] = [option_env!("FTEST_EXPLAIN"), option_env!("FTEST_STRICT")];

/// Turns each case in a function into a `#[test]`, in a module named after the function.
///
/// A case is a statement that calls a helper, an assertion on a helper's value, or a call of
/// [`run`]. Every other statement is shared by the cases. In a function with none of those, the
/// assertions are the cases, and statements that use the same variable stay together.
/// [The manual](manual::cases) opens with a table of what to write for each kind of test.
///
/// | Argument | Meaning |
/// |---|---|
/// | none | The helpers are the closures, `fn`s and macros that the body defines. |
/// | `check`, `util::round_trip`, `assert_eq!` | The helpers are exactly these. |
/// | `fresh(db, dir)` | Each case is meant to start from a new `db` and `dir`. Steps that build on each other then belong in one [`run`]. |
/// | `names = "short"` | Leaves the helper's name, and other repeated words, out of names. |
/// | `names = "line_number"` | Names an uncommented case `line_14`, not by its words. |
/// | `module = name` | Names the module, where the function's name is taken. |
/// | `crate = some::path` | Says where this crate is, if re-exported. |
///
/// Put `#[ftest]` above other attributes, such as `#[tokio::test]`.
pub use ftest_macros::ftest;

/// Auto mode for a module: `use ftest::auto::test;` splits the tests that it already has.
pub mod auto {
    /// A `#[test]` that gives each case a test of its own, if the function is plainly a list of
    /// independent cases. Any other function stays exactly as it was, and so does one with
    /// `#[test(whole)]`. See [the manual](crate::manual::auto).
    ///
    /// ```test_harness
    /// use ftest::auto::test;
    ///
    /// #[test]
    /// fn len() {
    ///     assert_eq!("".len(), 0);
    ///     assert_eq!("é".len(), 2);
    /// }
    /// ```
    ///
    /// ```text
    /// test len::empty_len ... ok
    /// test len::é_len ... ok
    /// ```
    pub use ftest_macros::auto_test as test;
}

/// Makes one case of several steps, or of a check that calls no helper.
///
/// It calls `case` and returns its value, so `?` or `.await` goes after it. Under [`macro@ftest`] the
/// call is a case named `name`, and a bare assertion beside it is shared code. Where the call has no
/// test of its own, a failure's report gives the name. See [the manual](manual::cases#scenarios).
///
/// ```test_harness
/// #[ftest::ftest(fresh(stack))]
/// fn stacks() {
///     let mut stack = vec![1];
///
///     ftest::run("pop empties it", || {
///         assert_eq!(stack.pop(), Some(1));
///         assert!(stack.is_empty());
///     });
///
///     ftest::run("starts with one", || assert_eq!(stack.len(), 1));
/// }
/// ```
pub fn run<R>(name: impl AsRef<str>, case: impl FnOnce() -> R) -> R {
    tracker::run(name.as_ref(), case)
}

/// The case that this test runs, for snapshot suffixes, temporary folders and logs.
///
/// It is `None` outside a case's test, and in threads and tasks that the test spawns.
///
/// Call it inside the helper. In [a strict run](manual::strict) it gives the case that is running, but
/// set-up runs only once, and gets the next case of its block, or else the last that ran. In auto
/// mode, a strict run has no cases, so it is `None`.
///
/// Where a panic aborts and the harness goes on, as on wasm, a later plain test may see the case that
/// failed.
///
/// ```test_harness
/// #[ftest::ftest]
/// fn named() {
///     let f = |want: &str| assert_eq!(ftest::current_case().unwrap().name(), want);
///
///     // the first
///     f("the_first");
/// }
/// ```
#[must_use]
pub fn current_case() -> Option<Case> {
    progress::update(Progress::current_test)?.map(Case)
}

/// What generated code calls. Not a public interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::dropped_bool::{OpenInteger, mark, value_of};
    pub use crate::outcome::{Outcome, unreached};
    pub use crate::pause::{at_once, pause};
    pub use crate::probe::{HasDebug, LacksDebug, probe};
    pub use crate::progress::{Expected, catch};
    pub use crate::returned::{Returned, note_error};
    pub use crate::runner::{run_async, run_plain, run_sync, run_whole, run_whole_async};
    pub use crate::selection::{Selection, enter, enter_cases};
    pub use crate::strict::Build;
}
