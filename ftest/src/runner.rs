//! What a generated test calls: select a case, run the function, judge how it ended.

use crate::progress::{self, Phase, Progress};
use crate::report::{self, Remark};
use std::any::Any;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::pin::pin;
use std::process::{ExitCode, Termination};
use std::task::Poll;

type Panic = Box<dyn Any + Send>;

/// The text that `#[should_panic]` expects, empty for any; `None` without that attribute.
type ExpectedPanic = Option<&'static str>;

/// The usual test. It is not generic, so it adds nothing to the user's build.
pub fn run_plain(index: usize, function: fn()) {
    run_sync(index, function, None);
}

pub fn run_sync<R: Termination>(
    index: usize,
    function: impl FnOnce() -> R,
    expected: ExpectedPanic,
) {
    let mut progress = Progress::new(index);
    let ending = track(&mut progress, function);
    conclude(progress, ending.map(R::report), expected);
}

pub async fn run_async<R: Termination>(
    index: usize,
    function: impl Future<Output = R>,
    expected: ExpectedPanic,
) {
    let mut progress = Progress::new(index);
    let mut function = pin!(function);
    // Tracked poll by poll, since a runtime may move the future between threads.
    let ending =
        poll_fn(|context| match track(&mut progress, || function.as_mut().poll(context)) {
            Ok(poll) => poll.map(Ok),
            Err(panic) => Poll::Ready(Err(panic)),
        })
        .await;
    conclude(progress, ending.map(R::report), expected);
}

fn track<R>(progress: &mut Progress, work: impl FnOnce() -> R) -> Result<R, Panic> {
    let outer = progress::replace(Some(*progress));
    let ending = catch_unwind(AssertUnwindSafe(work));
    *progress = progress::replace(outer).unwrap_or(*progress);
    ending
}

/// Unwinds or returns so that the harness, which knows `#[should_panic]`, gets the right result.
fn conclude(progress: Progress, ending: Result<ExitCode, Panic>, expected: ExpectedPanic) {
    let remark = |remark| report::print(&progress, remark);
    match (ending, expected) {
        (Ok(ExitCode::SUCCESS), _) if progress.phase == Phase::BeforeCase => {
            remark(Remark::NotReached)
        }
        (Ok(ExitCode::SUCCESS), None) => {}
        (Ok(ExitCode::SUCCESS), Some(_)) => remark(Remark::NoPanic),
        (Err(panic), Some(expected)) if progress.phase == Phase::InCase => {
            if !message(&panic).contains(expected) {
                remark(Remark::Failed);
            }
            resume_unwind(panic);
        }
        // An `Err`, or a panic in shared code: under `#[should_panic]`, to return is to fail.
        (_, Some(_)) => remark(Remark::Failed),
        (ending, None) => {
            remark(Remark::Failed);
            resume_unwind(ending.err().unwrap_or_else(|| Box::new("the test returned an error")));
        }
    }
}

fn message(panic: &Panic) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or_default()
}
