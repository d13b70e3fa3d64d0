//! Each mistake gets one error, at the spot. `TRYBUILD=overwrite` rewrites the expected output.

use ftest::ftest;
use ftest_tests::Program;

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}

// These errors are rustc's own. Their wording is its to change, so only the gist is pinned.
#[ftest]
fn reported_once_on_the_users_line() {
    let f = |helper: &str, case: &str, gist: &str| {
        let named = if helper.contains("macro_rules") { "f!" } else { "f" };
        let source = format!(
            "#[ftest::ftest({named})] #[tokio::test] async fn t() {{ {helper}\n{case}\nftest::run(\"a\", || {{}}); }}"
        );
        let error = Program::new(&source).one_error();
        let place = error.lines().find(|line| line.contains("-->")).unwrap();
        assert!(error.contains(gist) && place.contains("case.rs:2:"), "{error}");
    };
    let parse = "let f = |s: &str| s.parse::<u8>();";

    f(parse, "f(\"1\");", "unused `Result`"); // result
    f(parse, "f({ let s = \"1\"; s });", "unused `Result`"); // with statements in its argument
    f(parse, "for s in \"1\".split(' ') { f(s); }", "unused `Result`"); // inside a loop
    f(parse, "match 1 { 1 => f(\"1\"), _ => { let s = \"\"; f(s) } };", "unused `Result`"); // from match arms
    f(parse, "{ f(\"1\") };", "unused `Result`"); // from a block
    f(parse, "ftest::run(\"b\", || f(\"1\"));", "unused `Result`"); // through run
    f("macro_rules! f { ($e:expr) => { $e } }", "f!(\"1\".parse::<u8>());", "unused `Result`"); // from a macro
    f("let f = async |n: u8| assert!(n > 0);", "f(1);", "futures do nothing"); // future
    f("let f = |n: u8| move || assert!(n > 0);", "f(1);", "unused closure"); // closure
    f("", "let f = |n: u8| assert!(n.missing()); f(1); f(2); for n in 0..3 { f(n); }", "missing"); // type error
}

#[test]
fn a_fault_that_every_test_shares_is_reported_once() {
    let error = Program::new("#[ftest::ftest(drop)] #[test] async fn t() { drop(1); drop(2); }")
        .one_error();
    assert!(error.contains("async functions cannot be used for tests"), "{error}");
}
