//! A run from VS Code's test pane in which a case failed leaves something red.

use ftest::ftest;
use ftest_tests::{Package, Program, Protocol, Session};
use serde_json::Value;

const PANE: [(&str, &str); 2] = [
    ("RUSTC_BOOTSTRAP", "1"),
    ("VSCODE_ESM_ENTRYPOINT", "vs/workbench/api/node/extensionHostProcess"),
];
const JSON: &str = "-Zunstable-options --format=json --show-output";
const FAILING: &str = r#"#[ftest::ftest]
    fn t() {
        assert_eq!(1, 1);
        assert_eq!(1, 2, "\"é🎉\"\n");
    }"#;

/// The name and the output of each result that is for no test.
fn extra_events(
    source: &str,
    arguments: &str,
    variables: &[(&str, &str)],
) -> Vec<(String, String)> {
    let program = Program::new(source);
    let (tests, output) =
        (program.test("--list").listed(), program.test_with(arguments, variables));
    let lines = output.stdout.lines().filter(|line| line.contains("\"event\""));
    let events = lines.map(|line| serde_json::from_str::<Value>(line).unwrap());
    let extra = events.filter_map(|event| {
        let name = event["name"].as_str().filter(|name| tests.iter().all(|test| test != name))?;
        assert_eq!(event["event"], "failed");
        Some((name.to_owned(), event["stdout"].as_str().unwrap().to_owned()))
    });
    extra.collect()
}

#[ftest]
fn every_way_to_fail_turns_the_function_red() {
    let f = |source: &str, function: &str, failure: &str| {
        let events = extra_events(source, JSON, &PANE);
        let (name, output) = &events[0];
        assert_eq!(name, function);
        assert!(
            output.contains(failure) && output.contains("edit the function once more"),
            "{output}"
        );
    };
    let with = |header: &str, body: &str| {
        format!(
            r#"#[ftest::ftest]
            {header} {{
                let f = |n: u8| assert!(n > 0, "zero");
                {body}
            }}"#
        )
    };

    f(FAILING, "t", "\"é🎉\"\n"); // panic
    f(&with("fn t() -> Result<(), u8>", "f(None.ok_or(1)?); Ok(())"), "t", "f(None.ok_or(1)?);"); // error
    f(&with("fn t()", "#[should_panic] f(1);"), "t", "f(1);"); // missing panic
    f(&with("fn t()", "#[should_panic(expected = \"one\")] f(0);"), "t", "zero"); // other panic
    f(&with("fn t()", "if true { return; } #[should_panic] f(0);"), "t", "skipped"); // skipped panic
    f(&with("#[tokio::test(flavor = \"multi_thread\")] async fn t()", "f(0);"), "t", "zero"); // asynchronous
    f(&with("#[ntest::timeout(60000)] fn t()", "f(0);"), "t", "zero"); // on another thread
    f(&with("fn t()", "// group\nf(1); f(0);"), "t", "zero"); // in a group
    f(&with("fn t()", "for n in (0..2).rev() { f(n); }"), "t", "in row 2"); // row
    f(&with("fn t()", "f(1); assert_eq!(1, 2);"), "t", "shared code"); // shared code
    f(&with("fn t()", "let n = 0; f(n);"), "t", "with its input at case.rs:4:"); // input
    f(
        &with("fn t()", "f(1); let n = \"x\".parse().unwrap(); f(n); f(2);"),
        "t",
        "in the statement",
    ); // another cases input
    f(&format!("mod a {{ mod b {{ {FAILING} }} }}"), "a::b::t", "case failed"); // in a module
    f(&FAILING.replace("ftest]", "ftest(module = cases)]"), "cases", "case failed"); // renamed module
    f(&FAILING.replace("ftest::ftest", "ftest::auto::test"), "t", "case failed"); // auto
}

#[test]
fn the_event_starts_a_line_of_its_own() {
    let source = FAILING.replace("assert_eq!(1, 2,", "assert_eq!({ print!(\"open\"); 1 }, 2,");
    // On a second thread, the harness's line for the other case could land on the open one.
    let arguments = format!("{JSON} --nocapture --test-threads=1");
    assert_eq!(extra_events(&source, &arguments, &PANE).len(), 1);
}

#[ftest]
fn a_passing_run_shows_no_red() {
    let f = |function: &str| {
        let source = format!("fn f(n: u8) {{ assert!(n > 0) }} #[ftest::ftest(f)] {function}");
        assert_eq!(extra_events(&source, JSON, &PANE), []);
        Program::new(&source).test("").success();
    };

    f("fn t() { f(1); #[should_panic] f(0); }"); // expected panic
    f("fn t() { if true { return; } f(0); }"); // skipped case
    f("fn t() { for n in \"\".bytes() { f(n); } }"); // no rows

    // one of rstests cases panics
    f("#[rstest::rstest] #[should_panic] #[case(0)] #[case(1)] fn t(#[case] n: u8) { f(n); }");
}

#[ftest]
fn no_other_reader_gets_the_event() {
    let f = |arguments: &str, variables: &[(&str, &str)], events: usize| {
        assert_eq!(extra_events(FAILING, arguments, variables).len(), events);
    };

    f(JSON, &[PANE[0], ("VSCODE_AMD_ENTRYPOINT", PANE[1].1)], 1); // an older VS Code does
    f("", &PANE, 0); // cargo
    f(JSON, &PANE[..1], 0); // a terminal
    f(JSON, &[PANE[0], PANE[1], ("RUST_ANALYZER_USE_POSTCARD", "1")], 0); // postcard
}

#[test]
#[ignore = "needs rust-analyzer"]
fn at_the_defaults_after_any_edit() {
    let source = r#"mod inner {
#[ftest::ftest]
fn len() {
    let f = |s: &str, want: usize| assert_eq!(s.len(), want);

    // one
    f("a", 1);

    // two
    f("ab", 2);
}
}
"#;
    let package = Package::with_dependencies("pane", &Package::ftest_by_path());
    package.write("tests/cases.rs", source);
    let mut session = Session::start_for_explorer(package, Protocol::Default);
    session.open("tests/cases.rs");
    session.tests();
    let states = session.run_in_explorer("cases::inner::len");
    assert_eq!(states.into_values().collect::<Vec<_>>(), ["passed"; 2]);

    for (old, new) in [
        // ftest cannot notice this one.
        ("// two\n    f(\"ab\", 2)", "// duo\n    f(\"ab\", 9)"),
        ("f(\"ab\", 9);", "f(\"ab\", 2);\n\n    // a new one\n    f(\"abc\", 9);"),
    ] {
        session.replace(old, new);
        let shown = session.tests();
        session.save();
        let states = session.run_in_explorer("cases::inner::len");
        let is_red = |name: &String| {
            states.get(&format!("cases::{name}")).is_some_and(|state| state.starts_with("failed"))
        };
        assert!(!shown.keys().any(is_red), "the names no longer lag: {states:?}");
        let function = &states["cases::inner::len"];
        assert!(
            function.starts_with("failed")
                && function.contains("right: 9")
                && function.contains("edit the function once more"),
            "{function}"
        );
    }
}
