//! Valid Rust means under `#[ftest]` what it means in a plain test.

use ftest::ftest;
use ftest_tests::{Program, check};

#[test]
fn a_closure_keeps_its_captures_and_its_inferred_types() {
    check(
        r#"
        #[ftest::ftest]
        fn width() {
            let width = 3;
            let f = |s: &str, want: &str| assert_eq!(format!("{:}>width$}", s), want);
            f("a", "}}a");
        }

        #[ftest::ftest]
        fn never_returns() -> Result<(), String> {
            let f = |n: u8| { assert!(n > 0); std::panic::resume_unwind(Box::new(n)); };
            #[should_panic] f(1)
        }

        #[ftest::ftest]
        fn length() {
            let f = |bytes: [u8; _]| assert_eq!(bytes.len(), 2);
            f([1, 2]);
        }"#,
        "width::f_a_a, never_returns::f_1, length::f_1_2",
    );
}

#[test]
fn variables_get_their_values_beside_cases() {
    check(
        r#"#[ftest::ftest]
        fn t() {
            let f = |s: String| assert!(!s.is_empty());
            let (a, b);
            if cfg!(unix) { (a, b) = ("a", "b"); f(a.into()); } else { (a, b) = ("c", "d"); }
            let mut s = String::from(a);
            f(s); // moved
            if b.is_empty() { s = "x".into(); f("".into()); } else { s = b.into(); f(b.into()) } // refills
            f(s); // again
        }"#,
        "t::moved, t::refills, t::again",
    );
}

#[test]
fn an_opaque_return_type() {
    check(
        r#"
        use std::process::Termination;
        fn f(n: u8) -> Result<(), u8> { if n > 0 { Ok(()) } else { Err(n) } }

        #[ftest::ftest(f)]
        fn unit() -> impl Termination {
            f(1).unwrap();
            let n = 0;
            f(n).unwrap();
        }

        #[ftest::ftest(f)]
        fn tail() -> impl Termination {
            f(1)?;
            let n = 0;
            f(n)
        }

        #[ftest::ftest]
        fn rows() -> impl Termination {
            for n in [0, 1] { assert!(n > 0); }
        }

        #[ftest::ftest]
        fn whole() -> impl Termination {
            for n in (0..2).rev() { assert!(n > 0); }
        }"#,
        "unit::f_1, unit::f_n FAILED, tail::f_1, tail::f_n FAILED, rows::n_0 FAILED, rows::n_1,
         whole::for_n_in_0_2_rev FAILED",
    );
}

#[test]
fn a_panic_is_reported_where_it_is_written() {
    check(
        "#[ftest::ftest]
        fn t() {
            let f = |n: u8| n;
            assert_eq!(f({ let n = 1; n }), 0); // block
            for n in (1..2).rev() {
                assert!(f({ let m = n; m }) == 0);
            } // inside
        }",
        "t::block FAILED, t::inside FAILED",
    )
    .prints("t::block", "panicked at case.rs:4:13")
    .prints("t::inside", "panicked at case.rs:6:17");
}

#[ftest]
fn a_value_may_be_dropped_where_that_is_allowed() {
    let f = |on_function: &str, inside: &str, on_case: &str| {
        let source = format!(
            r#"#[ftest::ftest]
            {on_function}
            fn t() {{
                {inside}
                let f = |s: &str| s.parse::<u8>();
                {on_case} f("x");
                {on_case} f({{ let s = "y"; s }});
                {on_case} for s in "z".lines() {{ f(s); }}
            }}"#
        );
        assert_eq!(Program::new(&source).test("").success().results().len(), 3);
    };

    f("#[allow(unused_must_use)]", "", ""); // on the function
    f("#[expect(unused_must_use)]", "", ""); // expected
    f("", "#![allow(unused_must_use)]", ""); // inside
    f("", "", "#[allow(unused_must_use)]"); // on the case
}

#[test]
fn an_async_test_fits_in_the_stack_that_the_plain_one_needs() {
    let body = "
        async fn f(bytes: &[u8], at: usize) {
            tokio::task::yield_now().await;
            assert_eq!(bytes[at], 0);
        }
        let bytes = [0u8; 600 * 1024];
        f(&bytes, 1).await;";
    let source = format!(
        "#[ftest::ftest]
        #[tokio::test]
        async fn t() {{ {body} }}

        #[tokio::test]
        async fn plain() {{ {body} }}"
    );
    check(&source, "t::f_bytes_1, plain");
}

#[test]
fn rows_that_were_not_counted_are_not_lost() {
    let source = "macro_rules! load { ($name:ident) => { let $name = [1, 2, 3]; } }
        #[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n < 3);
            let rows = [1, 2];
            assert_eq!(rows.len(), 2);
            load!(rows);
            for n in rows { f(n); }
        }";
    check(source, "t::n_1 FAILED, t::n_2 FAILED")
        .prints("t::n_2", "more rows than the 2 that ftest counted");
}

#[test]
fn a_case_that_jumps_has_ended() {
    check(
        r#"use ftest::ftest;
        fn f(_: u8) {}

        #[ftest(f)]
        #[should_panic]
        fn next_row() {
            for n in [1, 2] {
                if n > 0 { f(n); continue; }
            }
            panic!();
        }

        #[ftest(f)]
        fn shared() {
            if true {
                f(1);
                if true { panic!() }
                return;
            }
            #[should_panic]
            f({ let n = 2; n });
        }

        #[ftest(f)]
        #[should_panic]
        fn label() {
            'a: {
                if true { f(1); break 'a; }
            }
            panic!();
        }"#,
        "next_row::n_1 FAILED, next_row::n_2 FAILED, label::if_true FAILED, shared::if_true FAILED,
         shared::f_let_n_2_n FAILED",
    );
}

#[test]
fn a_short_backtrace_ends_at_the_function() {
    let program = Program::new(
        "#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            f(0);
        }",
    );
    let printed = program.with_symbols().test_with("", &[("RUST_BACKTRACE", "1")]).stdout;
    assert!(
        printed.contains("case::t")
            && !printed.contains("ftest::runner")
            && !printed.contains("catch_unwind"),
        "{printed}"
    );
}

#[test]
fn a_tuned_helper_is_the_users_own_to_every_tool() {
    let source = "#[ftest::ftest]
        fn t() {
            let positive = |n: u8| assert!(n > 0);
            positive(0);
        }";
    let program = Program::new(source);
    assert!(program.expansion().contains("fn positive"));
    let printed = program.with_symbols().test_with("", &[("RUST_BACKTRACE", "1")]).stdout;
    assert!(printed.contains("case::t::positive") && !printed.contains("__ftest"), "{printed}");

    // rustc gives no counters to code that has a macro's spans.
    let counted = Program::new(source).flags("-Cinstrument-coverage --emit=llvm-ir=-").compile();
    let counters = counted.success().stdout;
    assert!(counters.lines().any(|line| line.starts_with("@__profc") && line.contains("positive")));
}

#[ftest]
fn an_assertion_may_bind_variables() {
    let f = |body: &str, results: &str| {
        let source = format!(
            "use assert2::let_assert;

            #[ftest::ftest]
            fn t() {{
                {body}
            }}"
        );
        check(&source, results);
    };

    // without a helper
    f(
        r#"let_assert!(Some(n) = 1u8.checked_sub(1));
        assert_eq!(n, 0); // first

        #[allow(unused_parens)]
        let_assert!(Some(ref n) = 3u8.checked_sub(1), "why");
        assert_eq!(*n, 9); // second

        let_assert!(None = 0u8.checked_sub(1)); // third
        assert_eq!(None::<u8>, None); // fourth"#,
        "t::first, t::second FAILED, t::third, t::fourth",
    );

    // on a helper's value
    f(
        "let g = |n: u8| n.checked_sub(1);
        let_assert!(Some(n) = g(1));

        assert_eq!(g(2), Some(n)); // needs it
        let_assert!(Some(_unused) = g(0)); // is a case",
        "t::needs_it FAILED, t::is_a_case FAILED",
    );
}
