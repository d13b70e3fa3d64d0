//! Attributes that make tests of their own, and snapshots: each works, or gets one error that says
//! what to write.

use ftest::ftest;
use ftest_tests::{Program, check};

#[ftest]
fn an_imported_test_attribute() {
    let f = |imports: &str, attribute: &str| {
        let source = format!(
            "{imports}

            #[ftest::ftest]
            {attribute}
            async fn t() {{
                let f = async |n: u8| assert!(n > 1);

                // group
                f(1).await;
                f(2).await;
            }}"
        );
        check(&source, "t::group::f_1 FAILED, t::group::f_2");
    };

    f("use test_log::test;", "#[test(tokio::test)]"); // test-log
    f("use tokio::test;", "#[test(flavor = \"multi_thread\")]"); // tokio

    #[ignore = "needs the slow crates"]
    {
        f("use {macro_rules_attribute::apply, smol_macros::test};", "#[apply(test!)]"); // smol
        f("use macro_rules_attribute::apply;", "#[apply(smol_macros::test!)]"); // smol by path
    }
}

#[test]
fn rstest_below() {
    check(
        "use rstest::{fixture, rstest};

        #[fixture]
        async fn base() -> u8 {
            10
        }

        #[ftest::ftest]
        #[rstest]
        #[tokio::test]
        async fn awaited(#[future(awt)] base: u8) {
            let f = |n: u8| assert_eq!(base, n);
            f(10);
            f(11);
        }

        #[ftest::ftest]
        #[rstest]
        #[should_panic]
        #[case::zero(0)]
        #[case::two(2)]
        #[case::one(1)]
        fn panics(#[case] by: u8) {
            assert_ne!(by, 2);
            let f = |n: u8| assert!(n / by <= n);
            f(4);
        }",
        "awaited::f_10, awaited::f_11 FAILED,
         panics::f_4::case_1_zero, panics::f_4::case_2_two FAILED, panics::f_4::case_3_one",
    );
}

#[test]
#[ignore = "needs the slow crates"]
fn proptest_with_plain_assertions() {
    check(
        "#[ftest::ftest]
        #[test_strategy::proptest(failure_persistence = None)]
        fn t(n: u8) {
            let f = |k: u8| assert!(n.checked_add(k).is_some());
            f(0);
            f(200);
        }",
        "t::f_0, t::f_200 FAILED",
    );
}

/// A function with two cases, which read an `n` that the header or the set-up gives.
fn reading_n(header: &str, set_up: &str) -> String {
    format!(
        "{header} {{
            {set_up}
            let f = |k: u8| assert!(k > n);
            f(1);
            f(2);
        }}"
    )
}

#[ftest]
fn one_error_says_what_to_write() {
    let f = |code: &str, advice: &str| {
        let source = format!(
            "#![allow(unused)]
            use {{ftest::ftest, rstest::*}};

            #[fixture]
            fn n() -> u8 {{ 0 }}

            {code}"
        );
        let error = Program::new(&source).one_error();
        assert!(error.contains(advice), "{error}");
    };
    let first = "put `#[ftest]` first";

    // rstest above
    f(&reading_n("#[rstest] #[ftest] fn t(n: u8)", ""), first);

    // below its cases
    f(&reading_n("#[rstest] #[case(0)] #[case(1)] #[ftest] fn t(#[case] n: u8)", ""), first);

    // above its cases
    f(&reading_n("#[rstest] #[ftest] #[case(0)] #[case(1)] fn t(#[case] n: u8)", ""), first);

    // with values
    f(&reading_n("#[rstest] #[ftest] fn t(#[values(0, 1)] n: u8)", ""), first);

    // proptest above
    #[ignore = "needs the slow crates"]
    f(&reading_n("#[test_strategy::proptest] #[ftest] fn t(n: u8)", ""), first);

    // timeout above
    f(&reading_n("#[ntest::timeout(99)] #[ftest] fn t()", "let n = 0;"), first);

    // gtest above
    #[ignore = "needs the slow crates"]
    f(&reading_n("#[googletest::gtest] #[ftest] fn t()", "let n = 0;"), first);

    // above no helper
    f(
        "#[tokio::test]
        #[ftest]
        async fn t() {
            assert!(true);
            assert!(true);
        }",
        first,
    );

    // future
    f(
        "#[fixture]
        async fn m() -> u8 { 0 }

        #[ftest]
        #[rstest]
        #[tokio::test]
        async fn t(#[future] m: u8) {
            let n = m.await;
            let f = |k: u8| assert!(k > n);
            f(1);
            f(2);
        }",
        "#[future(awt)]",
    );

    // prop assert
    #[ignore = "needs the slow crates"]
    f(
        "use proptest::prelude::*;

        #[ftest]
        #[test_strategy::proptest]
        fn t(n: u8) {
            let f = |k: u8| k;
            prop_assert_eq!(f(1), n);
        }",
        "write `assert!`",
    );

    // prop assume
    #[ignore = "needs the slow crates"]
    f(
        "use proptest::prelude::*;

        #[ftest]
        #[test_strategy::proptest]
        fn t(n: u8) -> Result<(), TestCaseError> {
            prop_assume!(n > 0);
            let f = |k: u8| assert!(k > n);
            f(1);
            f(2);
            Ok(())
        }",
        "filter",
    );

    // inside proptest
    #[ignore = "needs the slow crates"]
    f(
        "use proptest::prelude::*;

        proptest! {
            #[ftest]
            fn t(n in 0..1u8) {
                let f = |k: u8| assert!(k > n);
                f(1);
                f(2);
            }
        }",
        "such as `proptest! { .. }`, use `#[test]`",
    );

    // on the module
    f(
        "#[serial_test::serial]
        mod m {
            #[ftest::ftest]
            fn t() {
                let n = 0;
                let f = |k: u8| assert!(k > n);
                f(1);
                f(2);
            }
        }",
        "move it onto each function",
    );

    // hidden module
    f(&beside_a_lexer("use std::cmp::max; let n = lexer::N;"), "module = lexer_cases");

    // hidden from an import
    f(&beside_a_lexer("use lexer::N; let n = N;"), "module = lexer_cases");
}

/// A function that has the name of a module which a glob brings into scope.
fn beside_a_lexer(set_up: &str) -> String {
    format!(
        "mod lexer {{
            pub const N: u8 = 0;
        }}

        mod m {{
            use super::*;
            {function}
        }}",
        function = reading_n("#[ftest] fn lexer()", set_up),
    )
}

#[ftest]
fn a_snapshot_that_cases_compete_for_draws_a_warning() {
    let f = |body: &str, is_warned: bool| {
        let said = Program::new(&format!("#[ftest::ftest] fn t() {{ {body} }}")).lints();
        assert_eq!(
            (said.contains("current_case().unwrap().id()"), said.is_empty()),
            (is_warned, !is_warned),
            "{said}"
        );
    };

    // warned
    f(
        r#"let f = |s: &str| insta::assert_snapshot!(s);
        f("a");
        f("b");"#,
        true,
    ); // unnamed
    f(
        "insta::assert_debug_snapshot!(1);
        insta::assert_debug_snapshot!(2);",
        true,
    ); // without a helper
    f(
        r#"let f = |s: &str| assert!(s > "");
        insta::assert_snapshot!(1, @"1");
        f("a");
        f("b");"#,
        true,
    ); // inline in shared code

    // quiet
    f(
        r#"let f = |s: &str| insta::assert_snapshot!(s);
        f("a");"#,
        false,
    ); // one test
    f(
        r#"let f = |s: &str| insta::assert_snapshot!(s, s);
        f("a");
        f("b");"#,
        false,
    ); // named
    f(
        r#"insta::assert_snapshot!(1, @"1");
        insta::assert_snapshot!(2, @"2");"#,
        false,
    ); // inline in cases
}

#[ftest]
fn an_id_has_the_functions_name() {
    let f = |id: &str| assert_eq!(ftest::current_case().unwrap().id(), id);

    // group
    f("an_id_has_the_functions_name.group.leaf"); // leaf
    f("an_id_has_the_functions_name.group.other"); // other
}
