//! The lines that point at a case.

use crate::case::Excerpt;
use crate::progress::{Phase, Progress};

#[derive(Clone, Copy)]
pub enum Remark {
    Failed,
    /// `#[should_panic]` was not satisfied.
    NoPanic,
    /// Shared code returned, or skipped the row, before the case.
    NotReached,
}

pub fn print(progress: &Progress, remark: Remark) {
    let Some(case) = progress.case() else { return };
    let mut report = match (remark, progress.phase) {
        (Remark::NotReached, _) => quote("case skipped by shared code", case.call),
        (Remark::NoPanic, _) | (Remark::Failed, Phase::InCase) => quote("case failed", case.call),
        (Remark::Failed, Phase::AfterCase) => "failed in shared code, after the case ran\n".into(),
        (Remark::Failed, _) => "failed in shared code, before the case ran\n".into(),
    };
    report.extend(case.rows().map(|row| quote("with the row", row)));
    eprint!("\n{report}");
}

fn quote(heading: &str, Excerpt { file, line, column, text }: Excerpt) -> String {
    format!("{heading} at {file}:{line}:{column}\n    {}\n", text.replace('\n', "\n    "))
}
