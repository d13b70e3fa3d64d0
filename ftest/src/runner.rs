//! What a generated test calls: select a case, and run the function until its [`Trial`] is over.

use crate::progress::{self, Progress};
use crate::trial::{ExpectedPanic, Panic, Runs, Trial};
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::process::Termination;
use std::task::Poll;

/// The usual test. It is not generic, so it adds nothing to the user's build.
pub fn run_plain(index: usize, function: fn()) {
    run_sync(index, function, None);
}

pub fn run_sync<R: Termination>(index: usize, function: fn() -> R, expected: ExpectedPanic) {
    repeat(Trial::new(index, expected, Runs::Repeatedly), || Some(function));
}

pub fn run_once<R: Termination>(
    index: usize,
    function: impl FnOnce() -> R,
    expected: ExpectedPanic,
) {
    let mut function = Some(function);
    repeat(Trial::new(index, expected, Runs::Once), || function.take());
}

pub async fn run_async<F: Future<Output: Termination>>(
    index: usize,
    function: fn() -> F,
    expected: ExpectedPanic,
) {
    repeat_async(Trial::new(index, expected, Runs::Repeatedly), || Some(function)).await;
}

pub async fn run_async_once<F: Future<Output: Termination>>(
    index: usize,
    function: impl FnOnce() -> F,
    expected: ExpectedPanic,
) {
    let mut function = Some(function);
    repeat_async(Trial::new(index, expected, Runs::Once), || function.take()).await;
}

fn repeat<R: Termination, C: FnOnce() -> R>(
    mut trial: Trial,
    mut function: impl FnMut() -> Option<C>,
) {
    while let Some((mut progress, function)) = trial.next_attempt().zip(function()) {
        let ending = track(&mut progress, function);
        trial.judge(&progress, ending.map(R::report));
    }
    trial.conclude();
}

async fn repeat_async<F: Future<Output: Termination>, C: FnOnce() -> F>(
    mut trial: Trial,
    mut function: impl FnMut() -> Option<C>,
) {
    while let Some((mut progress, function)) = trial.next_attempt().zip(function()) {
        let mut future = on_heap(function);
        // Tracked poll by poll, since a runtime may move the future between threads.
        let ending =
            poll_fn(|context| match track(&mut progress, || future.as_mut().poll(context)) {
                Ok(poll) => poll.map(|value| Ok(value.report())),
                Err(panic) => Poll::Ready(Err(panic)),
            })
            .await;
        trial.judge(&progress, ending);
    }
    trial.conclude();
}

/// Unoptimised code copies a future at each move. Here those copies are gone before it runs.
#[inline(never)]
fn on_heap<F>(function: impl FnOnce() -> F) -> Pin<Box<F>> {
    Box::pin(function())
}

fn track<R>(progress: &mut Progress, work: impl FnOnce() -> R) -> Result<R, Panic> {
    let outer = progress::replace(Some(std::mem::take(progress)));
    let ending = catch_unwind(AssertUnwindSafe(|| __rust_begin_short_backtrace(work)));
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
