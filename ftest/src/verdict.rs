//! Judges how the function ended, and hands that to the harness.

use crate::progress::{Expected, Panic, Phase, Progress, Reported, message};
use crate::report::{self, Remark};
use std::panic::resume_unwind;
use std::process::ExitCode;

/// Unwinds or returns so that the harness, which knows `#[should_panic]`, gets the right result.
pub fn conclude(mut progress: Progress, ending: Result<ExitCode, Panic>) {
    let (expected, is_in_place) = match progress.expected {
        Expected::PanicInCase(text) => (Some(text), progress.phase == Phase::InCase),
        Expected::PanicAnywhere(text) => (Some(text), true),
        _ => (None, false),
    };
    let lacks_file = progress.own_files == Some(0);
    let print = |remark: Remark| report::print(&progress, remark);
    match (ending, expected) {
        (Ok(ExitCode::SUCCESS), Some(text)) if lacks_file => {
            panic!("this test has no file, which counts as the expected panic: {text}")
        }
        (Ok(ExitCode::SUCCESS), _) if progress.phase == Phase::BeforeCase && !lacks_file => {
            print(Remark::NotReached)
        }
        (Ok(ExitCode::SUCCESS), None) => {}
        (Ok(ExitCode::SUCCESS), Some(_)) => print(Remark::NoPanic),
        // Under `#[should_panic]`, returning without a panic is what fails the test.
        (Ok(_), Some(_)) => print(Remark::ReturnedError),
        (Ok(_), None) => {
            print(Remark::ReturnedError);
            // Where a panic aborts, a harness sees only its message, and wasm has no standard error.
            match &progress.error {
                Some(text) => panic!("{text}"),
                None => resume_unwind(Box::new("the test returned an error")),
            }
        }
        (Err(_), Some(_)) if progress.own_files > Some(1) => print(Remark::SeveralAddedFiles),
        (Err(panic), Some(_)) if !is_in_place => print(Remark::Panicked(message(&panic))),
        (Err(panic), _) if panic.is::<Reported>() => {
            resume_unwind(progress.failed_rows.remove(0).panic)
        }
        (Err(panic), _) => {
            if expected.is_none_or(|text| !message(&panic).contains(text)) {
                print(Remark::Panicked(message(&panic)));
            }
            resume_unwind(panic)
        }
    }
}

/// A function that runs whole ends as the plain test would, after its report.
pub fn conclude_whole<R>(
    progress: &Progress,
    ending: Result<R, Panic>,
    error: fn(&R) -> Option<String>,
) -> R {
    let value = ending.unwrap_or_else(|panic| {
        report::print(progress, Remark::Panicked(message(&panic)));
        resume_unwind(panic)
    });
    if error(&value).is_some() {
        report::print(progress, Remark::ReturnedError);
    }
    value
}
