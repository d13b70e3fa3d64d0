//! Which program is expanding the macro, and what its spans can be asked.

use proc_macro::Span;
use std::ops::Range;

/// What shows in the printed span of a token that rust-analyzer made up.
pub const MADE_UP: &str = "Fixup";

#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    Compiler,
    /// It never runs the tests, and knows a test only as a plain one.
    Clippy,
    Editor,
}

impl Host {
    pub fn detect() -> Self {
        let is_editor = proc_macro::is_available()
            && (!have_text() || place(Span::call_site().into()).is_some());
        let is_clippy = || {
            std::env::current_exe()
                .is_ok_and(|path| path.file_stem() == Some("clippy-driver".as_ref()))
        };
        match is_editor {
            true => Self::Editor,
            false if is_clippy() => Self::Clippy,
            false => Self::Compiler,
        }
    }
}

/// rustc names a file for every span. By default rust-analyzer names none.
pub fn have_text() -> bool {
    proc_macro::is_available()
        && (!Span::call_site().file().is_empty() || Span::call_site().source_text().is_some())
}

pub fn are_same(first: proc_macro2::Span, second: proc_macro2::Span) -> bool {
    proc_macro::is_available() && format!("{first:?}") == format!("{second:?}")
}

/// Whether rust-analyzer made the token up, to mend half-typed code or to close a statement. It
/// panics when asked where such a token is, and deletes output that has its span.
pub fn is_made_up(span: proc_macro2::Span) -> bool {
    format!("{span:?}").contains(MADE_UP)
}

/// Empty spans at the start of one token and at the end of another.
pub fn edges(
    first: proc_macro2::Span,
    last: proc_macro2::Span,
) -> (proc_macro2::Span, proc_macro2::Span) {
    let last = if is_made_up(last) { first } else { last };
    if proc_macro::is_available() {
        (first.unwrap().start().into(), last.unwrap().end().into())
    } else {
        (first, last)
    }
}

/// Where a token lies in the editor's buffer, counted from the start of its function.
/// rust-analyzer's spans show that when printed, though it is no promise of its.
pub fn place(span: proc_macro2::Span) -> Option<Range<usize>> {
    let printed = Some(format!("{span:?}")).filter(|printed| !printed.contains(MADE_UP))?;
    // Unit tests have proc-macro2's own spans.
    let label = if cfg!(test) { "bytes(" } else { "range: " };
    let (start, end) = printed.split_once(label)?.1.split([',', ')']).next()?.split_once("..")?;
    Some(start.parse().ok()?..end.parse().ok()?)
}

/// The item in the editor's buffer that a [`place`] is counted from.
pub fn anchor(key: &str) -> &str {
    key.split_once("anchor").and_then(|(_, rest)| rest.split("ctx").next()).unwrap_or_default()
}

/// What tells one token of the editor's from another.
pub fn key(span: proc_macro2::Span) -> String {
    format!("{span:?}")
}
