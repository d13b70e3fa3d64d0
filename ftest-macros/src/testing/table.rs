//! Tables of examples with their results. `TABLES=overwrite` rewrites the results.
//!
//! A line that starts with `## ` is a heading, and one with `@ ` has the attribute's arguments for
//! the next example. The lines that start with `=> ` are the result of the code above them.

pub fn check_table(path: &str, result: impl Fn(&str, &str) -> Vec<String>) {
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
    if std::env::var("TABLES").is_ok_and(|mode| mode == "overwrite") {
        return std::fs::write(path, actual).unwrap();
    }
    for (number, (actual, expected)) in (1..).zip(actual.lines().zip(expected.lines())) {
        assert_eq!(actual, expected, "{path}:{number}");
    }
    assert_eq!(actual.lines().count(), expected.lines().count(), "{path}");
}
