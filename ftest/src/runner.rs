//! What a generated test calls: it selects a case, or all of them, and runs the function once.

use crate::progress::{self, Expected, Panic, Progress, catch};
use crate::strict::{Build, refuses};
use crate::verdict::{conclude, conclude_whole};
use std::future::poll_fn;
use std::pin::Pin;
use std::process::Termination;
use std::task::Poll;

/// The usual test. It is not generic, so it adds nothing to the user's build.
pub fn run_plain(index: usize, function: fn()) {
    run_sync(index, function, Expected::Pass, Build::Split);
}

pub fn run_sync<R: Termination>(
    index: usize,
    function: impl FnOnce() -> R,
    expected: Expected,
    build: Build,
) {
    if refuses(build, expected) {
        return;
    }
    let mut progress = Progress::new(index, expected);
    let ending = track(&mut progress, function);
    conclude(progress, ending.map(R::report));
}

pub async fn run_async<F: Future<Output: Termination>>(
    index: usize,
    function: impl FnOnce() -> F,
    expected: Expected,
    build: Build,
) {
    if refuses(build, expected) {
        return;
    }
    let mut progress = Progress::new(index, expected);
    let ending = track_async(&mut progress, on_heap(function)).await;
    conclude(progress, ending.map(Termination::report));
}

/// The function's one test under `FTEST_STRICT`. Another function's test may call it too.
pub fn run_whole<R>(
    left_out: &'static [usize],
    function: impl FnOnce() -> R,
    error: fn(&R) -> Option<String>,
) -> R {
    // Where a panic aborts and the harness goes on, a failed test leaves its progress behind.
    if cfg!(panic = "unwind") && progress::update(|_| ()).is_some() {
        return function();
    }
    let mut progress = Progress::new(0, Expected::Whole(left_out));
    let ending = track(&mut progress, function);
    conclude_whole(&progress, ending, error)
}

pub async fn run_whole_async<F: Future>(
    left_out: &'static [usize],
    function: impl FnOnce() -> F,
    error: fn(&F::Output) -> Option<String>,
) -> F::Output {
    let mut progress = Progress::new(0, Expected::Whole(left_out));
    let ending = track_async(&mut progress, on_heap(function)).await;
    conclude_whole(&progress, ending, error)
}

/// A future is tracked poll by poll, since a runtime may move it between threads.
fn track_async<F: Future>(
    progress: &mut Progress,
    mut future: Pin<Box<F>>,
) -> impl Future<Output = Result<F::Output, Panic>> {
    poll_fn(move |context| match track(progress, || future.as_mut().poll(context)) {
        Ok(poll) => poll.map(Ok),
        Err(panic) => Poll::Ready(Err(panic)),
    })
}

/// Unoptimised code copies a future at each move. Here those copies are gone before it runs.
#[inline(never)]
fn on_heap<F>(function: impl FnOnce() -> F) -> Pin<Box<F>> {
    Box::pin(function())
}

fn track<R>(progress: &mut Progress, work: impl FnOnce() -> R) -> Result<R, Panic> {
    let outer = progress::replace(Some(std::mem::take(progress)));
    let ending = catch(|| __rust_begin_short_backtrace(work));
    *progress = progress::replace(outer).unwrap_or_default();
    ending
}

/// `std` ends a short backtrace at a function of this name, as it does for the harness's own frames.
#[inline(never)]
fn __rust_begin_short_backtrace<R>(work: impl FnOnce() -> R) -> R {
    let value = work();
    // A tail call would take this frame away.
    std::hint::black_box(());
    value
}
