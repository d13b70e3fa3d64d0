//! What stands above `#[ftest]`. rustc has applied those attributes and taken them away.

use proc_macro::Span;
use syn::Attribute;
use syn::parse::Parser;

/// Whether one of them has made the function a test. A wrong yes would leave the function without
/// one, so the search ends at the first line that is more than attributes and comments.
pub fn has_test_above() -> bool {
    let own = Span::call_site();
    let text = own.local_file().and_then(|file| std::fs::read_to_string(file).ok());
    let mut lines: Vec<_> = text.iter().flat_map(|text| text.lines()).take(own.line()).collect();
    let own_line = lines.pop().unwrap_or_default().chars();
    let before: String = own_line.take(own.column().saturating_sub(1)).collect();
    let attributes = |line: &str| match line.trim_start().as_bytes() {
        [] | [b'#', b'[', ..] | [b'/', ..] => Attribute::parse_outer.parse_str(line).ok(),
        // The compiler's lexer would report errors in the end of a string or of a comment.
        _ => None,
    };
    let mut above = lines.into_iter().chain([&*before]).rev().map_while(attributes).flatten();
    above.any(|attribute| attribute.path().segments.last().is_some_and(|name| name.ident == "test"))
}
