//! The lines that point at a case.

use crate::advice;
use crate::listing::{Statement, Test};
use crate::pane::turn_red;
use crate::progress::{Expected, PASSED, Phase, Progress};

#[derive(Clone, Copy, PartialEq)]
pub enum Remark<'m> {
    /// The test panicked with this message.
    Panicked(&'m str),
    ReturnedError,
    /// `#[should_panic]` was not satisfied.
    NoPanic,
    /// Shared code returned, or skipped the row, before the case.
    NotReached,
    SeveralAddedFiles,
}

pub fn print(progress: &Progress, remark: Remark) {
    // A function whose cases are all compiled out has nothing to point at.
    let report = progress
        .test()
        .map(|test| format!("\n{}", Report { progress, test, remark }.text()))
        .unwrap_or_default();
    eprint!("{report}");
    let message = match (remark, progress.expected) {
        (Remark::NotReached, Expected::Pass) | (_, Expected::Unknown | Expected::Whole(_)) => {
            return;
        }
        (Remark::Panicked(message), _) => message,
        _ => "",
    };
    turn_red(&progress.module.join("::"), &format!("{message}\n{report}"));
}

pub fn no_rows(progress: &Progress, loop_id: usize) {
    if let Some(empty_loop) = progress.listing.statement(loop_id) {
        eprint!("\n{}", quote("no rows", empty_loop));
    }
}

struct Report<'r> {
    progress: &'r Progress,
    test: Test,
    remark: Remark<'r>,
}

impl Report<'_> {
    fn text(&self) -> String {
        let case = self.test.case;
        match self.remark {
            Remark::SeveralAddedFiles => {
                "several files were added since the build, and one test can expect only one panic: \
                 save the test's file to build it again\n"
                    .into()
            }
            Remark::NotReached => {
                quote("case skipped by shared code", case) + &self.rows(self.test, usize::MAX)
            }
            Remark::NoPanic => self.in_case(case),
            _ if self.progress.phase == Phase::InCase => {
                self.in_case(self.failed_statement().unwrap_or(case))
                    + &advice::for_case(self.progress, self.test).unwrap_or_default()
            }
            _ => self.in_shared_code(),
        }
    }

    /// A `?` leaves its block without a panic, so only a panic can come after a statement has passed.
    fn failed_statement(&self) -> Option<Statement> {
        let id = self.progress.position.statement?;
        let has_passed = id & PASSED != 0 && self.remark != Remark::ReturnedError;
        self.progress.listing.statement(id & !PASSED).filter(|_| !has_passed)
    }

    fn in_case(&self, failed: Statement) -> String {
        quote("case failed", failed)
            + &self.rows(self.test, usize::MAX)
            + &self.run_time_rows()
            + &self.runs()
            + &self.inputs(failed)
    }

    fn in_shared_code(&self) -> String {
        let Progress { listing, phase, expected, other_scope, rows_reached, .. } = self.progress;
        let failed = self.failed_statement();
        let carried = |scope| {
            format!(
                "That code runs for this case too, since it uses a variable from outside its {scope}, or jumps.\n\
                 If each {scope} should start with a fresh variable, write `#[ftest(fresh(name))]`.\n"
            )
        };
        let mut row = other_scope.row;
        let (place, reason) = match (expected, other_scope.block, row) {
            (Expected::Whole(_), ..) => (
                String::new(),
                "It ran after any cases above it, because FTEST_STRICT is set.\n".into(),
            ),
            (_, Some(block), _) => (format!(" of another block, at {block}"), carried("block")),
            (.., Some(_)) => (" of another row".into(), carried("row")),
            _ => {
                row = Some((self.progress.index, *rows_reached));
                let when = if *phase == Phase::AfterCase { "after" } else { "before" };
                let advice =
                    failed.and_then(|failed| advice::for_shared(self.progress, self.test, failed));
                (format!(", {when} the case ran"), advice.unwrap_or_default())
            }
        };
        let rows = row.and_then(|(test, depth)| Some(self.rows(listing.test(test)?, depth)));
        let statement =
            failed.map(|failed| quote("in the statement", failed) + &self.inputs(failed));
        let (rows, statement) = (rows.unwrap_or_default(), statement.unwrap_or_default());
        format!("failed in shared code{place}\n{rows}{statement}{}{reason}", self.runs())
    }

    /// The test's rows in the outermost `depth` of its split loops.
    fn rows(&self, test: Test, depth: usize) -> String {
        let rows = self.progress.listing.rows(test).take(depth);
        let rows = rows.map(|row| quote("with the row", row));
        let files = self.progress.other_scope.files.iter();
        rows.chain(files.map(|path| format!("in the file {}\n", path.display()))).collect()
    }

    /// The rows that the loops inside the case had come to, outermost first.
    fn run_time_rows(&self) -> String {
        let position = &self.progress.position;
        let statement = position.statement.unwrap_or(usize::MAX) & !PASSED;
        let place = if self.failed_statement().is_some() { "in" } else { "after" };
        let (mut text, mut has_stopped) = (String::new(), false);
        for row in position.loop_rows.iter().rev() {
            let number = row.number;
            text += &match row.text.as_ref().filter(|_| number <= row.watched) {
                _ if statement == row.id => {
                    format!("while the iterator was making row {}\n", number + 1)
                }
                // A jump has left this loop.
                _ if !row.statements.contains(&statement) => continue,
                Some(row) => format!("{place} row {number}: {row}\n"),
                None => format!("{place} row {number}\n"),
            };
            has_stopped |= row.is_last;
        }
        if has_stopped {
            text += "the loop stopped there, so any later rows did not run\n";
        }
        text
    }

    /// The names of the `ftest::run`s that have no test of their own.
    fn runs(&self) -> String {
        let position = &self.progress.position;
        let left_by_panic =
            position.runs.iter().rev().filter(|run| self.remark == Remark::Panicked(&run.message));
        let before_error =
            position.last_run.iter().filter(|_| self.remark == Remark::ReturnedError);
        let (_, own_arguments) = self.test.case.text.split_once('(').unwrap_or_default();
        left_by_panic
            .map(|run| ("in", &run.name))
            .chain(before_error.map(|name| ("after", name)))
            .filter(|(_, name)| !own_arguments.trim_start().starts_with(&format!("{name:?}")))
            .map(|(place, name)| format!("{place} ftest::run({name:?})\n"))
            .collect()
    }

    /// Statements on adjacent lines share one heading.
    fn inputs(&self, statement: Statement) -> String {
        let Progress { listing, failed_rows, .. } = self.progress;
        let mut inputs = listing.inputs(statement);
        for earlier in failed_rows.iter().filter_map(|row| listing.statement(row.statement)) {
            inputs.retain(|input| !listing.inputs(earlier).contains(input));
        }
        let (mut text, mut next_line) = (String::new(), 0);
        for input in inputs {
            text += &if input.line > next_line {
                quote("with its input", input)
            } else {
                format!("    {}\n", input.text)
            };
            next_line = input.line + input.text.lines().count() as u32;
        }
        text
    }
}

fn quote(heading: &str, Statement { file, line, column, text, .. }: Statement) -> String {
    format!("{heading} at {file}:{line}:{column}\n    {text}\n")
}
