//! Tables of examples with their results. `TABLES=overwrite` rewrites those that may change.
//! The suite in `tests` uses this file too.
//!
//! A line that starts with `## ` is a heading, and one with `@ ` has the attribute's arguments for
//! the next example. The lines that start with `=> ` are the result of the code above them.

pub fn check_table(path: &str, result: impl FnMut(&str, &str) -> Vec<String>) {
    if std::env::var("TABLES").is_ok_and(|mode| mode == "overwrite") {
        return std::fs::write(path, with_results(path, result)).unwrap();
    }
    check_pins(path, result);
}

/// Checks a table whose results must never change.
pub fn check_pins(path: &str, result: impl FnMut(&str, &str) -> Vec<String>) {
    let (actual, expected) = (with_results(path, result), std::fs::read_to_string(path).unwrap());
    for (number, (actual, expected)) in (1..).zip(actual.lines().zip(expected.lines())) {
        assert_eq!(actual, expected, "{path}:{number}");
    }
    assert_eq!(actual.lines().count(), expected.lines().count(), "{path}");
}

/// The table, with what `result` gives for each example's arguments and code.
pub fn with_results(path: &str, mut result: impl FnMut(&str, &str) -> Vec<String>) -> String {
    let expected = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let (mut actual, mut options, mut code) = (String::new(), "", String::new());
    for line in expected.lines() {
        if line.starts_with("=>") {
            if !code.is_empty() {
                for line in result(options, code.trim()) {
                    actual += format!("=> {line}").trim_end();
                    actual.push('\n');
                }
            }
            (options, code) = ("", String::new());
            continue;
        }
        actual = actual + line + "\n";
        match line.strip_prefix("@ ") {
            Some(arguments) => options = arguments,
            None if line.starts_with("## ") => {}
            None => code = code + line + "\n",
        }
    }
    actual
}
