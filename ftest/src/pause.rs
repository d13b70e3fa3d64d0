//! Keeps a case's variables alive after the case, by pausing the future that it runs in.

use crate::selection::Selection;
use std::cell::Cell;
use std::future::{pending, poll_fn};
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

// This tells a pause from a wait for something of the user's.
thread_local!(static IS_PAUSED: Cell<bool> = const { Cell::new(false) });

pub async fn pause<T>() -> T {
    IS_PAUSED.set(true);
    pending().await
}

impl Selection {
    /// Gives the paused future, or the value that it returned early. A case's own test drops the
    /// future at once, as it would the variables in a split build.
    pub async fn until_pause<F: Future>(self, case: F) -> Result<Option<Pin<Box<F>>>, F::Output> {
        let mut case = Box::pin(case);
        poll_fn(|context| match case.as_mut().poll(context) {
            Poll::Pending if IS_PAUSED.take() => Poll::Ready(Ok(())),
            poll => poll.map(Err),
        })
        .await?;
        Ok((!matches!(self, Self::One(_))).then_some(case))
    }
}

/// In a function that is not `async`, a case has nothing to wait for.
pub fn at_once<F: Future>(future: F) -> F::Output {
    let poll = pin!(future).poll(&mut Context::from_waker(Waker::noop()));
    let Poll::Ready(value) = poll else { unreachable!() };
    value
}
