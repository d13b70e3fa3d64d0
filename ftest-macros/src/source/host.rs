//! Which program is expanding the macro, and what its spans can be asked.

use proc_macro::Span;
use std::ops::Range;

/// What shows in the printed span of a token that rust-analyzer made up.
const MADE_UP: &str = "Fixup";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Host {
    Compiler,
    Editor,
}

impl Host {
    pub fn detect() -> Self {
        let is_editor = proc_macro::is_available()
            && (!have_text() || place(Span::call_site().into()).is_some());
        if is_editor { Self::Editor } else { Self::Compiler }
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

/// Where a token lies in the editor's buffer.
#[derive(Clone)]
pub struct Place {
    /// Counted from the anchor.
    pub bytes: Range<usize>,
    pub anchor: String,
}

/// rust-analyzer's spans show their place when printed. That is no promise of its, so a place
/// only ever refines a match.
pub fn place(span: proc_macro2::Span) -> Option<Place> {
    let printed = Some(format!("{span:?}")).filter(|printed| !printed.contains(MADE_UP))?;
    let (range, rest) = printed.split_once("range: ")?.1.split_once(',')?;
    let (start, end) = range.split_once("..")?;
    Some(Place {
        bytes: start.parse().ok()?..end.parse().ok()?,
        anchor: rest.split("ctx").next()?.to_owned(),
    })
}
