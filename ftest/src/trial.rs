//! Judges how a run of the function ended, and decides whether to run it again for more rows.
//!
//! To go on after a failing row inside one run would need a closure round the loop's body, which
//! `?`, `.await` and moves do not survive. So the function is run anew, and skips the rows that are done.

use crate::progress::{Attempt, Phase, Progress};
use crate::report::{self, Remark};
use crate::tracker::{Loop, RowsDone, Text};
use std::any::Any;
use std::panic::resume_unwind;
use std::process::ExitCode;

pub type Panic = Box<dyn Any + Send>;

/// The text that `#[should_panic]` expects, empty for any; `None` without that attribute.
pub type ExpectedPanic = Option<&'static str>;

const MOST_FAILURES: usize = 10;
/// To write down every row would make a long loop slow. One past these is found by another attempt.
const EAGER_TEXTS: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Runs {
    /// Its arguments can be given only once.
    Once,
    Repeatedly,
}

pub struct Trial {
    index: usize,
    expected: ExpectedPanic,
    runs: Runs,
    attempt: Attempt,
    is_over: bool,
    failures: usize,
    /// A report that waits for an attempt that writes every row down.
    withheld: Option<String>,
    /// What to unwind with, so that the harness gets the right result.
    panic: Option<Panic>,
}

impl Trial {
    pub fn new(index: usize, expected: ExpectedPanic, runs: Runs) -> Self {
        let attempt = Attempt { skips: Vec::new(), texts_left: EAGER_TEXTS };
        Self {
            index,
            expected,
            runs,
            attempt,
            is_over: false,
            failures: 0,
            withheld: None,
            panic: None,
        }
    }

    pub fn next_attempt(&mut self) -> Option<Progress> {
        let is_over = std::mem::replace(&mut self.is_over, true);
        (!is_over).then(|| Progress {
            index: self.index,
            attempt: self.attempt.clone(),
            ..Progress::default()
        })
    }

    pub fn judge(&mut self, progress: &Progress, ending: Result<ExitCode, Panic>) {
        let print = |remark| eprint!("{}", report::write(progress, remark));
        let failure = if ending.is_ok() { Remark::ReturnedError } else { Remark::Panicked };
        match (ending, self.expected) {
            (Ok(ExitCode::SUCCESS), _) if self.panic.is_some() => {}
            (Err(done), _) if done.is::<RowsDone>() => {}
            (Ok(ExitCode::SUCCESS), expected) if progress.lacks_file => {
                self.panic = expected.map(|text| Box::new(text) as Panic);
            }
            (Ok(ExitCode::SUCCESS), _) if progress.phase == Phase::BeforeCase => {
                print(Remark::NotReached)
            }
            (Ok(ExitCode::SUCCESS), None) => {}
            (Ok(ExitCode::SUCCESS), Some(_)) => print(Remark::NoPanic),
            (Err(_), Some(_)) if progress.added_files.len() > 1 => {
                eprintln!(
                    "\nseveral files were added since the build, and one test can expect only one panic: save the test's file to build it again"
                );
            }
            (Err(panic), Some(expected)) if progress.phase == Phase::InCase => {
                if !message(&panic).contains(expected) {
                    print(failure);
                }
                self.panic = Some(panic);
            }
            // An `Err`, or a panic in shared code: under `#[should_panic]`, to return is to fail.
            (_, Some(_)) => print(failure),
            (ending, None) => {
                self.fail(progress, failure);
                self.panic.get_or_insert(
                    ending.err().unwrap_or_else(|| Box::new("the test returned an error")),
                );
            }
        }
    }

    fn fail(&mut self, progress: &Progress, failure: Remark) {
        if self.panic.is_some() && progress.turns.is_empty() {
            return eprintln!(
                "\nthe function failed outside the loop when it was run again, so later rows are not checked"
            );
        }
        let report = report::write(progress, failure);
        let may_repeat = self.runs == Runs::Repeatedly;
        if may_repeat
            && self.attempt.texts_left == EAGER_TEXTS
            && progress.turns.iter().any(|turn| turn.text == Text::Missed)
        {
            (self.withheld, self.attempt.texts_left, self.is_over) =
                (Some(report), usize::MAX, false);
            return;
        }
        eprint!("{report}");
        (self.withheld, self.failures) = (None, self.failures + 1);
        // An outer loop goes on in the same row, and the innermost after it.
        let independent =
            progress.turns.iter().rev().take_while(|turn| turn.kind == Loop::Independent);
        self.attempt.skips = independent.map(|turn| (turn.id, turn.number - 1)).collect();
        if let Some((_, skips)) = self.attempt.skips.last_mut().filter(|_| may_repeat) {
            *skips += 1;
            self.is_over = self.failures == MOST_FAILURES;
            if self.is_over {
                eprintln!("\nstopped after {MOST_FAILURES} failing rows");
            }
        }
    }

    /// Unwinds or returns so that the harness, which knows `#[should_panic]`, gets the right result.
    pub fn conclude(self) {
        eprint!("{}", self.withheld.unwrap_or_default());
        if let Some(panic) = self.panic {
            resume_unwind(panic);
        }
    }
}

fn message(panic: &Panic) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or_default()
}
