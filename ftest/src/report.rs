//! The lines that point at a case.

use crate::Case;
use crate::case::Quote;
use crate::progress::{Elsewhere, Phase, Progress};
use crate::tracker::Text;
use std::fmt::Write;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remark {
    Panicked,
    ReturnedError,
    /// `#[should_panic]` was not satisfied.
    NoPanic,
    /// Shared code returned, or skipped the row, before the case.
    NotReached,
}

/// Empty for a test that has no case.
pub fn write(progress: &Progress, remark: Remark) -> String {
    let Some(case) = progress.case() else { return String::new() };
    let mut report = match (remark, progress.phase) {
        (Remark::NotReached, _) => quote("case skipped by shared code", case.call),
        (Remark::NoPanic, _) => quote("case failed", case.call),
        (_, Phase::InCase) => {
            let inner = progress.step.and_then(|step| Quote::of_step(progress.listing, step));
            quote("case failed", inner.unwrap_or(case.call))
        }
        _ if progress.elsewhere.block.is_some() || progress.elsewhere.row.is_some() => {
            return elsewhere(progress);
        }
        (_, Phase::AfterCase) => "\nfailed in shared code, after the case ran\n".into(),
        _ => "\nfailed in shared code, before the case ran\n".into(),
    };
    report.extend(case.rows().map(|row| quote("with the row", row).split_off(1)));
    if let Some(path) = progress.added_files.front() {
        let _ = writeln!(report, "in the file {}", path.display());
    }
    for turn in progress.turns.iter().rev() {
        let _ = match &turn.text {
            Text::Debug(text) => writeln!(report, "in row {}: {text}", turn.number),
            Text::NoDebug | Text::Missed => writeln!(report, "in row {}", turn.number),
        };
    }
    // The call that is the case shows its own name.
    let is_shown = |name: &String| {
        case.call
            .text
            .split_once('(')
            .is_some_and(|(_, rest)| rest.trim_start().starts_with(&format!("{name:?}")))
    };
    let last_run = progress.last_run.iter().filter(|_| remark == Remark::ReturnedError);
    for (place, name) in progress
        .runs
        .iter()
        .rev()
        .map(|name| ("in", name))
        .chain(last_run.map(|name| ("after", name)))
    {
        if !is_shown(name) {
            let _ = writeln!(report, "{place} ftest::run({name:?})");
        }
    }
    report
}

fn elsewhere(progress: &Progress) -> String {
    let Elsewhere { block, row } = progress.elsewhere;
    let (mut report, scope) = match block {
        Some(block) => (format!("\nfailed in shared code of another block, at {block}\n"), "block"),
        None => ("\nfailed in shared code of another row\n".into(), "row"),
    };
    if let Some((test, depth)) = row {
        let rows = Case::look_up(progress.listing, test)
            .into_iter()
            .flat_map(|case| case.rows().take(depth).collect::<Vec<_>>());
        report.extend(rows.map(|row| quote("with the row", row).split_off(1)));
    }
    let _ = writeln!(
        report,
        "That code runs for this case too, since it uses a variable from outside its {scope}, or jumps.\n\
         If each {scope} should start with a fresh variable, write `#[ftest(fresh(name))]`."
    );
    report
}

fn quote(heading: &str, Quote { file, line, column, text }: Quote) -> String {
    format!("\n{heading} at {file}:{line}:{column}\n    {}\n", text.replace('\n', "\n    "))
}
