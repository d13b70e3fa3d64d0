//! Cuts the middle out of long code. Its end stays, because the expected value comes last.

const LINES_AT_EACH_END: usize = 4;
const CHARACTERS_AT_EACH_END: usize = 100;

/// The code as a report shows it. It starts at `column`, and is moved to the left margin.
pub fn shorten(code: &str, column: usize) -> String {
    if code.len() <= 2 * CHARACTERS_AT_EACH_END && !code.as_bytes().contains(&b'\n') {
        return code.to_owned();
    }
    let mut lines: Vec<_> = code.lines().collect();
    if lines.len() > 2 * LINES_AT_EACH_END + 1 {
        lines.splice(LINES_AT_EACH_END..lines.len() - LINES_AT_EACH_END, ["..."]);
    }
    let at_margin = |line: &str| {
        let indentation = line.len() - line.trim_start_matches([' ', '\t']).len();
        shorten_line(&line[indentation.min(column.saturating_sub(1))..])
    };
    lines.into_iter().map(at_margin).collect::<Vec<_>>().join("\n")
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
        assert_eq!(shorten("f(\n        1,\n    );", 5), "f(\n    1,\n);");
        assert_eq!(shorten("0\n1\n2\n3\n4\n5\n6\n7\n8\n9", 1), "0\n1\n2\n3\n...\n6\n7\n8\n9");
        let half = "é".repeat(100);
        assert_eq!(shorten(&half.repeat(2), 1), half.repeat(2));
        assert_eq!(shorten(&format!("{half}a{half}"), 1), format!("{half} ... {half}"));
    }
}
