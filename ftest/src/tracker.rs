//! Where in a case a test is. Generated code keeps that in plain fields, which are cheap to set, and
//! they reach the thread's [`Progress`](crate::progress::Progress) when they are dropped.

use crate::probe::{Probe, Render};
use crate::progress;
use crate::selection::Selection;
use std::thread::panicking;

pub struct Tracker {
    /// Whether the case's calls run.
    pub is_on: bool,
    pub step: usize,
    is_reported: bool,
}

impl Selection {
    pub fn tracker(self, is_on: bool) -> Tracker {
        Tracker { is_on, step: usize::MAX, is_reported: is_on && self.is_one() }
    }
}

impl Drop for Tracker {
    fn drop(&mut self) {
        if self.is_reported {
            progress::update(|progress| progress.step = Some(self.step));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loop {
    /// No row bears on a later one, so the rest can run after a failure.
    Independent,
    Ordered,
    /// It is ordered, and a jump may leave it although nothing has failed.
    Leaving,
}

/// The row that a loop was in when it was left.
pub struct Turn {
    pub id: usize,
    pub kind: Loop,
    /// Counted from 1.
    pub number: usize,
    pub text: Text,
}

#[derive(PartialEq, Eq)]
pub enum Text {
    Debug(String),
    NoDebug,
    /// The row came too late to be written down.
    Missed,
}

/// What ends a later attempt, once it has been through the rows that were left.
pub struct RowsDone;

/// Counts the rows of a loop that is not split.
pub struct Each {
    pub number: usize,
    /// [`note`](Self::note) wants to see the rows up to this one.
    pub watched: usize,
    pub is_skipped: bool,
    skips: usize,
    text: Option<String>,
    id: usize,
    kind: Loop,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unreported,
    Running,
    /// It is the loop that this attempt was made for.
    Resumed,
    Left,
}

impl Tracker {
    #[must_use]
    pub fn each(&self, id: usize, kind: Loop) -> Each {
        let mut each = Each {
            number: 0,
            watched: 0,
            is_skipped: false,
            skips: 0,
            text: None,
            id,
            kind,
            state: State::Unreported,
        };
        if self.is_reported {
            progress::update(|progress| {
                let attempt = &mut progress.attempt;
                each.state = State::Running;
                if let Some(at) = attempt.skips.iter().position(|(own, _)| *own == id) {
                    each.skips = std::mem::take(&mut attempt.skips[at].1);
                    each.state = if at == 0 { State::Resumed } else { State::Running };
                }
                each.watched = each.skips.saturating_add(attempt.texts_left);
            });
        }
        each
    }
}

impl Each {
    pub fn note<T, A: Render<T>>(&mut self, row: &T) -> Probe<T, A> {
        self.is_skipped = self.number <= self.skips;
        if !self.is_skipped {
            self.text = A::render(row);
        }
        Probe::default()
    }

    pub fn leave(&mut self) {
        match self.state {
            // What follows the loop must not run without the rows that were skipped.
            State::Resumed => std::panic::resume_unwind(Box::new(RowsDone)),
            State::Running => self.state = State::Left,
            State::Unreported | State::Left => {}
        }
    }
}

impl Drop for Each {
    fn drop(&mut self) {
        let written = self.number.min(self.watched).saturating_sub(self.skips);
        let has_failed = self.state != State::Left
            && self.number > 0
            && (panicking() || self.kind != Loop::Leaving);
        if self.state == State::Unreported || (written == 0 && !has_failed) {
            return;
        }
        let text = match self.text.take() {
            _ if self.number > self.watched => Text::Missed,
            text => text.map_or(Text::NoDebug, Text::Debug),
        };
        progress::update(|progress| {
            progress.attempt.texts_left = progress.attempt.texts_left.saturating_sub(written);
            progress.turns.extend(has_failed.then_some(Turn {
                id: self.id,
                kind: self.kind,
                number: self.number,
                text,
            }));
        });
    }
}

/// A call of `ftest::run`.
pub struct Run<'n> {
    name: &'n str,
    has_value: bool,
}

impl<'n> Run<'n> {
    pub fn new<R>(name: &'n str) -> Self {
        Self { name, has_value: size_of::<R>() > 0 }
    }
}

impl Drop for Run<'_> {
    fn drop(&mut self) {
        if panicking() {
            progress::update(|progress| progress.runs.push(self.name.into()));
        } else if self.has_value {
            progress::update(|progress| progress.last_run = Some(self.name.into()));
        }
    }
}
