//! The Rust examples in the README and the manual compile, and give the output shown below them.

use ftest::ftest;
use ftest_tests::{LINE, Output, Program, repository};
use std::fs;
use std::path::{Path, PathBuf};

fn read(file: &str) -> String {
    fs::read_to_string(repository().join(file)).unwrap()
}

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

/// What the compiler says of an example, which is nothing unless its fence says otherwise.
fn diagnostics(language: &str, program: &Program) -> String {
    match language {
        "rust,warns" => program.one_warning(),
        "rust,compile_fail" => program.one_error(),
        _ => String::new(),
    }
}

/// `below` has the blocks between this example and the next. Each output may follow its command.
/// Only the pages for contributors may leave out an example's results.
fn check_example(page: &Path, language: &str, code: &str, below: &[(&str, &str)]) {
    let shows = |start| below.iter().any(|(kind, text)| *kind == "text" && text.starts_with(start));
    assert_eq!(shows("warning") || shows("error"), language != "rust", "{code}");

    let program = Program::new(code);
    let said = diagnostics(language, &program);
    if !shows("test ") && language != "rust,compile_fail" {
        assert!(page.starts_with(repository().join("docs")), "no results below {code}");
        assert!(!program.test("").success().results().is_empty(), "no test in {code}");
    }
    let mut command = "";
    for &(language, shown) in below {
        if language != "text" {
            command = shown;
            continue;
        }
        let printed = if let Some(rest) = command.strip_prefix("FTEST_EXPLAIN=") {
            program.explain(rest.split(' ').next().unwrap())
        } else if shown.starts_with("test ") {
            let arguments = command.split_once(" -- ").map_or("", |(_, arguments)| arguments);
            let output = if command.starts_with("FTEST_STRICT=1") {
                Program::new(code).strict().test(arguments)
            } else {
                program.test(arguments)
            };
            let results = Output { stdout: shown.into(), ..Output::default() }.results();
            assert_eq!(output.results(), results, "{code}");
            output.stdout
        } else {
            said.clone()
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
                    threads.spawn(move || check_example(page, language, &code, &example[1..]));
                }
                _ => {}
            }
        }
    });
}

#[ftest(check_page)]
fn examples_hold() {
    // on every page
    for page in pages() {
        check_page(&page);
    }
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
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = fs::read(path).expect(link);
            let text = String::from_utf8_lossy(&target).to_lowercase().replace(' ', "-");
            assert!(anchor.is_empty() || text.contains(&format!("#-{anchor}\n")), "{link}");
        }
    }
}

#[test]
fn rustdoc_has_its_own_target_for_each_link() {
    let targets = read("ftest/docs/links.txt");
    for page in pages().iter().filter(|page| page.starts_with(repository().join("ftest"))) {
        let markdown = fs::read_to_string(page).unwrap();
        for line in markdown.lines().filter(|line| line.starts_with('[') && line.contains("]: ")) {
            let in_rustdoc = line.replace("]: ", "]: crate::manual::").replace(".md", "");
            assert!(targets.lines().any(|target| target == in_rustdoc), "{line}");
        }
    }
}

#[test]
fn the_manual_shows_the_repositorys_editor_settings() {
    let [page, settings] = ["ftest/docs/editors.md", ".vscode/settings.json"].map(read);
    assert!(blocks(&page).contains(&("json", &settings)));
}

/// The code spans in the first column of each of troubleshooting's tables of messages.
fn quoted_messages() -> Vec<String> {
    let page = read("ftest/docs/troubleshooting.md");
    let tables = page.split("\n\n").filter(|table| table.starts_with("| It says |"));
    let cells = tables.flat_map(str::lines).filter_map(|row| row.split('|').nth(1));
    let spans = cells.flat_map(|cell| {
        let fence = if cell.contains("``") { "``" } else { "`" };
        cell.split(fence).skip(1).step_by(2)
    });
    spans.map(|span| span.trim().to_owned()).collect()
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|end| end == "rs") => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

/// The lines that have the attribute's messages, and those of the code that runs with the tests.
fn lines_with_own_messages() -> Vec<String> {
    let messages = read("ftest-macros/src/check/messages.txt");
    let mut lines: Vec<_> =
        messages.lines().filter(|line| line.starts_with("=>")).map(String::from).collect();
    for folder in ["ftest/src", "ftest-macros/files/src"] {
        for file in rust_files(&repository().join(folder)) {
            let source = fs::read_to_string(file).unwrap();
            let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
            lines.extend(code.map(String::from));
        }
    }
    lines
}

/// What rustc or the harness says, and a program that makes it say so.
const OTHER_MESSAGES: &[(&str, &str)] = &[
    (
        "unused `Result`",
        r#"#[ftest::ftest]
        fn t() {
            let f = |text: &str| text.parse::<u8>();
            f("1").map(|n| assert_eq!(n, 1));
        }"#,
    ),
    (
        "the name `lexer` is defined multiple times",
        "mod lexer {} #[ftest::ftest] fn lexer() { assert!(true); assert!(true); }",
    ),
    (
        "the name `lexer` is defined multiple times",
        "mod lexer {} #[ftest::auto::test] fn lexer() { assert!(true); assert!(true); }",
    ),
    (
        "cannot find function `scan` in module `lexer`",
        "mod lexer { pub fn scan() {} }
        mod tests {
            use super::*;
            #[ftest::ftest] fn lexer() { assert!(true); assert!(true); }
            fn other() { lexer::scan() }
        }",
    ),
    (
        "this function takes 0 arguments",
        "fn is_odd(n: u8) -> bool { n % 2 == 1 }
        mod tests {
            use super::*;
            #[ftest::ftest] fn is_odd() { assert!(is_odd(1)); }
        }",
    ),
    ("`test` is ambiguous", "use ftest::auto::test; mod child { use super::*; #[test] fn t() {} }"),
    (
        "`test` is ambiguous",
        "use ftest::auto::test; #[rstest::rstest] #[case(1)] fn t(#[case] _n: u8) {}",
    ),
    ("unresolved import `ftest`", "use ftest::ftest;"),
    (
        "expected attribute, found macro",
        "macro_rules! test { () => {} }

        #[ftest::ftest]
        fn t() {
            assert!(true); // test
        }",
    ),
    // The suite's own ftest has the feature, so a module stands in for one without it.
    ("cannot find function `files`", r#"mod ftest {} fn t() { ftest::files("*"); }"#),
    (
        "cannot find value",
        "macro_rules! assert_some {
            ($name:ident in $value:expr) => { let $name = $value.unwrap(); }
        }

        #[ftest::ftest]
        fn t() {
            assert_some!(n in Some(1));
            assert_eq!(n, 1);
        }",
    ),
    (
        "use of moved value",
        "#[ftest::ftest]
        fn t() {
            let items = vec![1];
            let f = |items: Vec<u8>| assert_eq!(items, [1]);
            f(items);
            f(items);
        }",
    ),
    (
        "did not panic as expected",
        "#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            #[should_panic]
            f(1);
        }",
    ),
];

#[test]
fn each_quoted_message_exists() {
    let (quotes, lines) = (quoted_messages(), lines_with_own_messages());
    assert!(!quotes.is_empty());
    for quote in quotes {
        let is_own = lines.iter().any(|line| quote.split(" .. ").all(|part| line.contains(part)));
        assert!(is_own || OTHER_MESSAGES.iter().any(|(words, _)| *words == quote), "{quote}");
    }
}

#[ftest]
fn rustc_and_the_harness_say_what_the_manual_quotes() {
    // for each program
    for &(words, source) in OTHER_MESSAGES {
        assert!(quoted_messages().iter().any(|quote| quote == words));
        let program = Program::new(source);
        let program = if words.contains("import") { program.without("ftest") } else { program };
        let compiled = program.compile();
        let said = if compiled.succeeded { program.test("").stdout } else { compiled.stderr };
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn the_cure_for_an_ambiguous_test_works() {
    let source = "use ftest::auto::test; fn one() -> u8 { 1 } #[test] fn outer() {}
        mod child { use super::*; use ftest::auto::test; #[test] fn t() { assert_eq!(one(), 1); } }";
    Program::new(source).test("").gives("outer, child::t");
}
