//! Where attributes go, and what a function may return.

use ftest::ftest;
use ftest_tests::{Program, check};

#[ftest]
fn attributes_on_cases() {
    let f = |header: &str, unwrap: &str, end: &str| {
        let keyword = if header.contains("async") { "async fn" } else { "fn" };
        let source = format!(
            r#"#[ftest::ftest(f)]
            {header} {{
                #[should_panic] f(0){unwrap}; // panics
                #[should_panic] f(1){unwrap}; // does not
                #[should_panic(expected = "zero")] f(0){unwrap}; // right text
                #[should_panic = "other"] f(0){unwrap}; // wrong text
                #[ignore = "why"] f(0){unwrap}; // skipped
                #[cfg(any())] f(missing){unwrap}; // twin
                #[cfg(all())] f(1){unwrap}; // twin
                #[cfg_attr(all(), should_panic, allow(unused_parens))] f((0)){unwrap}; // on
                #[cfg_attr(any(), should_panic, ignore)] f(1){unwrap}; // off
                #[cfg_attr(all(), cfg(any()))] f(missing){unwrap}; // gone
                #[should_panic] {{ let n: u8 = "x".parse().unwrap(); f(n){unwrap}; }} // in set up
                #[should_panic] for n in [0, 1] {{ f(n){unwrap}; }}
                {end}
            }}

            {keyword} f(n: u8) -> Result<(), String> {{
                assert!(n > 0, "zero");
                Ok(())
            }}"#
        );
        check(
            &source,
            "t::panics, t::does_not FAILED, t::right_text, t::wrong_text FAILED, t::skipped ignored,
             t::twin_2, t::on, t::off, t::in_set_up FAILED, t::n_0, t::n_1 FAILED",
        )
        .prints("t::in_set_up", "in shared code")
        .prints("t::does_not", "case failed at case.rs:4:33")
        .prints("t::wrong_text", "case failed at case.rs:6:43");
    };

    f("fn t()", ".unwrap()", ""); // plain
    f("fn t() -> Result<(), String>", "?", "Ok(())"); // result
    f("#[tokio::test] async fn t()", ".await.unwrap()", ""); // asynchronous
    f("#[tokio::test] async fn t() -> Result<(), String>", ".await?", "return Ok(());"); // both
}

#[test]
fn the_nearest_attribute_wins() {
    let program = Program::new(
        r#"#[ftest::ftest]
        #[ignore = "function"]
        #[should_panic(expected = "1")]
        fn t() {
            let f = |n: u8| assert!(n == 0, "{n}");
            f(1);
            #[ignore = "block"]
            #[should_panic(expected = "2")]
            {
                f(2);
                #[cfg_attr(all(), should_panic(expected = "3"))]
                f(3);
                #[cfg_attr(any(), should_panic(expected = "4"))]
                f(4);
            }
        }"#,
    );
    program.test("--ignored").gives("t::f_1, t::f_2, t::f_3, t::f_4 FAILED");
    let skipped = program.test("").stdout;
    assert_eq!(
        (skipped.matches("ignored, function").count(), skipped.matches("ignored, block").count()),
        (1, 3)
    );
}

#[test]
fn only_the_cases_own_panic_is_expected() {
    check(
        r#"
        use ftest::ftest;
        fn f(n: u8) -> Result<(), String> { if n > 0 { Ok(()) } else { Err("zero".into()) } }

        #[ftest(f)]
        #[should_panic]
        fn before() {
            None::<u8>.unwrap();
            f(0).unwrap();
        }

        #[ftest(f)]
        #[should_panic]
        fn after() {
            f(1).unwrap();
            panic!();
        }

        #[ftest(f)]
        fn error() -> Result<(), String> {
            #[should_panic] f(0)
        }"#,
        "before::f_0 FAILED, after::f_1 FAILED, error::f_0 FAILED",
    )
    .prints("error::f_0", "Error: \"zero\"\n\ncase failed at case.rs:21:29");
}

#[test]
fn every_way_to_end_a_function() {
    check(
        r#"
        use ftest::ftest;
        use std::process::{ExitCode, Termination};
        type R = Result<(), String>;
        fn f(n: u8) -> R { if n > 0 { Ok(()) } else { Err("zero".into()) } }
        fn code(n: u8) -> ExitCode { n.into() }
        struct Own;
        impl Termination for Own { fn report(self) -> ExitCode { ExitCode::FAILURE } }

        #[ftest(f)] fn tail() -> R { f(1)?; let n = 0; f(n) }
        #[ftest(f)] fn block() -> R { f(1)?; { let n = 0; f(n)?; Ok(()) } }
        #[ftest(f)] fn carried() -> R { let mut n = 1; f(n)?; { n -= 1; f(n) } }
        #[ftest(f)] fn branch() -> R { f(1)?; if true { f(0) } else { f(2) } }
        #[ftest(f)] fn forever() -> R { f(1)?; loop { f(0)?; } }
        #[ftest(f)] fn returned() -> R { f(1)?; match 0 { n => { f(n)?; return Ok(()); } }; }
        #[ftest(f)] fn either() -> R { #[cfg(all())] { f(0) } #[cfg(any())] { Ok(()) } }
        #[ftest(f)] fn shared() -> R { f(1)?; Err("late".into()) }
        #[ftest(f)] fn opaque() -> impl Termination { f(1)?; let n = 0; f(n)?; Ok::<(), String>(()) }
        #[ftest(f)] fn own() -> Own { f(1).unwrap(); Own }
        #[ftest(f)] fn unit() -> () { f(1).unwrap() }
        #[ftest(code)] fn exit() -> ExitCode { code(0); code(1) }"#,
        "tail::f_1, tail::f_n FAILED, block::f_1, block::f_n FAILED, carried::f_n, carried::f_n_2 FAILED,
         branch::f_1, branch::if_true FAILED, forever::f_1, forever::loop_f_0 FAILED, returned::f_1,
         returned::match_0 FAILED, either::f_0 FAILED, shared::f_1 FAILED, opaque::f_1, opaque::f_n FAILED,
         own::f_1 FAILED, unit::f_1, exit::code_0, exit::code_1 FAILED",
    );
}

#[test]
fn a_function_with_every_case_compiled_out() {
    check(
        r#"
        use ftest::ftest;
        #[allow(dead_code)]
        fn f(_: u8) {}

        #[ftest(f)]
        fn nothing_left() {
            #[cfg(any())] f(1);
            #[cfg(any())] for n in [1, 2] { f(n); }
        }

        #[ftest(f)]
        fn assertion_left() {
            {
                assert_eq!(1, 2);
                #[cfg(any())] f(1);
            }
        }

        #[ftest(f)]
        fn case_left() {
            assert_eq!(1, 1);
            #[cfg(any())] f(1);
            #[cfg(all())] f(2);
        }

        #[ftest(f)]
        #[cfg(any())]
        fn gone() {
            f(missing);
        }"#,
        "assertion_left::shared FAILED, case_left::f_2",
    );
}

#[test]
fn a_call_of_the_function_runs_it_whole_but_for_marked_cases() {
    let program = Program::new(
        r#"
        #[test]
        #[ftest::ftest]
        fn t() {
            let f = |n: u8| { print!("{n}"); assert!(n > 0) };
            f(1);
            #[ignore] f(2);
            #[should_panic] f(0);
            #[cfg_attr(any(), ignore)] f(3);
            #[ignore] { print!("set-up"); f(4); }
            for n in 5..7 { f(n); }
        }"#,
    );
    let output = program
        .test("--show-output")
        .gives("t, t::f_1, t::f_2 ignored, t::f_0, t::f_3, t::f_4 ignored, t::n_5, t::n_6");
    assert_eq!(output.printed_by("t").trim(), "1356");
}

#[test]
fn lint_levels_reach_the_code_once() {
    let program = Program::new(
        r#"
        /// Documented.
        #[ftest::ftest]
        #[expect(unused_variables)]
        #[allow(non_snake_case)]
        fn Loud() {
            #![allow(unused_mut)]
            let mut unused = 1;
            let f = |n: u8| assert!(n > 0);
            #[expect(unused_parens)]
            f((1));
            #[rustfmt::skip]
            #[allow(unused_parens)]
            for n in [2] { #![allow(unused_braces)] f((n + g({ 1 }))); }
        }
        fn g(n: u8) -> u8 { n }"#,
    );
    program.test("").gives("Loud::f_1, Loud::n_2");
}

#[ftest::ftest]
fn input_above_a_last_case_that_does_not_run_still_runs() {
    let f = |last: &str, results: &str| {
        let source = format!(
            "#[ftest::ftest]
            fn t() {{
                let f = |n: u8| {{ assert!(n > 0); n }};
                f(1);
                let _one = f(1);
                f(2);
                let _zero = f(0);
                {last}
            }}"
        );
        check(&source, results);
    };

    f("#[ignore] f(3);", "t::f_1, t::f_2 FAILED, t::f_3 ignored"); // ignored
    f("#[cfg(any())] f(3);", "t::f_1, t::f_2 FAILED"); // compiled out
    f("#[cfg_attr(any(), ignore)] f(3);", "t::f_1, t::f_2, t::f_3 FAILED"); // not ignored after all
}

#[test]
fn inner_marks_count_as_outer_ones() {
    check(
        "#[ftest::ftest]
        fn a() {
            #![ignore]
            let f = |n| assert!(n > 0);
            f(0);
        }

        #[ftest::ftest]
        fn b() {
            #![should_panic]
            let f = |n| assert!(n > 0);
            f(0);
            f(1);
        }",
        "a::f_0 ignored, b::f_0, b::f_1 FAILED",
    );
}

#[test]
fn coverage_off_reaches_the_function_and_its_tests() {
    let source = "#![feature(coverage_attribute)]
        #[ftest::ftest]
        #[cfg_attr(test, coverage(off))]
        fn t() {
            assert!(1 > 0);
            assert!(2 > 0);
        }";
    let expansion: String = Program::new(source).expansion().split_whitespace().collect();
    for name in ["t", "case_1_gt_0", "case_2_gt_0"] {
        assert!(expansion.contains(&format!("#[coverage(off)]fn{name}()")), "{expansion}");
    }
}

#[test]
fn a_helper_may_be_named_with_its_types() {
    check(
        r#"fn size<A, B>(bytes: usize) { assert_eq!(size_of::<(A, B)>(), bytes) }

        #[ftest::ftest(size::<u8, u8>, names = "short")]
        fn t() {
            size::<u8, u8>(2);
            size::<u8, u8>(3);
        }"#,
        "t::u8_u8_2, t::u8_u8_3 FAILED",
    );
}
