//! A strict run never passes for want of a test, and means what the plain test does.

use ftest::ftest;
use ftest_tests::{Output, Package, Program, cargo, run};

#[track_caller]
fn check(source: &str, results: &str) -> Output {
    Program::new(source).strict().test("--show-output").gives(results)
}

const SPLIT: &str = r#"
#[ftest::ftest]
fn t() {
    let f = |n: u8| assert!(n > 0, "zero");

    f(1); // passes
    #[should_panic(expected = "zero")]
    f(0); // panics
}

#[ftest::ftest]
#[tokio::test]
async fn later() {
    assert!(async { true }.await); // awaits
}

#[ftest::ftest]
#[should_panic]
fn only() {
    panic!(); // anywhere
}

#[ftest::auto::test]
fn auto() {
    assert_eq!(1, 1); // one
    assert_eq!(2, 2); // two
}"#;

#[test]
fn a_program_that_was_built_split_refuses_a_strict_run() {
    let program = Program::new(SPLIT);
    let tests = program.test("").success().results();
    assert_eq!(tests.len(), 6);
    let output = program.test_with("", &[("FTEST_STRICT", "1")]);
    assert_eq!(output.results(), Vec::from_iter(tests.iter().map(|test| format!("{test} FAILED"))));
    for test in &tests {
        assert!(output.printed_by(test).contains("set the variable for the build"), "{test}");
    }
    for off in ["0", "false", "False"] {
        program.test_with("", &[("FTEST_STRICT", off)]).success();
    }
}

#[test]
fn false_is_off() {
    let results = Program::new(SPLIT).strict_as("false").test("t::").success().results();
    assert_eq!(results, ["t::panics", "t::passes"]);
}

#[test]
fn each_item_of_the_body_exists_once() {
    let source = r#"
        use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
        struct Outer;

        #[ftest::ftest]
        #[allow(non_local_definitions)]
        #[expect(unused_variables)]
        fn t() {
            impl Default for Outer {
                fn default() -> Self { Self }
            }
            let unused = Outer::default();
            let f = |n: u8| {
                static CALLS: AtomicU8 = AtomicU8::new(0);
                println!("call {}", CALLS.fetch_add(1, SeqCst));
                assert!(n > 0);
            };

            f(1);
            #[should_panic]
            f(0);
        }"#;
    let output = Program::new(source).strict().test("--show-output --test-threads=1");
    output.gives("t, t::f_0").prints("t", "call 0").prints("t::f_0", "call 1");
}

#[ftest]
fn variables_live_as_long_as_in_the_plain_test() {
    let f = |header: &str, cases: &str, printed: &str| {
        let source = format!(
            r#"#![allow(unused)]
            struct Loud(u8);
            impl Drop for Loud {{ fn drop(&mut self) {{ print!("-{{}} ", self.0) }} }}
            fn open(n: u8) -> Loud {{ print!("+{{n}} "); Loud(n) }}

            #[ftest::ftest]
            {header} -> Result<(), std::num::ParseIntError> {{
                {cases}

                let last = open(9);
                assert_eq!(last.0, 9);

                /// alone
                #[ignore]
                assert!(open(0).0 == 0);

                Ok(())
            }}"#
        );
        let output = Program::new(&source).strict().test("--show-output --include-ignored");
        assert_eq!(output.printed_by("t::alone").trim(), "+0 -0");
        assert_eq!(output.printed_by("t").lines().next().unwrap().trim(), printed);
    };
    let (plain, kept) = ("fn t()", "+1 +9 -9 -1");

    f(plain, "let a = open(1); assert_eq!(a.0, 1);", kept); // beside a case that keeps its test
    f(plain, "#[cfg_attr(any(), ignore)] let a = open(1); assert_eq!(a.0, 1);", kept); // under an idle attribute
    f(plain, "#[cfg_attr(all(), ignore)] let a = open(1); assert_eq!(a.0, 1);", "+9 -9"); // under one that applies
    f(plain, "let a = &open(1); assert_eq!(a.0, 1);", kept); // in a temporary
    f(plain, "let rows = [open(1)]; for row in &rows { assert_eq!(row.0, 1); }", kept); // in a table
    f(plain, "let n = 1; let a = open(n); assert_eq!(a.0, n); assert!(n == 1);", kept); // made of a shared number

    // made of a value that is moved later
    f(
        plain,
        "let v = vec![1]; let a = v.len(); assert_eq!(a, 1); assert!(v.into_iter().eq([1]));",
        "+9 -9",
    );

    // until an error
    f(plain, r#"let a = open(1); assert_eq!(a.0, "x".parse()?);"#, r#"+1 -1"#);

    // across an await
    f(
        "#[tokio::test] async fn t()",
        "let a = open(1); tokio::task::yield_now().await; assert_eq!(a.0, 1);",
        kept,
    );
}

#[test]
fn a_case_that_keeps_its_test_drops_its_own_variables() {
    let source = r#"
        struct Mock;
        impl Drop for Mock { fn drop(&mut self) { panic!("unmet") } }
        fn mock() -> Mock { Mock }

        #[ftest::ftest]
        fn t() {
            /// unmet
            #[should_panic(expected = "unmet")]
            let unused = mock();
            assert_eq!(size_of_val(&unused), 0);

            assert!(true);
        }"#;
    check(source, "t, t::unmet");
}

#[ftest]
fn other_code_skips_the_same_cases_as_in_a_split_build() {
    let f = |strict: &'static str| {
        let source = r#"
            #[ftest::ftest]
            fn t() {
                let f = |n: u8| { print!("{n} "); assert!(n > 0) };

                f(1);
                #[serial_test::serial]
                f(2);
                #[ignore]
                f(3);
            }

            #[test]
            fn caller() { t() }"#;
        let output = Program::new(source).strict_as(strict).test("--show-output --test-threads=1");
        assert_eq!(output.printed_by("caller").trim(), "1 2");
        let first = if strict == "1" { "t" } else { "t::f_1" };
        assert_eq!(output.printed_by(first).trim(), "1");
    };

    f("0"); // split
    f("1"); // strict
}

#[ftest]
fn the_run_is_the_judge_of_state() {
    let f = |body: &str, result: &str| {
        let source =
            format!("#[allow(unused)] fn checkout(_: u8) {{}} #[ftest::ftest] fn t() {{ {body} }}");
        Program::new(&source).flags("--emit=metadata").one_warning();
        check(&source, result);
    };

    f("let lock = u8::from(true); assert_eq!(lock, 1); assert!(true);", "t"); // a lock
    f("checkout(1); assert!(true); assert_eq!(1, 1);", "t"); // a call that may be set-up

    // a change
    f("let mut n = 0; let mut f = |by: u8| { n += by; assert!(n < 2) }; f(1); f(1);", "t FAILED");
}

#[test]
fn a_function_that_stays_split_is_still_refused_for_its_state() {
    let source = "#[ftest::ftest(fresh(f))]
        fn t() {
            let f = |part: Option<u8>| assert!(part.is_some());
            let mut parts = 0..1;
            f(parts.next());
            f(parts.next());
        }";
    assert!(Program::new(source).strict().one_error().contains("changes `parts`"));
}

#[ftest]
fn a_forbid_does_not_hide_a_dropped_bool() {
    let f = |above: &str| {
        let source = |text: &str| {
            format!(
                "{above}
                #[ftest::ftest]
                fn t() {{
                    let f = |text: &str| text.{text}();
                    f(\"a\");
                }}"
            )
        };
        assert!(Program::new(&source("is_empty")).strict().one_error().contains("drops a `bool`"));
        check(&source("len"), "t");
    };

    f("#[forbid(deprecated)] pub fn other() {}"); // on another function
    f("#![forbid(deprecated)]"); // on the crate
    f("#![forbid(warnings)]"); // of all warnings
}

#[test]
fn set_up_that_reads_the_current_case_is_the_cause() {
    let source = |set_up: &str, name: &str| {
        format!(
            r#"#[ftest::ftest]
            fn t() {{
                {set_up}
                let f = |want: &str| assert_eq!({name}, want);

                f("one"); // one
                f("two"); // two
            }}"#
        )
    };
    let name = "ftest::current_case().unwrap().name()";
    let output = check(&source(&format!("let name = {name};"), "name"), "t FAILED").prints(
        "t",
        "`current_case()` gave it `one`. For each case's own name, call that inside the helper",
    );
    assert!(!output.stdout.contains("share state"));
    check(&source("", name), "t");
}

#[ftest]
fn the_report_says_how_to_run_the_case_alone() {
    let f = |attributes: &str, parameters: &str, flags: &str, results: &str| {
        let source = format!(
            "mod inner {{
                #[ftest::ftest(module = cases)]
                {attributes}
                fn t({parameters}) {{
                    let f = |n: u8| assert!(n != 1);

                    f(10);
                    f(1);
                }}
            }}"
        );
        let report = Program::new(&source).strict().test(flags).stdout;
        let (_, command) = report.split_once("FTEST_STRICT=0 cargo test").expect(&report);
        let (_, arguments) = command.lines().next().unwrap().split_once(" -- ").unwrap();
        Program::new(&source).test(arguments).gives(results);
    };

    f("", "", "", "inner::cases::f_1 FAILED"); // in a module
    f("#[ignore]", "", "--ignored", "inner::cases::f_1 FAILED"); // ignored

    // with rstest
    f(
        "#[rstest::rstest] #[case(0)]",
        "#[case] _n: u8",
        "",
        "inner::cases::f_1::case_1 FAILED, inner::cases::f_10::case_1",
    );
}

#[test]
#[ignore = "needs cargo-nextest"]
fn an_archive_that_was_built_split_fails_a_strict_run() {
    let package = Package::new("strict-archive");
    package.write("src/lib.rs", "#[ftest::ftest] fn t() { assert!(true); assert_eq!(1, 1); }");
    package.cargo("nextest archive --lib --archive-file tests.tar.zst").success();
    let arguments = ["nextest", "run", "--archive-file", "tests.tar.zst", "--no-fail-fast"];
    let with = |value| run(cargo(&package.root).args(arguments).env("FTEST_STRICT", value));
    with("0").success();
    let said = with("1").stderr;
    assert!(said.contains("0 passed, 2 failed") && said.contains("for the build"), "{said}");
}

#[test]
#[ignore = "is slow"]
fn many_cases_with_a_let_each_compile_with_debug_information() {
    let cases: String =
        (0..1500).map(|n| format!("let v = u32::pow({n}, 1); assert_eq!(v, {n});\n")).collect();
    let source = format!("#[ftest::ftest] fn t() {{ {cases} }}");
    Program::new(&source).strict().flags("-g").test("").gives("t");
}
