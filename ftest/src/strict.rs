//! A test that was built split cannot give the strict run that `FTEST_STRICT` asks for.

use crate::progress::Expected;
use std::sync::LazyLock;

/// Whether `FTEST_STRICT` was set while a test was compiled.
#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    Split,
    Strict,
}

/// The attribute reads the variable by the same rule.
static IS_ASKED_FOR: LazyLock<bool> = LazyLock::new(|| {
    let value = std::env::var_os("FTEST_STRICT").unwrap_or_default();
    !["", "0", "false"].iter().any(|off| value.eq_ignore_ascii_case(off))
});

const REFUSAL: &str = "FTEST_STRICT is set, but this test was built without it, and so is split: \
    set the variable for the build, as in `FTEST_STRICT=1 cargo nextest archive`";

/// Panics or gives `true` if the test must fail. One that should panic fails by returning.
pub fn refuses(build: Build, expected: Expected) -> bool {
    let is_refused = build == Build::Split && *IS_ASKED_FOR;
    match expected {
        _ if !is_refused => {}
        Expected::PanicInCase(_) | Expected::PanicAnywhere(_) => eprintln!("{REFUSAL}"),
        _ => panic!("{REFUSAL}"),
    }
    is_refused
}
