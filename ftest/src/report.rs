//! The lines that point at a case.

use crate::case::{Case, Quote};
use crate::pane::turn_red;
use crate::progress::{Elsewhere, Expected, Inside, Phase, Progress};

#[derive(Clone, Copy, PartialEq)]
pub enum Remark<'m> {
    /// With its message.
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
        .case()
        .map(|case| format!("\n{}", write(progress, case, remark)))
        .unwrap_or_default();
    eprint!("{report}");
    let message = match (remark, progress.expected) {
        (Remark::NotReached, Expected::Pass) | (_, Expected::Unknown) => return,
        (Remark::Panicked(message), _) => message,
        _ => "",
    };
    turn_red(&progress.module.join("::"), &format!("{message}\n{report}"));
}

pub fn no_rows(progress: &Progress, step: usize) {
    if let Some(case) = progress.case() {
        eprint!(
            "\n{}",
            quote("no rows", Quote::of_step(progress.listing, step).unwrap_or(case.call))
        );
    }
}

fn write(progress: &Progress, case: Case, remark: Remark) -> String {
    let Inside { step, turns, runs, last_run } = &progress.inside;
    let step = step.unwrap_or(usize::MAX);
    let mut report = match (remark, progress.phase) {
        (Remark::SeveralAddedFiles, _) => {
            return "several files were added since the build, and one test can expect only one panic: \
                    save the test's file to build it again\n".into();
        }
        (Remark::NotReached, _) => quote("case skipped by shared code", case.call),
        (Remark::NoPanic, _) => quote("case failed", case.call),
        (_, Phase::InCase) => {
            quote("case failed", Quote::of_step(progress.listing, step).unwrap_or(case.call))
        }
        _ if progress.elsewhere.block.is_some() || progress.elsewhere.row.is_some() => {
            return elsewhere(progress);
        }
        (_, Phase::AfterCase) => "failed in shared code, after the case ran\n".into(),
        _ => "failed in shared code, before the case ran\n".into(),
    };
    report.extend(case.rows().map(|row| quote("with the row", row)));
    if let Some(path) = progress.added_files.front() {
        report += &format!("in the file {}\n", path.display());
    }
    for turn in turns.iter().rev() {
        report += &match (turn.number, &turn.text) {
            (last, _) if step == turn.id => {
                format!("while the iterator was making row {}\n", last + 1)
            }
            // A jump has left this loop.
            _ if !turn.steps.contains(&step) => continue,
            (number, Some(text)) if number <= turn.watched => format!("in row {number}: {text}\n"),
            (number, _) => format!("in row {number}\n"),
        };
    }
    let mut add_run = |place: &str, name: &String| {
        // The call that is the case shows its own name.
        let (_, arguments) = case.call.text.split_once('(').unwrap_or_default();
        if !arguments.trim_start().starts_with(&format!("{name:?}")) {
            report += &format!("{place} ftest::run({name:?})\n");
        }
    };
    runs.iter().rev().for_each(|name| add_run("in", name));
    if let (Remark::ReturnedError, Some(name)) = (remark, last_run) {
        add_run("after", name);
    }
    report
}

fn elsewhere(progress: &Progress) -> String {
    let Elsewhere { block, row } = progress.elsewhere;
    let (mut report, scope) = match block {
        Some(block) => (format!("failed in shared code of another block, at {block}\n"), "block"),
        None => ("failed in shared code of another row\n".into(), "row"),
    };
    if let Some((test, depth)) = row
        && let Some(case) = Case::look_up(progress.listing, test)
    {
        report.extend(case.rows().take(depth).map(|row| quote("with the row", row)));
    }
    format!(
        "{report}That code runs for this case too, since it uses a variable from outside its {scope}, or jumps.\n\
         If each {scope} should start with a fresh variable, write `#[ftest(fresh(name))]`.\n"
    )
}

fn quote(heading: &str, Quote { file, line, column, text }: Quote) -> String {
    format!("{heading} at {file}:{line}:{column}\n    {}\n", text.replace('\n', "\n    "))
}
