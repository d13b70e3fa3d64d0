//! Turns a function red in VS Code's test pane when one of its cases fails.
//!
//! By default rust-analyzer shows a macro no comments, so the pane may know a case under an old
//! name, and it drops a result whose name it does not know. It does know the function's. This file
//! can go on the day that macros see comments there.

use std::env;
use std::io::{self, Write};

const ADVICE: &str =
    "If no case below is red, their names are out of date. Save, then edit the function once more.";

/// `module` is the path of the function's tests, with its crate.
pub fn turn_red(module: &str, failure: &str) {
    if let Some((_, name)) = module.split_once("::").filter(|_| may_lag()) {
        let output = json(&format!("{failure}\n{ADVICE}"));
        let event = format!(
            "\n{{ \"type\": \"test\", \"name\": \"{name}\", \"event\": \"failed\", \"stdout\": \"{output}\" }}\n"
        );
        // The harness writes each of its own lines whole, but under `--nocapture` a test may have left
        // one open.
        let _ = io::stdout().write_all(event.as_bytes());
    }
}

/// Whether the pane started this run, and not a terminal or another reader of the harness's JSON.
fn may_lag() -> bool {
    let ends_with = |name, end| env::var(name).is_ok_and(|value| value.ends_with(end));
    env::args_os().any(|argument| argument == "--format=json")
        && ends_with("RUSTC_BOOTSTRAP", "1")
        && ["VSCODE_ESM_ENTRYPOINT", "VSCODE_AMD_ENTRYPOINT"]
            .iter()
            .any(|name| ends_with(name, "extensionHostProcess"))
        && env::var_os("RUST_ANALYZER_USE_POSTCARD").is_none()
}

fn json(text: &str) -> String {
    text.encode_utf16().map(|unit| format!("\\u{unit:04x}")).collect()
}
