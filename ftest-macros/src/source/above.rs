//! What stands above `#[ftest]`. rustc has applied those attributes and taken them away.

use super::lex::code_tokens;
use proc_macro::Span;

/// Whether one of them is `#[test]`.
pub fn has_test_above() -> bool {
    let own = Span::call_site();
    let text = own.local_file().and_then(|file| std::fs::read_to_string(file).ok());
    let mut lines: Vec<_> = text.iter().flat_map(|text| text.lines()).take(own.line()).collect();
    let own_line = lines.pop().unwrap_or_default().chars();
    let before: String = own_line.take(own.column().saturating_sub(1)).collect();
    // Only these lines are lexed, so that the time for a file does not grow with its square.
    let ends_item =
        |line: &&str| !line.contains("//") && line.trim_end().ends_with([';', '{', '}']);
    let start = lines.iter().rposition(ends_item).map_or(0, |last| last + 1);
    let above = lines[start..].join("\n") + "\n" + &before;
    let tokens: Vec<_> = code_tokens(&above).collect();
    // A wrong yes would leave the function without a test, so only attributes may stand between.
    let mut depth = 0;
    let last_of_other_code = tokens.iter().rposition(|&token| {
        depth += i32::from(token == "]") - i32::from(token == "[");
        depth <= 0 && token != "[" && token != "#"
    });
    // Another crate's attribute may leave the making of the test to one below it.
    let is_test = |words: &[&str]| {
        matches!(words, [.., "[", "test", "]" | "("] | ["v1", ":", ":", "test", "]"])
    };
    let attributes = &tokens[last_of_other_code.unwrap_or(0)..];
    (0..attributes.len()).any(|end| is_test(&attributes[end.saturating_sub(4)..=end]))
}
