//! What a generated test calls: it selects a case, and runs the function once.

use crate::progress::{self, Expected, Panic, Progress, catch};
use crate::verdict::conclude;
use std::future::poll_fn;
use std::pin::Pin;
use std::process::Termination;
use std::task::Poll;

/// The usual test. It is not generic, so it adds nothing to the user's build.
pub fn run_plain(index: usize, function: fn()) {
    run_sync(index, function, Expected::Pass);
}

pub fn run_sync<R: Termination>(index: usize, function: impl FnOnce() -> R, expected: Expected) {
    let mut progress = Progress { index, expected, ..Progress::default() };
    let ending = track(&mut progress, function);
    conclude(progress, ending.map(R::report));
}

pub async fn run_async<F: Future<Output: Termination>>(
    index: usize,
    function: impl FnOnce() -> F,
    expected: Expected,
) {
    let mut progress = Progress { index, expected, ..Progress::default() };
    let mut future = on_heap(function);
    // Tracked poll by poll, since a runtime may move the future between threads.
    let ending = poll_fn(|context| match track(&mut progress, || future.as_mut().poll(context)) {
        Ok(poll) => poll.map(|value| Ok(value.report())),
        Err(panic) => Poll::Ready(Err(panic)),
    })
    .await;
    conclude(progress, ending);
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
