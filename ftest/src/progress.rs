//! How far this thread's test has come. A thread-local carries it between the test and the
//! user's function, so the function's signature stays as it was written.

use crate::Case;
use std::cell::Cell;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// The function has not been entered yet.
    Pending,
    BeforeCase,
    InCase,
    AfterCase,
}

#[derive(Clone, Copy)]
pub struct Progress {
    pub index: usize,
    pub table: &'static str,
    pub phase: Phase,
}

thread_local! {
    static CURRENT: Cell<Option<Progress>> = const { Cell::new(None) };
}

impl Progress {
    pub fn new(index: usize) -> Self {
        Self { index, table: "", phase: Phase::Pending }
    }

    pub fn case(&self) -> Option<Case> {
        Case::look_up(self.table, self.index)
    }
}

pub fn current() -> Option<Progress> {
    CURRENT.get()
}

pub fn replace(progress: Option<Progress>) -> Option<Progress> {
    CURRENT.replace(progress)
}

pub fn advance(from: Phase, to: Phase) {
    if let Some(progress) = current().filter(|progress| progress.phase == from) {
        replace(Some(Progress { phase: to, ..progress }));
    }
}
