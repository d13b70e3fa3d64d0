//! The last lines of a report, which give a failure's likely cause and say what to write.

use crate::listing::{Advice, Statement, Test};
use crate::progress::{Expected, Phase, Progress};
use std::env;

/// For a case that has failed.
pub fn for_case(progress: &Progress, test: Test) -> Option<String> {
    if let Expected::Whole(_) = progress.expected {
        return Some(for_whole_function(progress, test));
    }
    let Advice::Sequel(earlier) = test.case.advice()? else { return None };
    let Statement { file, line, column, .. } = progress.listing.statement(earlier)?;
    Some(format!(
        "The case at {file}:{line}:{column} uses the same variable, but did not run in this test.\n\
         If this case builds on it, put both in one `{}` A bare assertion beside that needs one too.\n",
        progress.listing.run_call()
    ))
}

/// Under `FTEST_STRICT`, the test's name does not say which case failed.
fn for_whole_function(progress: &Progress, test: Test) -> String {
    let ([_, module], listing) = (progress.module, progress.listing);
    let seen = progress.seen_by_shared_code.filter(|&seen| seen != progress.index);
    let cause = match seen.and_then(|seen| listing.test(seen)) {
        Some(Test { name, .. }) => format!(
            "Shared code ran once, and `current_case()` gave it `{name}`. For each case's own name, call that inside the helper."
        ),
        None => format!(
            "If it passes alone, the cases share state, and this may be a real bug in the code under test.\n\
             If they are steps that build on each other, put them in one `{}`, or keep `#[test]`.\n\
             Only if each should start from a new variable, name that in `#[ftest(fresh(..))]`, which turns this check off.",
            listing.run_call()
        ),
    };
    format!(
        "This is `{module}::{}`, run after any cases above it because FTEST_STRICT is set.\n\
         To run it alone: FTEST_STRICT=0 {}\n{cause}\n",
        test.name,
        command(progress, test)
    )
}

/// The command that runs one test of the split build.
fn command(progress: &Progress, test: Test) -> String {
    let path = format!("{}::{}", progress.module.join("::"), test.name);
    let (_crate, path) = path.split_once("::").unwrap_or_default();
    let package = env::var("CARGO_PKG_NAME").map(|name| format!(" -p {name}")).unwrap_or_default();
    // rstest adds a level of tests below the case, which only a filter without `--exact` finds.
    let exact = if progress.listing.has_parameters() { "" } else { " --exact" };
    let is_asked = env::args_os().any(|flag| flag == "--ignored" || flag == "--include-ignored");
    let ignored = if is_asked { " --include-ignored" } else { "" };
    format!("cargo test{package} --{exact}{ignored} {path}")
}

/// For a shared statement that has failed, in a block or a row of the test's own.
pub fn for_shared(progress: &Progress, test: Test, failed: Statement) -> Option<String> {
    const NO_CASE: &str =
        "This statement is not a case, so it runs in every test of its function or block.\n";
    match (failed.advice(), progress.phase) {
        (Some(Advice::Independent), _) | (Some(Advice::Check), Phase::BeforeCase) => Some(format!(
            "{NO_CASE}If it is a check, put it in `{}` to give it a test, with any case that it depends on.\n",
            progress.listing.run_call()
        )),
        // What fails after the case may fail because of it, and would pass in a test of its own.
        (_, Phase::AfterCase) => Some(NO_CASE.into()),
        (Some(Advice::Block { first, last }), _) => for_input(progress, test, first, last),
        _ => None,
    }
}

/// For a `let` that only the cases with the ids from `first` to `last` use.
fn for_input(progress: &Progress, test: Test, first: usize, last: usize) -> Option<String> {
    let listing = progress.listing;
    let owners = listing.statement(first)?.place()..=listing.statement(last)?.place();
    if owners.contains(&test.case.place()) {
        return None;
    }
    let owner = listing.test_name(first)?;
    let (cases, calls) = match listing.test_name(last).filter(|_| last != first) {
        Some(last) => (format!("cases `{owner}` to `{last}`"), "their calls"),
        None => (format!("case `{owner}`"), "its call"),
    };
    Some(format!(
        "This is input for the {cases}, but it runs in this test too.\n\
         Put it in a block with {calls}, `{{ let ..; f(..); }}`, to keep it there.\n"
    ))
}
