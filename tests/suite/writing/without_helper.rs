//! Functions with no helper.

use ftest::ftest;
use ftest_tests::{Program, check};

#[ftest]
fn assertions_are_cases_in_every_kind_of_function() {
    let f = |header: &str, unwrap: &str, end: &str| {
        let keyword = if header.contains("async") { "async fn" } else { "fn" };
        let source = format!(
            r#"{keyword} number(s: &str) -> Result<u8, std::num::ParseIntError> {{ s.parse() }}

            #[ftest::ftest]
            {header} {{
                assert_eq!(number("1"){unwrap}, 1);

                let n = number("2"){unwrap};
                assert!(n > 0);
                assert!(n > 5);

                // bad input
                let n = number("x"){unwrap};
                assert!(n > 0);

                // group
                assert_eq!(number("3"){unwrap}, 3);
                assert_eq!(number("4"){unwrap}, 4); // four

                #[ignore]
                let n = number("5"){unwrap};
                assert!(n > 9);

                #[should_panic(expected = "n > 9")]
                /// Too small
                let n = number("6"){unwrap};
                assert!(n > 9);

                for (text, want) in [("7", 7), ("8", 0)] {{
                    let n = number(text){unwrap};
                    assert_eq!(n, want);
                }}
                {end}
            }}"#
        );
        check(
            &source,
            "t::number_1, t::number_2 FAILED, t::bad_input FAILED, t::group::number_3, t::group::four,
             t::number_5 ignored, t::too_small, t::case_7_7, t::case_8_0 FAILED",
        )
        .prints("t::number_2", "case failed at case.rs:9:17\n    assert!(n > 5);\n")
        .prints("t::bad_input", "case failed at case.rs:12:17")
        .prints("t::case_8_0", "with the row at case.rs:28:48\n    (\"8\", 0)");
    };

    f("fn t()", ".unwrap()", ""); // plain
    f("fn t() -> Result<(), std::num::ParseIntError>", "?", "Ok(())"); // result
    f("#[tokio::test] async fn t()", ".await.unwrap()", ""); // asynchronous
}

#[test]
fn what_a_case_declares_reaches_the_code_that_needs_it() {
    check(
        r#"#[ftest::ftest]
        fn t() {
            assert_eq!(Unit, Unit); // before
            let text = String::from("a");
            use std::cmp::max;
            #[derive(Debug, PartialEq)] struct Unit;
            assert_eq!(text.len(), 1); // declares
            assert_eq!(max(1, 2), 2); // after

            let text = String::from("b");
            macro_rules! twice { () => { text.repeat(2) } }
            assert_eq!(twice!(), "bb");
            assert_ne!(format!("{text}"), "c"); // by macro

            #[cfg(any())] let n = missing();
            #[cfg(all())] let n = "1".len();
            assert_eq!(n, 1); // either

            #[cfg(any())] assert!(missing());

            let late;
            if cfg!(unix) { late = 1; assert!(late > 0); } else { late = 1 }
            assert_eq!(late, 1) // late
        }"#,
        "t::before, t::declares, t::after, t::by_macro, t::either, t::late",
    );
}

#[test]
fn shared_code_runs_for_every_case_and_a_table_only_for_its_rows() {
    let program = Program::new(
        r#"fn say(text: &str) -> u8 { print!("{text} "); 1 }
        #[ftest::ftest]
        fn t() {
            let _guard = say("set-up");
            assert_eq!(say("a"), 1);
            let rows = [say("table"), 1];
            for n in rows { assert_eq!(n, 1); }
            assert_eq!(say("b"), 1);
            print!("tear-down");
        }"#,
    );
    let output = program.test("--show-output").gives("t::say_a, t::say_table, t::n_1, t::say_b");
    let said = ["t::say_a", "t::n_1", "t::say_b"].map(|test| output.printed_by(test).trim());
    assert_eq!(said, ["set-up a tear-down", "set-up table tear-down", "set-up b tear-down"]);
}

#[test]
fn a_case_may_be_the_functions_value() {
    check(
        r#"
        fn verify(n: u8) -> Result<(), u8> { if n > 0 { Ok(()) } else { Err(n) } }

        #[ftest::ftest]
        fn call() -> Result<(), u8> {
            verify(1)?;
            let n = "".len() as u8;
            verify(n)
        }

        #[ftest::ftest]
        fn early() -> Result<(), u8> {
            verify(1)?;
            if true {
                verify(2)?;
                return Ok(());
            }
            verify(0)
        }

        #[ftest::ftest]
        fn block() -> Result<(), u8> {
            verify(1)?;
            {
                verify(2)?;
                verify(0)
            }
        }"#,
        "call::case_1, call::empty_len_as_u8 FAILED, early::case_1, early::if_true,
         block::case_1, block::case_2, block::case_0 FAILED",
    );
}

#[test]
fn a_check_must_not_drop_its_result() {
    let source = "fn verify(n: u8) -> Result<(), u8> { Err(n) }

        #[ftest::ftest]
        fn t() {
            assert!(true);
            let n = 1 + u8::from(true);
            verify(n);
        }";
    assert_eq!(Program::new(source).compile().errors, ["unused_must_use"]);
}

#[test]
fn inside_macro_rules() {
    check(
        "macro_rules! suite {
            ($name:ident, $ty:ty, $($n:expr),*) => {
                #[ftest::ftest]
                fn $name() {
                    $(assert!(<$ty>::try_from($n * 2).is_ok());)*
                    let least = <$ty>::MIN.count_ones();
                    assert_eq!(least, 0);
                }
            }
        }
        suite!(t, u8, 1 + 1, 200);",
        "t::u8_try_from_1_1_2_is_ok, t::u8_try_from_200_2_is_ok FAILED, t::u8_min_count_ones",
    );
}

#[test]
#[ignore = "needs the slow crates"]
fn other_crates_assertions_count_beside_a_helper() {
    check(
        "use googletest::prelude::*;
        macro_rules! check { ($condition:expr) => { assert!($condition) } }
        #[ftest::ftest]
        fn t() -> Result<()> {
            let double = |n: u8| n * 2;
            assert_eq!(double(1), 2); // by std
            check!(double(1) == 3); // by check
            verify_that!(double(1), eq(3))?; // by verify
            Ok(())
        }

        #[ftest::ftest]
        #[gtest]
        fn soft() {
            expect_that!(1 + 1, eq(2));
            expect_that!(2 + 2, eq(5));
        }",
        "t::by_std, t::by_check FAILED, t::by_verify FAILED, soft::eq_2, soft::eq_5 FAILED",
    );
}

#[test]
fn attributes_on_a_tables_let_go_to_its_rows() {
    check(
        r#"#[ftest::ftest]
        fn t() {
            /// Skipped
            #[ignore]
            let rows = [1, 2];
            for n in rows { assert_eq!(n, 0); }

            #[should_panic]
            let rows = ["a".to_owned(), String::new()];
            for text in rows { assert!(text.is_empty()); }
        }"#,
        "t::skipped::n_1 ignored, t::skipped::n_2 ignored, t::a, t::string_new FAILED",
    );
}

#[ftest]
fn the_only_case_stands_for_a_function_that_should_panic() {
    let f = |body: &str, result: &str| {
        let source = format!(
            r#"fn divide(a: u8, b: u8) -> u8 {{ a / b }}

            #[ftest::ftest]
            #[should_panic(expected = "by zero")]
            fn t() {{
                {body}
            }}"#
        );
        check(&source, &format!("t::divide_4_2 {result}"));
    };

    f("assert_eq!(divide(4, 2), 2); divide(1, 0);", ""); // after it
    f("divide(1, 0); assert_eq!(divide(4, 2), 2);", ""); // before it
    f("assert_eq!(divide(4, 2), 2); u8::try_from(256).unwrap();", "FAILED"); // with other words
    f("assert_eq!(divide(4, 2), 2);", "FAILED"); // nowhere
}
