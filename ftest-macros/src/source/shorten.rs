//! Code as a report shows it. Long code loses its middle, because the expected value comes last.

use super::lex::{Lexeme, lexemes};

const LINES_AT_EACH_END: usize = 4;
const CHARACTERS_AT_EACH_END: usize = 100;
/// A report indents the first line of a quotation by as much.
pub const NEXT_LINE: &str = "\n    ";

/// Moves code that starts at `column` to a report's margin. Lines inside a literal stay as they are.
pub fn at_margin(code: &str, column: usize) -> String {
    if !code.as_bytes().contains(&b'\n') {
        return shorten(code);
    }
    let (mut moved, mut start) = (String::new(), 0);
    for (_, newline) in lexemes(code).filter(|(lexeme, _)| *lexeme == Lexeme::Newline) {
        moved = moved + code[start..newline.start].trim_end() + NEXT_LINE;
        let line = code[newline.end..].bytes().take(column.saturating_sub(1));
        start = newline.end + line.take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    }
    shorten(&(moved + &code[start..]))
}

pub fn shorten(code: &str) -> String {
    if code.len() <= 2 * CHARACTERS_AT_EACH_END && !code.as_bytes().contains(&b'\n') {
        return code.to_owned();
    }
    let mut lines: Vec<_> = code.lines().collect();
    if lines.len() > 2 * LINES_AT_EACH_END + 1 {
        lines.splice(LINES_AT_EACH_END..lines.len() - LINES_AT_EACH_END, ["    ..."]);
    }
    lines.into_iter().map(shorten_line).collect::<Vec<_>>().join("\n")
}

fn shorten_line(line: &str) -> String {
    let start = line.char_indices().nth(CHARACTERS_AT_EACH_END);
    let end = line.char_indices().nth_back(CHARACTERS_AT_EACH_END - 1);
    match (start, end) {
        (Some((from, _)), Some((until, _))) if from < until => {
            format!("{} ... {}", &line[..from], &line[until..])
        }
        _ => line.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_is_moved_left_and_loses_its_middle() {
        assert_eq!(at_margin("f(\n            1,\n        );", 9), "f(\n        1,\n    );");
        assert_eq!(shorten("0\n1\n2\n3\n4\n5\n6\n7\n8\n9"), "0\n1\n2\n3\n    ...\n6\n7\n8\n9");
        let half = "é".repeat(100);
        assert_eq!(shorten(&half.repeat(2)), half.repeat(2));
        assert_eq!(shorten(&format!("{half}a{half}")), format!("{half} ... {half}"));
    }

    #[test]
    fn lines_inside_a_literal_stay() {
        assert_eq!(
            at_margin("f(\"a \n  b\",\n  r#\"\n\tc\"#)", 3),
            "f(\"a \n  b\",\n    r#\"\n\tc\"#)"
        );
    }
}
