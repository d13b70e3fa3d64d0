//! Which line of a comment names a case.

use super::commented_code::{Subject, lines_of_code};
use super::identifier::words;
use crate::guess;

/// The words of the first line that has any, and is not a reminder, a link or commented-out code.
pub fn title(comments: &[&str], subject: Subject, helpers: &[String]) -> Option<String> {
    let lines = comments.iter().flat_map(|comment| comment.lines());
    let lines: Vec<_> =
        lines.map(|line| line.trim().trim_start_matches(['*', '/']).trim_start()).collect();
    let (text, mut start) = (lines.join("\n"), 0);
    let (mut open_brackets, mut end_of_code) = (0, 0);
    for (index, line) in lines.iter().enumerate() {
        if index >= end_of_code && open_brackets == 0 {
            end_of_code = index + lines_of_code(&text[start..], subject);
        }
        start += line.len() + 1;
        if index < end_of_code {
            continue;
        }
        // A helper's call is code even if it is not complete.
        if open_brackets > 0 || starts_with_call(line, helpers) {
            open_brackets = (open_brackets + line.matches('(').count())
                .saturating_sub(line.matches(')').count());
        } else if !is_reminder(line) && !is_link(line) && !ends_call(line) {
            let words = words(line);
            if !words.is_empty() {
                return Some(words);
            }
        }
    }
    None
}

fn starts_with_call(line: &str, helpers: &[String]) -> bool {
    let mut callees = helpers.iter().map(String::as_str).chain(["ftest::run"]);
    callees.any(|callee| {
        line.strip_prefix(callee)
            .is_some_and(|rest| rest.starts_with(['(', '[', '{']) || rest.starts_with("::<"))
    })
}

fn ends_call(line: &str) -> bool {
    line.ends_with(");") || line.contains("); //")
}

fn is_reminder(line: &str) -> bool {
    let (word, rest) =
        line.split_at(line.find(|c: char| !c.is_alphanumeric()).unwrap_or(line.len()));
    // "todo list is empty" is a name.
    guess::REMINDERS.iter().any(|marker| {
        word == *marker || (word.eq_ignore_ascii_case(marker) && rest.starts_with([':', '(']))
    })
}

fn is_link(line: &str) -> bool {
    let scheme = line.trim_start_matches('<').split_once("://").map(|(scheme, _)| scheme);
    scheme.is_some_and(|scheme| scheme.bytes().all(|byte| byte.is_ascii_alphabetic()))
        && !line.contains(char::is_whitespace)
}
