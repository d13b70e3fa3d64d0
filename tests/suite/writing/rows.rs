//! Attributes on rows, and loops whose rows are known only at run time.

use ftest::ftest;
use ftest_tests::{Program, check};

#[ftest]
fn attributes_go_to_the_rows_tests() {
    let f = |before: &str, table: &str| {
        let source = format!(
            "#[test]
            #[ftest::ftest]
            fn t() {{
                {before}
                for n in {table} {{
                    assert!(10 / u8::clone(&n) > 1);
                }}
            }}"
        );
        check(&source, "t, t::n_2, t::n_0 ignored, t::n_0_2, t::n_5 FAILED");
    };
    let rows = r#"[
        2,
        #[ignore] 0,
        #[should_panic(expected = "zero")] 0,
        #[cfg_attr(all(), should_panic)] 5
    ]"#;

    f("", rows); // in place
    f(&format!("let rows = vec!{rows};"), "rows"); // bound
    f(&format!("const ROWS: &[u8] = &{rows};"), "ROWS.iter()"); // constant
}

#[test]
fn a_mark_on_a_row_that_has_no_test_draws_a_warning() {
    let program = Program::new(
        "#[ftest::ftest]
        fn t() {
            for (_, n) in [1, #[should_panic] 2].iter().enumerate() {
                assert!(*n > 0);
            }
        }",
    );
    let said = program.one_warning();
    assert!(said.contains("`#[should_panic]` has no effect on this row"), "{said}");
}

/// What the one test of a function with this body prints of its rows.
fn reported(header: &str, body: &str) -> Vec<String> {
    let source = format!(
        "#![allow(unused)]
        struct Opaque(u8);

        #[ftest::ftest]
        {header} {{
            let f = |n: u32| assert!(n % 2 == 1);

            // all
            {body}
        }}"
    );
    let output = check(&source, "t::all FAILED");
    let lines = output.printed_by("t::all").lines().filter_map(|line| line.strip_prefix("in row "));
    lines.map(String::from).collect()
}

#[ftest]
fn each_failing_row_is_named() {
    let f = |body: &str, rows: &[&str]| assert_eq!(reported("fn t()", body), rows);

    // goes on
    f("for (i, n) in [1, 2, 3, 4].into_iter().enumerate() { f(n); }", &["2: (1, 2)", "4: (3, 4)"]);

    // moved
    f(
        r#"for s in vec![String::from("ab"); 2] {
            let n = s.into_bytes().len();
            f(n as u32)
        }"#,
        &["1: \"ab\"", "2: \"ab\""],
    );

    // no debug
    f("for row in (1..3).map(Opaque) { f(row.0.into()); }", &["2"]);

    // changed head
    f(
        "let mut all = (1..5).rev();
        for n in all.by_ref() {
            if n > 0 { f(n); }
        }",
        &["1: 4", "3: 2"],
    );

    // nested
    f(
        "for a in (0..2).rev() {
            for b in (0..2).rev() { f(a + b); }
        }",
        &["1: 1", "1: 1", "2: 0", "2: 0"],
    );

    // late row
    f("for n in (1..1003).map(|n| n | u32::from(n < 1000)) { f(n); }", &["1000: 1000", "1002"]);

    // after a long loop
    f(
        "if true {
            for n in 0..2000 { f(1); }
            for n in (1..3).rev() { f(n); }
        }",
        &["1: 2"],
    );

    // only the outer loop
    f(
        "for a in (0..2).rev() {
            let mut k = 0;
            for b in (0..2).rev() {
                k += 2;
                f(k);
            }
        }",
        &["1: 1", "1: 1", "2: 0", "1: 1"],
    );

    // after a jump
    f(
        "'a: for a in (0..2).rev() {
            if a == 0 { f(2); }
            for b in 5.. {
                f(1);
                continue 'a;
            }
        }",
        &["2: 0"],
    );

    // inferred late
    f(
        "let kept = Vec::new();
        for row in [(2, None)].into_iter().rev() {
            f(row.0);
            let _ = [&row, &kept[0]];
        }
        let _: &Vec<(u32, Option<Opaque>)> = &kept;",
        &["1"],
    );

    // stops
    f("let mut sum = 0; for n in (1..5).rev() { sum += 1; f(n); }", &["1: 4"]); // state
    f("for n in (1..5).rev() { f(n); if n == 0 { break; } }", &["1: 4"]); // jump
    f("for n in (1..6).rev() { if n == 5 { continue; } f(n); }", &["2: 4"]); // skipped
    f("for n in (1..5).rev() { f(dbg!(n)); }", &["1: 4"]); // unknown macro
    f(
        r#"let s = String::new();
        for n in (1..5).rev() {
            f(n);
            assert!(n > 0, "{:?}", s.into_bytes());
        }"#,
        &["1: 4"],
    ); // move
}

#[test]
fn at_most_ten_failures_are_reported_and_tear_down_is_not_run_without_them() {
    let rows =
        reported("fn t()", "for n in (0..100).step_by(2) { f(n); } println!(\"in row end\");");
    assert_eq!((rows.len(), rows[9].as_str()), (10, "10: 18"));
    assert_eq!(
        reported("fn t()", "for n in (1..3).rev() { f(n); } println!(\"in row end\");"),
        ["1: 2"]
    );
}

#[ftest]
fn a_pattern_in_matches_stops_no_loop() {
    let f = |check: &str, failing_rows: usize| {
        let source = format!(
            "#[allow(dead_code)] fn used_up(_: String) -> u8 {{ 0 }}

            #[ftest::ftest]
            fn t() {{
                let _text = String::new();
                for row in std::hint::black_box([Some(0), Some(1), None]) {{
                    {check}
                }}
            }}"
        );
        assert_eq!(Program::new(&source).test("").stdout.matches("in row").count(), failing_rows);
    };

    f("assert!(matches!(row, Some(n) if n > 0));", 2); // a guard
    f("if row != Some(1) { assert!(matches!(row, Some(_n @ 1..),)); }", 2); // in a branch
    f("assert!(matches!(row, Some(n) if n > 0 && { continue }));", 1); // but a jump does
    f("if row != Some(1) { panic!(\"{}\", matches!(used_up(_text), n if n > 0)) }", 1); // and a move
}

#[ftest]
fn errors_and_awaits_stop_at_the_first() {
    let f = |header: &str, body: &str| assert_eq!(reported(header, body), ["1: 4"]);

    // error
    f(
        "fn t() -> Result<(), u32>",
        "for n in (1..5u32).rev() {
            f(1);
            if n % 2 == 0 { Err(n)? }
        }
        Ok(())",
    );

    // awaited
    f(
        "#[tokio::test] async fn t()",
        "for n in (1..5).rev() {
            tokio::task::yield_now().await;
            f(n);
        }",
    );
}

#[test]
fn a_function_with_parameters_goes_on_too() {
    let program = Program::new(
        "#[ftest::ftest]
        #[rstest::rstest]
        #[allow(unused)]
        fn t(#[values(1)] one: u8) {
            for n in (1..5).rev() {
                assert!(n % 2 == one);
            }
        }",
    );
    assert_eq!(program.test("").stdout.matches("in row").count(), 2);
}

#[ftest]
fn a_panic_in_the_iterator_blames_no_row() {
    let f = |rows: &str, rest: &str, said: &str, failing_rows: usize| {
        let source = format!(
            "#[ftest::ftest]
            fn t() {{
                let f = |n: u8| assert!(n < 9);

                // all
                for n in {rows} {{
                    f(n);
                    {rest}
                }}
            }}"
        );
        let output = check(&source, "t::all FAILED")
            .prints("t::all", "case failed at case.rs:6:17")
            .prints("t::all", said);
        assert_eq!(output.stdout.matches("in row").count(), failing_rows);
    };
    let parsed = |lines: &str| format!("{lines:?}.split(' ').map(|line| line.parse().unwrap())");

    f(&parsed("1 2 x 4"), "", "while the iterator was making row 3", 0); // going on
    f(&parsed("1 2 x 4"), "if n == 0 { break; }", "while the iterator was making row 3", 0); // stopping
    f(&parsed("10 x 10"), "", "while the iterator was making row 2", 1); // after a failing row
    f("\"x\".parse::<u8>().unwrap()..9", "", "while the iterator was making row 1", 0); // in the head
}

#[test]
fn a_loop_that_had_no_rows_says_so() {
    let program = Program::new(
        r#"#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n < 9);
            for n in "".bytes() { f(n); } // empty
            for a in (0..3).rev() { for n in 0..a { f(n); } } // empty only once
        }"#,
    );
    let output = program.test("--show-output").gives("t::empty, t::empty_only_once");
    assert_eq!(
        output.prints("t::empty", "no rows at case.rs:4:13").stdout.matches("no rows").count(),
        1
    );
}

#[test]
fn a_loop_that_should_panic_or_is_called_stops_at_its_panic() {
    let program = Program::new(
        r#"#[ftest::ftest]
        fn called() {
            for n in (1..3).rev() {
                println!("saw {n}");
                assert!(n < 1, "big");
            }
        }

        #[test]
        #[should_panic(expected = "big")]
        fn caller() {
            called()
        }

        #[ftest::ftest]
        #[should_panic(expected = "big")]
        fn marked() {
            for n in (1..3).rev() {
                println!("saw {n}");
                assert!(n < 1, "big");
            }
        }"#,
    );
    let output = program.test("--show-output caller marked").success().stdout;
    assert_eq!((output.matches("saw 2").count(), output.matches("saw 1").count()), (2, 0));
}

#[ftest]
fn what_a_loop_may_do_and_a_closure_may_not() {
    let f = |body: &str| {
        let source = format!(
            "#![allow(unused)]
            struct Pair {{ a: Vec<u8>, b: Vec<u8> }}
            fn fail<T>(_: T) -> ! {{ panic!() }}
            fn show<T>(_: T) -> u8 {{ 0 }}

            #[ftest::ftest(f)]
            fn t() {{
                let f = |n: usize| assert!(n < 9);
                let (s, mut pair) = (String::new(), Pair {{ a: vec![1], b: vec![] }});
                {body}
                drop(s);
            }}"
        );
        for edition in [2018, 2024] {
            assert_eq!(
                Program::new(&source).edition(edition).test("").success().results().len(),
                1
            );
        }
    };

    // moves on the way to a panic
    f("for n in (0..2).rev() { f(n); if n > 5 { drop(s); panic!(); } }"); // in a branch
    f("for n in (0..2).rev() { f(n); match n { 0 | 1 => {} _ => fail(s) } }"); // in an arm
    f("for n in (0..2).rev() { let 0..=1 = n else { fail(s) }; f(n); }"); // in an else
    f("for n in (0..2).rev() { f(n); assert_eq!(n, n, \"{}\", show(s)); }"); // in a message
    f("for n in (0..0).rev() { f(n); drop(s); panic!(); }"); // always
    f("for n in (0..2).rev() { f(n); if n > 5 { fail(move || s.len()); } }"); // into a closure
    f("let b = pair.b;
        let give_up = || drop(b);
        for n in (0..2).rev() {
            f(n);
            if n > 5 { give_up(); panic!(); }
        }"); // by a closure

    // borrows
    f("for a in &mut pair.a { *a += 1; f(pair.b.len()); }"); // another field
    f("for a in pair.a { f(pair.b.len()); }"); // after a partial move
    f(r#"for line in "a b".lines().map(String::from) {
            let mut words: Vec<_> = line.split(' ').collect();
            for word in &mut words { f(word.len()); }
        }"#); // invariant rows
}

#[test]
fn the_report_points_at_the_call_and_cuts_a_long_row() {
    let output = check(
        r#"#[ftest::ftest]
        fn t() {
            let f = |s: &str| assert!(s.len() < 9);
            for s in std::iter::once("é".repeat(999)) {
                f("");
                f(&s);
            } // all
        }"#,
        "t::all FAILED",
    )
    .prints("t::all", "case failed at case.rs:6:17\n    f(&s);\nin row 1: \"ééé")
    .prints("t::all", "é ...\n");
    assert!(output.printed_by("t::all").len() < 1000);
}

#[test]
fn every_loop_still_compiles_and_passes() {
    let program = Program::new(
        r#"
        struct Unprintable;
        impl std::fmt::Debug for Unprintable {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                loop { write!(f, "a")? }
            }
        }

        #[ftest::ftest]
        #[tokio::test(flavor = "multi_thread")]
        async fn t() {
            let f = |n: usize| assert!(n < 9);
            for outer in "a b".split(' ').map(String::from) {
                for c in outer.split('x') { f(c.len()); }
            } // borrowed
            for ref mut v in vec![vec![1]; 2] { v.push(1); f(v.len()); } // ref mut
            'a: for a in 0..u8::MAX { for _ in 0..a { f(1); continue 'a; } } // labelled
            for _ in std::iter::once(Unprintable) { f(1) } // endless debug
            for n in [#[cfg(any())] 9, 1] { #[cfg(any())] for m in missing { f(m); } f(n); } // with cfg
            let mut all = [String::new()];
            for s in &mut all { s.push('a'); f(s.len()); } // lent
            for Ok(n) | Err(n) in [Ok(1), Err(2)].into_iter().rev() { f(n); } // alternatives
        }"#,
    );
    assert_eq!(program.test("").success().results().len(), 7);
}

#[test]
fn a_run_without_a_test_of_its_own_is_named() {
    let output = check(
        r#"#[ftest::ftest]
        fn t() -> Result<(), u8> {
            ftest::run("outer", || for n in 1..3 {
                ftest::run(format!("inner {n}"), || assert_eq!(n, 1))
            });
            for n in (1..3).rev() {
                ftest::run(format!("try {n}"), || if n > 1 { Ok(()) } else { Err(n) })?;
            } // tries
            Ok(())
        }"#,
        "t::outer FAILED, t::tries FAILED",
    )
    .prints("t::outer", "in ftest::run(\"inner 2\")\n")
    .prints("t::tries", "after ftest::run(\"try 1\")\n");
    assert!(!output.stdout.contains("in ftest::run(\"outer\")"));
}
