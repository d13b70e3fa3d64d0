//! Generated code stays out of the way: in every edition, under strict lints, among any names.

use ftest::ftest;
use ftest_tests::{Program, check};

/// Makes the macro write every kind of code that it can, in syntax that all editions accept.
fn every_form() -> String {
    let many = "        f(1);\n".repeat(70);
    format!(
        r#"
        fn parse(s: &str) -> Result<(), String> {{
            s.parse::<u8>().map(drop).map_err(|error| error.to_string())
        }}

        #[ftest::ftest]
        fn forms() {{
            fn f(n: u8) {{
                assert!(n > 0, "zero");
            }}
            const ROWS: [u8; 2] = [1, 2];
            let mut last = 0;

            /// Doc
            f(1);
            // group
            f({{ let n = 1; n + 1 }});
            #[should_panic(expected = "zero")]
            f(0);
            #[cfg_attr(all(), ignore = "why")]
            #[cfg(not(target_os = "none"))]
            {{
                let n = 4;
                f(n);
            }}
            for &n in &ROWS {{
                f(n + last);
                last = n;
            }}
            for n in 1..3 {{
                f(n);
            }}
            for n in "ab".bytes() {{
                f(n);
            }}
        }}

        #[ftest::ftest(parse)]
        fn fallible() -> Result<(), String> {{
            parse("1")?;
            let two = "2";
            parse(two)
        }}

        #[ftest::ftest]
        fn assertions() {{
            assert_eq!(parse("1"), Ok(()), "one");
            let error = parse("x");
            assert_ne!(error, Ok(()), "ex");
            assert_ne!(error, parse(""), "empty");
            for &text in &["2", #[should_panic(expected = "row")] "y"] {{
                assert_eq!(parse(text), Ok(()), "row");
            }}
            for text in "3 4".split(' ') {{
                assert_eq!(parse(text), Ok(()), "row");
            }}
        }}

        #[ftest::ftest]
        fn long() {{
            let f = |n: u8| assert!(n > 0, "zero");
            {many}
        }}"#
    )
}

#[ftest]
fn editions() {
    let f = |edition: u32| {
        let output = Program::new(&every_form()).edition(edition).test("--include-ignored");
        assert_eq!(output.success().results().len(), 86);
    };

    for year in [2015, 2018, 2021, 2024] {
        f(year);
    }
}

#[test]
fn an_error_is_readable_in_2015() {
    let error = Program::new("#[ftest::ftest] fn t() {}").edition(2015).one_error();
    assert!(error.contains("no cases"), "{error}");
}

#[test]
fn strict_lints() {
    let lints = "#![forbid(
        warnings, unused, unused_must_use, nonstandard_style, rust_2018_idioms, future_incompatible,
        unsafe_code, unused_qualifications, unused_results, unreachable_pub, trivial_casts,
        let_underscore_drop, unused_import_braces, redundant_imports, non_ascii_idents,
        clippy::all, clippy::pedantic, clippy::nursery, clippy::absolute_paths,
        clippy::allow_attributes, clippy::shadow_unrelated, clippy::wildcard_imports,
        clippy::missing_assert_message
    )]";
    let source = lints.to_owned() + &every_form();
    assert_eq!(Program::new(&source).clippy().lints(), "");
    assert_eq!(Program::new(&source).test("").success().results().len(), 86);
}

#[test]
fn async_functions_are_as_quiet_as_plain_tests() {
    let many = "f(1).await?;\n".repeat(70);
    let program = Program::new(&format!(
        r#"#[ftest::ftest]
        #[tokio::test]
        async fn no_await() {{
            let f = |n: u8| assert!(n > 0);
            f(1);
        }}

        #[ftest::ftest]
        #[tokio::test]
        async fn long() -> Result<(), String> {{
            let f = async |n: u8| u8::checked_sub(n, 1).map(drop).ok_or("zero");
            {many}
            Ok(())
        }}"#
    ));
    assert_eq!(program.test("").success().results().len(), 71);
    assert_eq!(program.clippy().lints(), "");
}

#[test]
fn a_closure_that_is_compiled_as_a_fn_keeps_its_meaning() {
    let source = "
        fn f(n: u8) { assert!(n > 0) }
        #[ftest::ftest]
        fn t() {
            let f = |v: &Vec<u8>, n: Box<u8>, (a, _): (u8, u8)| { f(*n); assert!(v.contains(&a)); };
            f(&vec![1], Box::new(1), (1, 0)); // passes
            f(&vec![1], Box::new(0), (1, 0)); // reaches the outer f
        }";
    check(source, "t::passes, t::reaches_the_outer_f FAILED");
}

#[test]
fn a_build_without_tests_is_silent() {
    let source = "#![deny(missing_docs)]
        //! A library.
        use ftest::ftest;

        #[ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            f(1);
        }";
    assert_eq!(Program::new(source).library().clippy().compile().success().stderr, "");
}

#[test]
fn no_std_and_no_prelude() {
    check(
        "#![no_std]
        #![no_implicit_prelude]
        #[::ftest::ftest]
        fn t() -> ::core::result::Result<(), ()> {
            let f = |n: u8| ::core::assert!(n > 0);
            for n in [0, 1] { f(n); }
            #[should_panic] f(0);
            ::core::result::Result::Ok(())
        }",
        "t::n_0 FAILED, t::n_1, t::f_0",
    );
}

#[ftest]
fn the_crate_under_another_name() {
    let f = |import: &str, path: &str| {
        let source = format!(
            "{import}
            mod tests {{
                #[allow(unused_imports)] use super::*;
                #[{path}::ftest(crate = {path})]
                fn t() {{
                    // group
                    {path}::run(\"a\", || assert!({path}::current_case().is_some()));
                    {path}::run(\"b\", || assert!(false));
                }}
            }}"
        );
        Program::new(&source)
            .without("ftest")
            .test("")
            .gives("tests::t::group::a, tests::t::group::b FAILED");
    };

    f("", "ecosystem::kit"); // re-exported
    f("use ecosystem::kit as renamed;", "renamed"); // imported
    f("use ecosystem::kit;", "super::kit"); // relative
    f("use ecosystem::kit;", "crate::kit"); // absolute
}

#[test]
fn the_module_under_another_name() {
    check(
        r#"use std::fmt;

        #[ftest::ftest(module = fmt_cases)]
        fn fmt() {
            let f = |n: u8| assert_eq!(fmt::format(format_args!("{n}")), "1");
            f(1);
        }

        #[ftest::ftest]
        fn u8() {
            let f = |n: u8| assert!(n < u8::MAX);
            f(1);
        }

        mod test {
            #[allow(unused_imports)]
            use super::*;

            #[ftest::ftest(module = cases)]
            fn test() {
                let f = |n: u8| assert!(n > 0);
                f(1);
            }

            #[ftest::ftest]
            fn sibling() {
                let f = |n: u8| assert!(n > 0);
                f(1);
            }
        }"#,
        "fmt_cases::f_1, u8::f_1, test::cases::f_1, test::sibling::f_1",
    );
}

#[test]
fn names_that_might_collide() {
    check(
        r#"
        fn parse(s: &str) -> u8 { s.parse().unwrap() }
        fn test(n: u8) { assert!(n > 0) }

        mod inner {
            use pretty_assertions::assert_eq;
            use super::*;
            #[allow(dead_code)] struct Some; #[allow(dead_code)] struct Ok; mod core {} mod std {}

            #[ftest::ftest(test, f)]
            #[serial_test::serial]
            fn t() {
                let (__ftest, __ftest_on, __ftest_rows) = (1, 2, 3);
                let f = |a: u8, b: u8| assert_eq!(a, b);
                f(super::parse("1"), __ftest); // parse
                f(self::parse("2"), __ftest_on); // t
                test(1); // test
                f(1, 1); // main

                // ftest
                for n in [3, 4] { f(n, __ftest_rows); }

                // core
                #[should_panic] f(1, 2);
                test(2); // test
            }
        }

        mod test {
            use super::*;
            #[ftest::ftest(parse)] fn test() { parse("1"); }
        }"#,
        "inner::t::parse, inner::t::t, inner::t::test, inner::t::main,
         inner::t::ftest::n_3, inner::t::ftest::n_4 FAILED, inner::t::core::f_1_2, inner::t::core::test,
         test::test::parse_1",
    );
}

#[test]
fn inside_macro_rules() {
    check(
        r#"
        fn outer(a: i32, b: i32) { assert_eq!(a, b) }

        macro_rules! suite {
            (
                $name:ident, $n:expr, $ty:ty, $low:literal, [$($row:expr),*], $rows:expr,
                $call:expr, $set_up:stmt, $(#[$attribute:meta])*
            ) => {
                #[ftest::ftest]
                fn $name() {
                    let f = |a: $ty, b: $ty| assert_eq!(a, b);
                    $set_up;
                    let double = $n * 2;
                    let negated = -$n;

                    // at the top
                    f(double + negated, 3);

                    $(#[$attribute])*
                    f($n * 2, 7); // in arguments

                    for _ in [0] { let abs = <$ty>::abs($low) - $low.max(0); f($n * abs, 3); } // in a loop
                    $(f($row, 1);)*
                    for a in $rows { f(a, 5); }
                    for b in $low..0 { f(b, -1); }
                    $call;
                }
            };
        }
        suite!(t, 1 + 2, i32, -1, [1, 3 - 1], [5], outer(1, 1), let _unused = 1, #[should_panic]);

        macro_rules! wrap { ($helper:path, $body:block, $($case:expr);*) => {
            #[ftest::ftest($helper)] fn body() $body
            #[ftest::ftest($helper)] fn cases() { $($case;)* $helper(2, 2) }
        }; }
        wrap!(outer, { outer(1, 1); /* own comment */ }, outer(1, 2));"#,
        "t::at_the_top, t::in_arguments, t::in_a_loop, t::f_1_1, t::f_3_1_1 FAILED, t::a_5, t::b_neg_1,
         body::own_comment, cases::outer_1_2 FAILED, cases::outer_2_2",
    )
    .prints("cases::outer_1_2", "case failed at case.rs:36:58\n    outer(1, 2)");
}

#[ftest]
fn a_macro_named_test_is_not_the_attribute() {
    let f = |edition: u32| {
        let source = "macro_rules! test { ($n:expr) => { assert!($n > 0) } }

            #[ftest::ftest]
            fn t() {
                assert!(true); // one

                // group
                assert_eq!(1, 1);
                assert_eq!(1, 2);
            }

            #[ftest::ftest(test!)]
            fn named() {
                test!(1);
                test!(0);
            }";
        let results = "t::one, t::group::case_1_1, t::group::case_1_2 FAILED,
            named::test_1, named::test_0 FAILED";
        Program::new(source).edition(edition).test("").gives(results);
    };

    for year in [2015, 2024] {
        f(year);
    }
}

#[ftest]
fn long_modules_reach_the_same_test_attribute() {
    let f = |above: &str, attribute: &str| {
        let cases = |numbers: std::ops::Range<u8>| -> String {
            numbers.map(|n| format!("f({n});\n")).collect()
        };
        let source = format!(
            "{above}

            #[ftest::ftest]
            {attribute} fn t() {{
                let f = |n: u8| assert!(n % 70 != 0);
                {ungrouped}

                // group
                {grouped}
            }}",
            ungrouped = cases(0..70),
            grouped = cases(70..140),
        );
        let results = (0..140).map(|n| {
            let group = if n < 70 { "" } else { "group::" };
            format!("t::{group}f_{n}{},", if n % 70 == 0 { " FAILED" } else { "" })
        });
        check(&source, &results.collect::<String>());
    };

    f("", ""); // the standard one
    f("#[allow(unused)] macro_rules! test { () => {} }", ""); // beside a macro
    f("use tokio::test;", "#[test] async"); // an imported one
}
