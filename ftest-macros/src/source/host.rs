//! Which program is expanding the macro, and what its spans can be asked.

use proc_macro2::Span;
use std::ops::Range;
use std::sync::LazyLock;

/// Whether this is the [`key`] of a token that rust-analyzer made up. Rust 1.88 prints the number.
pub fn is_made_up_key(key: &str) -> bool {
    key.contains("Fixup") || key.contains("4294967294")
}

#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    Compiler,
    /// It never runs the tests, and knows a test only as a plain one.
    Clippy,
    Editor,
}

impl Host {
    pub fn detect() -> Self {
        static HOST: LazyLock<Host> = LazyLock::new(Host::ask);
        *HOST
    }

    fn ask() -> Self {
        if proc_macro::is_available() && (!have_text() || place(Span::call_site()).is_some()) {
            Self::Editor
        } else if std::env::current_exe()
            .is_ok_and(|path| path.file_stem() == Some("clippy-driver".as_ref()))
        {
            Self::Clippy
        } else {
            Self::Compiler
        }
    }
}

/// rustc names a file for every span. By default rust-analyzer names none.
pub fn have_text() -> bool {
    let span = proc_macro::Span::call_site;
    proc_macro::is_available() && (!span().file().is_empty() || span().source_text().is_some())
}

pub fn file_and_line(span: Span) -> String {
    format!("{}:{}", span.unwrap().file(), span.unwrap().line())
}

/// This is the same for two spans if a variable's name means the same at both.
pub fn hygiene(span: Span) -> String {
    key(Span::call_site().resolved_at(span))
}

pub fn are_same(first: Span, second: Span) -> bool {
    proc_macro::is_available() && key(first) == key(second)
}

/// Whether rust-analyzer made the token up, to mend half-typed code or to close a statement. It
/// panics when asked where such a token is, and deletes output that has its span.
pub fn is_made_up(span: Span) -> bool {
    is_made_up_key(&key(span))
}

/// Empty spans at the start of one token and at the end of another.
pub fn edges(first: Span, last: Span) -> (Span, Span) {
    let last = if is_made_up(last) { first } else { last };
    if proc_macro::is_available() {
        (first.unwrap().start().into(), last.unwrap().end().into())
    } else {
        (first, last)
    }
}

/// Where a token lies in the editor's buffer, counted from the start of its function.
/// rust-analyzer's spans show that when printed, though it is no promise of its.
pub fn place(span: Span) -> Option<Range<usize>> {
    let printed = Some(key(span)).filter(|printed| !is_made_up_key(printed))?;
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
pub fn key(span: Span) -> String {
    format!("{span:?}")
}
