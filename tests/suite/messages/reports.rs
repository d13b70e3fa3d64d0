//! What a failing case prints, and what a case knows of itself.

use ftest_tests::{Program, check};

#[test]
fn the_report_follows_the_panic_and_quotes_the_call() {
    check(
        r#"#[ftest::ftest]
fn t() {
    let f = |_: &str, ns: &[u8]| assert!(ns.is_empty(), "not empty");
    /* é */ f("é", &[1]); f("next", &[2]);

    #[allow(unused_parens)]
    f(
        "long",
        &[
            1,
            2,
            3,
            4,
        ],
    );
}"#,
        "t::é::f_é_1 FAILED, t::é::f_next_2 FAILED, t::f_long_1_2_3_4 FAILED",
    )
    .prints("t::é::f_é_1", "not empty\n")
    .prints("t::é::f_é_1", "\ncase failed at case.rs:4:13\n    f(\"é\", &[1]);\n")
    .prints("t::é::f_next_2", "\ncase failed at case.rs:4:27\n    f(\"next\", &[2]);\n")
    .prints(
        "t::f_long_1_2_3_4",
        r#"at case.rs:7:5
    f(
        "long",
        &[
            1,
            2,
            3,
            4,
        ],
    );
"#,
    );
}

#[test]
fn the_report_shows_each_row() {
    check(
        r#"#[ftest::ftest]
fn t() {
    let f = |s: &str, n: usize| assert_eq!(s.len(), n);
    let rows = [("ab", 1)];
    for (s, extra) in rows {
        for n in 1..3 {
            f(s, n + extra);
        }
    }
}"#,
        "t::ab_1::n_1, t::ab_1::n_2 FAILED",
    )
    .prints(
        "t::ab_1::n_2",
        "case failed at case.rs:7:13\n    f(s, n + extra);\n\
         with the row at case.rs:4:17\n    (\"ab\", 1)\n\
         with the row at case.rs:6:9\n    n = 2\n",
    );
}

#[test]
fn shared_code_takes_its_own_blame() {
    let output = check(
        r#"
        use ftest::ftest;
        struct Mock;
        impl Drop for Mock { fn drop(&mut self) { panic!("unmet") } }
        fn f(n: u8) -> Result<(), String> { assert!(n > 0); Ok(()) }

        #[ftest(f)]
        fn before() -> Result<(), String> {
            Err("early")?;
            f(1)
        }

        #[ftest(f)]
        fn after() {
            f(1).unwrap();
            panic!("late");
        }

        #[ftest(f)]
        fn dropped() -> Result<(), String> {
            let _mock = Mock;
            f(1)
        }"#,
        "before::f_1 FAILED, after::f_1 FAILED, dropped::f_1 FAILED",
    )
    .prints("before::f_1", "Error: \"early\"\n\nfailed in shared code, before the case ran")
    .prints("after::f_1", "failed in shared code, after the case ran")
    .prints("dropped::f_1", "failed in shared code, after the case ran");
    assert!(!output.stdout.contains("case failed"));
}

#[test]
fn a_pass_and_an_expected_panic_print_no_report() {
    let program = Program::new(
        r#"#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0, "zero");
            f(1);
            #[should_panic(expected = "zero")]
            f(0);
        }"#,
    );
    assert_eq!(program.test("--nocapture f_1").gives("t::f_1").stderr, "");
    let expected = program.test("--nocapture f_0").gives("t::f_0").stderr;
    assert!(expected.contains("zero") && !expected.contains("failed"), "{expected}");
}

#[test]
fn paths_follow_remap_path_prefix_and_survive_optimisation() {
    let source = r#"#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0, "{}", ftest::current_case().unwrap().file() == file!());
            f(0);
            f(1);
        }"#;
    Program::new(source)
        .flags("-O --remap-path-prefix case.rs=/virtual/t.rs")
        .test("")
        .gives("t::f_0 FAILED, t::f_1")
        .prints("t::f_0", "\ntrue\n")
        .prints("t::f_0", "case failed at /virtual/t.rs:4:13");
}

#[ftest::ftest]
fn a_case_knows_itself() {
    let f = |name: &str, line: u32| {
        let case = ftest::current_case().unwrap();
        assert_eq!((case.name(), case.file(), case.line()), (name, file!(), line));
        assert_eq!(std::thread::spawn(ftest::current_case).join().unwrap(), None);
    };

    // group
    f("group::leaf", line!()); // leaf
    for n in 1..3 {
        f(&format!("group::n_{n}"), line!());
    }
}

#[test]
fn a_function_that_a_case_calls_sees_that_case() {
    check(
        r#"#[ftest::ftest]
        #[ignore]
        fn called() {
            assert_eq!(ftest::current_case().unwrap().id(), "caller.called");
        }

        #[ftest::ftest(called)]
        fn caller() {
            called();
        }"#,
        "called::ftest_current_case_id ignored, caller::called",
    );
}

#[test]
fn a_plain_test_has_no_case() {
    assert_eq!(ftest::current_case(), None);
}
