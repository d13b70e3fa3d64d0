//! The Rust examples in the README and the manual compile, and give the results shown below them.

use ftest_tests::{Output, Program, repository};
use std::fs;

/// The language and the text of each fenced block.
fn blocks(markdown: &str) -> Vec<(&str, &str)> {
    markdown.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect()
}

fn check_page(page: &str) {
    let markdown = fs::read_to_string(repository().join(page)).unwrap();
    let blocks = blocks(&markdown);
    for (index, (_, code)) in
        blocks.iter().enumerate().filter(|(_, (language, _))| *language == "rust")
    {
        let output = Program::new(code).test("");
        let shown = blocks
            .get(index + 1)
            .filter(|(language, _)| *language == "text")
            .map_or("", |(_, text)| text);
        let results =
            Output { stdout: shown.into(), stderr: String::new(), succeeded: true }.results();
        if results.is_empty() {
            assert!(!output.success().results().is_empty(), "no test in {code}");
        } else {
            assert_eq!(output.results(), results, "{code}");
        }
    }
}

#[test]
fn examples_hold() {
    check_page("README.md");
    for page in fs::read_dir(repository().join("docs")).unwrap() {
        check_page(&format!("docs/{}", page.unwrap().file_name().to_string_lossy()));
    }
}
