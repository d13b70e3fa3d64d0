//! The Rust examples in the README and the manual compile, and give the results shown below them.

use ftest::ftest;
use ftest_tests::{Output, Program, repository};
use std::fs;

/// The language and the text of each fenced block.
fn blocks(markdown: &str) -> Vec<(&str, &str)> {
    markdown.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect()
}

fn check_page(page: &str) {
    let markdown = fs::read_to_string(repository().join(page)).unwrap();
    let blocks = blocks(&markdown);
    for (index, (language, code)) in
        blocks.iter().enumerate().filter(|(_, (language, _))| language.starts_with("rust"))
    {
        let program = Program::new(code);
        if *language == "rust,warns" {
            assert!(program.lints().contains("fresh("), "{code}");
        }
        let output = program.test("");
        let shown = blocks
            .get(index + 1)
            .filter(|(language, _)| *language == "text")
            .map_or("", |(_, text)| text);
        let results = Output { stdout: shown.into(), ..Output::default() }.results();
        if results.is_empty() {
            assert!(!output.success().results().is_empty(), "no test in {code}");
        } else {
            assert_eq!(output.results(), results, "{code}");
            // What a report shows after its file's name.
            for line in shown.lines().filter(|line| !line.starts_with("test ")) {
                assert!(
                    output.stdout.contains(line.rsplit(".rs").next().unwrap()),
                    "{line}\n{}",
                    output.stdout
                );
            }
        }
    }
}

#[test]
fn examples_hold() {
    check_page("README.md");
    for folder in ["docs", "ftest/docs"] {
        for page in fs::read_dir(repository().join(folder)).unwrap() {
            let name = page.unwrap().file_name().into_string().unwrap();
            if name.ends_with(".md") {
                check_page(&format!("{folder}/{name}"));
            }
        }
    }
}

#[test]
fn the_manual_shows_the_repositorys_editor_settings() {
    let [page, settings] = ["ftest/docs/editors.md", ".vscode/settings.json"]
        .map(|file| fs::read_to_string(repository().join(file)).unwrap());
    assert!(blocks(&page).contains(&("json", &settings)));
}

#[ftest]
fn rustc_says_what_the_manual_quotes() {
    let f = |source: &str, words: &str| {
        let page =
            if source.contains("auto") { "ftest/docs/auto.md" } else { "ftest/docs/attributes.md" };
        let page = fs::read_to_string(repository().join(page)).unwrap();
        let test = "#[ftest::ftest] fn lexer() { assert!(true); assert!(true); }";
        let said = Program::new(&source.replace('@', test)).compile().stderr;
        assert!(page.contains(words) && said.contains(words), "{said}");
    };

    f("mod lexer {} @", "the name `lexer` is defined multiple times"); // beside
    f(
        "mod lexer { pub fn scan() {} } mod m { use super::*; @ fn g() { lexer::scan() } }",
        "cannot find function `scan` in module `lexer`",
    ); // by glob
    f(
        "use ftest::auto::test; mod child { use super::*; #[test] fn t() {} }",
        "`test` is ambiguous",
    ); // child module
    f(
        "use ftest::auto::test; #[rstest::rstest] #[case(1)] fn t(#[case] _n: u8) {}",
        "`test` is ambiguous",
    ); // rstest
    f(
        "mod lexer {} #[ftest::auto::test] fn lexer() { assert!(true); assert!(true); }",
        "the name `lexer` is defined multiple times",
    ); // split beside a module
}

#[test]
fn the_cure_for_an_ambiguous_test_works() {
    let source = "use ftest::auto::test; fn one() -> u8 { 1 } #[test] fn outer() {}
        mod child { use super::*; use ftest::auto::test; #[test] fn t() { assert_eq!(one(), 1); } }";
    Program::new(source).test("").gives("outer, child::t");
}
