//! What can be learned from rust-analyzer's spans. Most of it shows only when a span is printed,
//! which is no promise of rust-analyzer's, so the tests run against a real one.

use crate::source::printed;
use proc_macro2::Span;
use std::ops::Range;

/// rustc names a file for every span. By default rust-analyzer names none.
pub fn has_text() -> bool {
    let span = proc_macro::Span::call_site;
    proc_macro::is_available() && (!span().file().is_empty() || span().source_text().is_some())
}

/// Whether the user typed the token. rust-analyzer makes others up to mend half-typed code, panics
/// when asked where such a token is, and deletes output that has its span.
pub fn is_typed(span: Span) -> bool {
    !is_made_up(&printed(span))
}

/// The macro server of Rust 1.88 prints the number, and later ones print its name.
pub fn is_made_up(printed_span: &str) -> bool {
    printed_span.contains("Fixup") || printed_span.contains("4294967294")
}

/// Empty spans at the start of one token and at the end of another.
pub fn edges(first: Span, last: Span) -> (Span, Span) {
    let last = if is_typed(last) { last } else { first };
    (first.unwrap().start().into(), last.unwrap().end().into())
}

/// Where a token lies in the editor's buffer, counted from the start of its function.
pub fn place(span: Span) -> Option<Range<usize>> {
    let printed = Some(printed(span)).filter(|printed| !is_made_up(printed))?;
    // Unit tests have proc-macro2's own spans.
    let label = if cfg!(test) { "bytes(" } else { "range: " };
    let (start, end) = printed.split_once(label)?.1.split([',', ')']).next()?.split_once("..")?;
    Some(start.parse().ok()?..end.parse().ok()?)
}

/// The item in the editor's buffer that a [`place`] is counted from.
pub fn anchor(printed_span: &str) -> &str {
    printed_span
        .split_once("anchor")
        .and_then(|(_, rest)| rest.split("ctx").next())
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_made_up_token_is_known_from_old_and_new_servers() {
        let span = |id| {
            format!("SpanData {{ range: 0..0, anchor: SpanAnchor(EditionedFileId(1), {id}) }}")
        };
        assert!(is_made_up(&span("Fixup[0000, 0]")) && is_made_up(&span("4294967294")));
        assert!(!is_made_up(&span("Fn[1F2A, 0]")));
    }
}
