//! The Rust examples in the README and the manual compile, and give the output shown below them.

use ftest::ftest;
use ftest_tests::{LINE, Output, Program, repository};
use std::fs;
use std::path::{Path, PathBuf};

fn pages() -> Vec<PathBuf> {
    let folders = ["", "docs", "ftest/docs"].map(|folder| repository().join(folder));
    let files = folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let paths = files.map(|file| file.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|end| end == "md")).collect()
}

/// The language and the text of each fenced block.
fn blocks(markdown: &str) -> Vec<(&str, &str)> {
    markdown.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect()
}

/// `below` has the blocks between this example and the next.
fn check_example(language: &str, code: &str, below: &[(&str, &str)]) {
    let program = Program::new(code);
    let warnings = if language == "rust,warns" { program.one_warning() } else { String::new() };
    if below.iter().all(|(language, _)| *language != "text") {
        assert!(!program.test("").success().results().is_empty(), "no test in {code}");
    }
    let mut command = "";
    for &(language, shown) in below {
        if language != "text" {
            command = shown;
            continue;
        }
        let printed = if let Some(rest) = command.strip_prefix("FTEST_EXPLAIN=") {
            program.test("").success();
            program.explain(rest.split(' ').next().unwrap())
        } else if shown.starts_with("warning") {
            program.test("").success();
            warnings.clone()
        } else {
            let arguments = command.split_once(" -- ").map_or("", |(_, arguments)| arguments);
            let output = if command.starts_with("FTEST_STRICT=1") {
                program.test("").success();
                Program::new(code).strict().test(arguments)
            } else {
                program.test(arguments)
            };
            let results = Output { stdout: shown.into(), ..Output::default() }.results();
            assert_eq!(output.results(), results, "{code}");
            output.stdout
        };
        for line in shown.lines() {
            let file = line.split([' ', ':']).find(|word| word.ends_with(".rs"));
            let line = line.replace(file.unwrap_or("case.rs"), "case.rs");
            assert!(printed.contains(&line), "{line}\n{printed}");
        }
    }
}

fn check_page(page: &Path) {
    let markdown = fs::read_to_string(page).unwrap();
    let blocks = blocks(&markdown);
    let mut start_of_file = String::new();
    std::thread::scope(|threads| {
        for example in blocks.chunk_by(|_, (next, _)| !next.starts_with("rust")) {
            match example[0] {
                ("rust,ignore", code) => assert_eq!(code.replace('\n', " ").trim(), LINE.trim()),
                // Code without a test is the start of the file for the page's other examples.
                ("rust", code) if !code.contains("#[") => start_of_file = format!("{code}\n"),
                (language, code) if language.starts_with("rust") => {
                    let code = start_of_file.clone() + code;
                    threads.spawn(move || check_example(language, &code, &example[1..]));
                }
                _ => {}
            }
        }
    });
}

#[test]
fn examples_hold() {
    pages().iter().for_each(|page| check_page(page));
}

#[test]
fn links_lead_to_a_file_and_a_heading() {
    for page in pages() {
        let markdown = fs::read_to_string(&page).unwrap();
        let prose: String = markdown.split("```").step_by(2).collect();
        let inline = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        let defined =
            prose.lines().filter_map(|line| Some(line.strip_prefix('[')?.split_once("]: ")?.1));
        for link in inline.chain(defined) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = fs::read(page.parent().unwrap().join(file)).expect(link);
            let text = String::from_utf8_lossy(&target).to_lowercase().replace(' ', "-");
            assert!(anchor.is_empty() || text.contains(&format!("#-{anchor}\n")), "{link}");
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
        let page = fs::read_to_string(repository().join("ftest/docs/troubleshooting.md")).unwrap();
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
