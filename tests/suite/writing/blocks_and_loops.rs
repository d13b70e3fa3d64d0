//! Blocks and loops.

use ftest_tests::{Program, check};

#[test]
fn a_blocks_set_up_is_its_own() {
    check(
        r#"#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            unsafe fn g(n: u8) { assert!(n > 0) }

            // broken
            {
                let mut digits = String::new();
                digits.push('x');
                f(digits.parse().unwrap());
                { f(1) }
            }

            // sound
            'found: {
                for n in [1, 2] { f(n) }
                if true { break 'found; }
            };

            unsafe { g(3) } // raw
        }"#,
        "t::broken::f_digits_parse FAILED, t::broken::f_1, t::sound::n_1, t::sound::n_2, t::raw",
    );
}

#[test]
fn every_spelling_of_a_table() {
    check(
        r#"
        use std::collections::HashMap;
        #[ftest::ftest]
        fn t() {
            let f = |n: &i8| assert!(*n != 2);
            let rows = vec![1, 2];
            let slice: &[i8] = &[
                /// Documented
                3,
            ];
            for a in &rows { f(a); }
            for b in rows.iter() { f(b); }
            for c in rows.into_iter() { f(&c); }
            for d in slice { f(d); }
            for &e in ROWS { f(&e); }
            for g in -1..=0 { f(&g); }
            for (h, _) in [(4, HashMap::<u8, u8>::new()), (5, <HashMap<u8, u8>>::new())] { f(&h); }
            for op in [|a, b| a + b, |a, b| a - b] { f(&op(1i8, 1i8)); }
            const ROWS: &[i8] = &[6];
        }"#,
        "t::a_1, t::a_2 FAILED, t::b_1, t::b_2 FAILED, t::c_1, t::c_2 FAILED, t::documented,
         t::e_6, t::g_neg_1, t::g_0, t::case_4_hashmap_u8_u8_new, t::case_5_hashmap_u8_u8_new,
         t::op_a_b_a_b FAILED, t::op_a_b_a_minus_b",
    );
}

#[test]
fn nested_loops_give_the_matrix() {
    check(
        r#"#[ftest::ftest]
        fn t() {
            let f = |a: u8, b: u8| assert!(a != b);
            for a in [1, 2] {
                f(a, 0); // zero
                for b in 1..3 {
                    let b = b * 1;
                    f(a, b);
                }
            }
        }"#,
        "t::a_1::zero, t::a_1::b_1 FAILED, t::a_1::b_2, t::a_2::zero, t::a_2::b_1, t::a_2::b_2 FAILED",
    );
}

#[test]
fn any_other_statement_is_one_case() {
    check(
        r#"#[ftest::ftest(fresh(rest))]
        fn t() {
            let f = |n: u8| assert!(n != 2);
            for n in [1; 3] { f(n); } // repeat
            for n in [#[cfg(any())] 0, 2] { f(n); } // with cfg
            for n in 0..65 { f(n); } // long
            let mut rest = vec![1, 3];
            while let Some(n) = rest.pop() { f(n); }
            if rest.len() > 9 { f(1) } else { f(2) } // branch
            match 1 { 1 => f(1), _ => { f(2); } }; // arms
            for n in [2, 3] { if n == 2 { f(1); continue; } f(n); } // tied
        }"#,
        "t::repeat, t::with_cfg FAILED, t::long FAILED, t::while_let_some_n_rest_pop,
         t::branch FAILED, t::arms, t::tied",
    );
}

#[test]
fn state_is_carried_from_row_to_row() {
    check(
        r#"
        use ftest::ftest;

        #[ftest]
        fn assigned() {
            let f = |prev: u8, n: u8| assert!(prev < n);
            let mut prev = 0;
            for s in ["1", "3", "2", "x"] {
                let n = s.parse().unwrap();
                f(prev, n);
                prev = n;
            }
        }

        #[ftest]
        fn inserted() {
            let lacks = |seen: &[u8], n| assert!(!seen.contains(&n));
            let mut seen = Vec::new();
            { seen.push(1); lacks(&seen, 0); }
            for n in [1, 2] { lacks(&seen, n); seen.push(n); }
            assert_eq!(seen, [1, 1, 2]);
        }

        #[ftest]
        fn drawn() {
            let f = |n: u8| assert!(n > 0);
            let mut numbers = [1, 0].into_iter();
            for turn in 0..2 {
                let n = numbers.next().unwrap();
                f(n + turn - turn);
            }
        }"#,
        "assigned::s_1, assigned::s_3, assigned::s_2 FAILED, assigned::s_x FAILED,
         inserted::lacks_seen_0, inserted::n_1 FAILED, inserted::n_2, drawn::turn_0, drawn::turn_1 FAILED",
    );
}

#[test]
fn a_row_that_shared_code_skips_says_so() {
    let program = Program::new(
        "#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n == 2);
            for n in 1..5 {
                if n == 1 { continue; }
                if n == 3 { break; }
                f(n);
            }
        }",
    );
    let output = program.test("--show-output").gives("t::n_1, t::n_2, t::n_3, t::n_4");
    let is_skipped = |n| {
        output
            .printed_by(&format!("t::n_{n}"))
            .contains("case skipped by shared code at case.rs:7:17")
    };
    assert_eq!([1, 2, 3, 4].map(is_skipped), [true, false, true, true]);
}
