//! Files as real suites keep them: with exceptions, outside the package, absent, or moved.

use crate::files::package;
use ftest::ftest;
use ftest_tests::{Output, Package, Program, cargo, run};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ADDED: &str = "t::files_added_since_the_build";

/// A function that fails on each file that holds "bad". `call` is what its loop goes through.
fn source(call: &str) -> String {
    format!(
        "#[ftest::ftest] fn t() {{ for path in ftest::{call} {{ assert_ne!(std::fs::read(path).unwrap(), b\"bad\"); }} }}\n"
    )
}

fn test_with(package: &Package, variable: &str, value: impl AsRef<Path>) -> Output {
    run(cargo(&package.root).args(["test", "--lib"]).env(variable, value.as_ref()))
}

fn in_the_file(path: &str) -> String {
    format!("in the file {}\n", PathBuf::from_iter(path.split('/')).display())
}

#[ftest]
fn exceptions_are_left_out() {
    let f = |name: &str, strict: &str, results: &str, for_added: &str| {
        let call = r#"files_except("data/**/*.txt", &["./data/known.txt", "data/slow/**", "**/x*", "gone"])"#;
        let package = package(name, &source(call), &["a.txt", "slow.txt", "deep/b.txt"]);
        let workspace = Package { root: package.root.parent().unwrap().into() };
        workspace.with_own_ftest(7 + u8::from(strict == "1"));
        let test = || test_with(&package, "FTEST_STRICT", strict);
        package.write("data/known.txt", "bad");
        package.write("data/slow/deep/c.txt", "bad");
        test().success().gives(results);
        package.write("data/slow/new.txt", "bad");
        package.write("data/deep/x.txt", "bad");
        test().success().gives(results);
        package.write("data/deep/known.txt", "bad");
        test().prints(for_added, &in_the_file("data/deep/known.txt"));
    };

    f("except", "0", &format!("t::a_txt, t::slow_txt, t::deep::b_txt, {ADDED}"), ADDED); // split
    f("except-strict", "1", "t", "t"); // strict
}

#[ftest]
fn only_literals_split() {
    let f = |call: &str, results: &str| {
        let constants =
            r#"#![allow(unused)] const ALL: &str = "examples/data/*.in"; const S: &str = "**/s*";"#;
        Program::new(&(constants.to_owned() + &source(call).replace("for", "\n// all\nfor")))
            .test("")
            .gives(results);
    };

    f("files(ALL)", "t::all"); // a pattern
    f(r#"files_except("examples/data/*.in", &[S])"#, "t::all"); // an exception
    f(r#"files_except("examples/data/h*.in", &[#[cfg(any())] "**"])"#, "t::all"); // under cfg
    f(r#"files_except("examples/data/*.in", &["**"])"#, "t::all FAILED"); // nothing left
}

#[test]
fn a_variable_names_the_folder() {
    let source = source(r#"files_except("${SUITE}/**/*.txt", &["${SUITE}/known.txt"])"#)
        + "#[test] fn other() {}";
    let package = package("variable", &source, &["../../[out]side/a.txt", "second/b.txt"]);
    let outside = package.root.parent().unwrap().join("[out]side");
    fs::write(outside.join("known.txt"), "bad").unwrap();
    let unset = format!("{ADDED} FAILED, other");
    package.cargo("test --lib").gives(&unset).prints(ADDED, "in SUITE, which is not set");
    test_with(&package, "SUITE", &outside).gives(&format!("t::a_txt, {ADDED}, other"));
    test_with(&package, "SUITE", "data/second").gives(&format!("t::b_txt, {ADDED}, other"));
    test_with(&package, "SUITE", "").gives(&unset);
    test_with(&package, "SUITE", "nowhere")
        .gives(&unset)
        .prints(ADDED, "nowhere: SUITE can name another");
}

#[ftest]
fn a_variable_is_a_folder_whatever_follows_it() {
    let f = |name: &str, pattern: &str| {
        let package = package(name, &source(&format!("files({pattern:?})")), &["a.txt"]);
        test_with(&package, "SUITE", "data/").gives(&format!("t::a_txt, {ADDED}"));
    };

    f("no-slash", "${SUITE}*.txt"); // no slash
    f("two-slashes", "${SUITE}//*.txt"); // two slashes
}

#[test]
fn data_that_comes_later_is_checked() {
    let package =
        package("absent", &(source(r#"files("data/*.json")"#) + "#[test] fn other() {}"), &[]);
    let failed = format!("{ADDED} FAILED, other");
    package.cargo("test --lib").gives(&failed).prints(ADDED, "no file matches `data/*.json`");
    package.write("data/a.json", "");
    package.cargo("test --lib").success().gives(&format!("{ADDED}, other"));
    package.write("data/b.json", "bad");
    package.cargo("test --lib").gives(&failed).prints(ADDED, &in_the_file("data/b.json"));
}

#[ftest]
fn absent_data_builds_and_never_passes() {
    let f = |before: &str, after: &str, results: &str| {
        let source = source(r#"files("vendor/suite/*.json")"#).replace(before, after);
        Program::new(&source).test("").gives(&results.replace('@', ADDED));
    };

    f("fn t", "#[ignore] fn t", "@ ignored"); // ignored
    f("fn t", "#[should_panic] fn t", "@ FAILED"); // a function that should panic
    f("for", "#[should_panic] for", "@ FAILED"); // a loop that should panic
    f("for", "assert!(true); for", "t::case_true, @ FAILED"); // beside another case
    f("fn t", "#[::core::prelude::v1::test] fn t", "@ FAILED"); // as after another macro
}

#[ftest]
fn one_rule_says_where_a_pattern_starts() {
    let f = |name: &str, source: &str| {
        let package = package(name, source, &["../a.txt"]);
        let built = package.cargo("test --lib --no-run").success().stderr;
        let program = built.rsplit_once('(').unwrap().1.trim().trim_end_matches(')');
        let [working, named] = ["working", "named"].map(|name| package.root.with_file_name(name));
        for folder in [&working, &named] {
            fs::create_dir(folder).unwrap();
            fs::write(folder.join("a.txt"), "").unwrap();
        }
        let looks_in = |variable: Option<&Path>, folder: &Path| {
            let mut tests = Command::new(program);
            tests.arg("--nocapture").current_dir(&working).env_remove("CARGO_MANIFEST_DIR");
            tests.envs(variable.map(|value| ("CARGO_MANIFEST_DIR", value)));
            let printed = run(&mut tests).success().stdout;
            assert!(
                printed.contains(&format!("<{}>", folder.join("a.txt").display())),
                "{printed}"
            );
        };
        looks_in(Some(&named), &named);
        looks_in(None, &package.root);
        looks_in(Some("".as_ref()), &package.root);
        fs::remove_dir_all(&package.root).unwrap();
        looks_in(None, &working);
        looks_in(Some("".as_ref()), &working);
    };
    let split = r#"#[ftest::ftest] fn t() {
        let f = |path: std::path::PathBuf| { println!("<{}>", path.display()); assert!(path.is_file()) };
        for path in ftest::files("*.txt") { f(path); }
    }"#;

    f("root-split", split); // split
    f("root-unsplit", &split.replace("{ f(path)", ".into_iter() { f(path)")); // not split
}
