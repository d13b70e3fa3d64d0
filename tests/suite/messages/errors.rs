//! Each mistake gets one error, at the spot. `tests/messages.rs` pins ftest's own.

use ftest::ftest;
use ftest_tests::Program;

// These errors are rustc's own. Their wording is its to change, so only their codes are pinned.
#[ftest]
fn reported_once_on_the_users_line() {
    let f = |helper: &str, case: &str, code: &str| {
        let named = if helper.contains("macro_rules") { "f!" } else { "f" };
        let source = format!(
            r#"#[ftest::ftest({named})]
            #[tokio::test]
            async fn t() {{
                {helper}
                {case}
                ftest::run("a", || {{}});
            }}"#
        );
        let output = Program::new(&source).short_messages().compile();
        let is_on_line = |line: &str| line.starts_with("case.rs:5:") && line.contains(": error");
        assert!(
            output.errors == [code] && output.stderr.lines().any(is_on_line),
            "{}",
            output.stderr
        );
    };
    let must_use = "unused_must_use";
    let parse = "let f = |s: &str| s.parse::<u8>();";

    f(parse, "f(\"1\");", must_use); // result
    f(parse, "f({ let s = \"1\"; s });", must_use); // with statements in its argument
    f(parse, "for s in \"1\".split(' ') { f(s); }", must_use); // inside a loop
    f(parse, "match 1 { 1 => f(\"1\"), _ => { let s = \"\"; f(s) } };", must_use); // from match arms
    f(parse, "{ f(\"1\") };", must_use); // from a block
    f(parse, "ftest::run(\"b\", || f(\"1\"));", must_use); // through run
    f("macro_rules! f { ($e:expr) => { $e } }", "f!(\"1\".parse::<u8>());", must_use); // from a macro
    f("let f = async |n: u8| assert!(n > 0);", "f(1);", must_use); // future
    f("let f = |n: u8| move || assert!(n > 0);", "f(1);", must_use); // closure
    f("", "let f = |n: u8| assert!(n.missing()); f(1); f(2); for n in 0..3 { f(n); }", "E0599"); // type error
}

#[test]
fn a_fault_that_every_test_shares_is_reported_once() {
    let error = Program::new("#[ftest::ftest(drop)] #[test] async fn t() { drop(1); drop(2); }")
        .one_error();
    assert!(error.contains("async functions cannot be used for tests"), "{error}");
}
