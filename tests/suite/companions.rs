//! Attributes that make tests of their own, and snapshots: each works, or gets one error that says what to write.

use ftest::ftest;
use ftest_tests::{Program, check};

#[ftest]
fn an_imported_test_attribute() {
    let f = |imports: &str, attribute: &str| {
        let source = format!(
            "{imports} #[ftest::ftest] {attribute} async fn t() {{ let f = async |n: u8| assert!(n > 1);\n// group\nf(1).await; f(2).await; }}"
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
        #[fixture] async fn base() -> u8 {
            10
        }

        #[ftest::ftest] #[rstest] #[tokio::test]
        async fn awaited(#[future(awt)] base: u8) { let f = |n: u8| assert_eq!(base, n); f(10); f(11); }

        #[ftest::ftest] #[rstest] #[should_panic] #[case::zero(0)] #[case::two(2)] #[case::one(1)]
        fn panics(#[case] by: u8) { assert_ne!(by, 2); let f = |n: u8| assert!(n / by <= n); f(4); }",
        "awaited::f_10, awaited::f_11 FAILED, panics::f_4::case_1_zero, panics::f_4::case_2_two FAILED, panics::f_4::case_3_one",
    );
}

#[test]
#[ignore = "needs the slow crates"]
fn proptest_with_plain_assertions() {
    check(
        "#[ftest::ftest] #[test_strategy::proptest(failure_persistence = None)]
        fn t(n: u8) { let f = |k: u8| assert!(n.checked_add(k).is_some()); f(0); f(200); }",
        "t::f_0, t::f_200 FAILED",
    );
}

#[ftest]
fn one_error_says_what_to_write() {
    let f = |source: &str, advice: &str| {
        let source = source.replace('@', "let f = |k: u8| assert!(k > n); f(1); f(2);");
        let error = Program::new(&format!("#![allow(unused)] use {{ftest::ftest, rstest::*}}; #[fixture] fn n() -> u8 {{ 0 }} {source}")).one_error();
        assert!(error.contains(advice), "{error}");
    };

    f("#[rstest] #[ftest] fn t(n: u8) { @ }", "put `#[ftest]` first"); // rstest above
    f("#[rstest] #[case(0)] #[case(1)] #[ftest] fn t(#[case] n: u8) { @ }", "put `#[ftest]` first"); // below its cases
    f("#[rstest] #[ftest] #[case(0)] #[case(1)] fn t(#[case] n: u8) { @ }", "put `#[ftest]` first"); // above its cases
    f("#[rstest] #[ftest] fn t(#[values(0, 1)] n: u8) { @ }", "put `#[ftest]` first"); // with values
    #[ignore = "needs the slow crates"]
    f("#[test_strategy::proptest] #[ftest] fn t(n: u8) { @ }", "put `#[ftest]` first"); // proptest above
    f("#[ntest::timeout(99)] #[ftest] fn t() { let n = 0; @ }", "put `#[ftest]` first"); // timeout above
    #[ignore = "needs the slow crates"]
    f("#[googletest::gtest] #[ftest] fn t() { let n = 0; @ }", "put `#[ftest]` first"); // gtest above
    f(
        "#[tokio::test] #[ftest] async fn t() { assert!(true); assert!(true); }",
        "put `#[ftest]` first",
    ); // above no helper
    f(
        "#[fixture] async fn m() -> u8 { 0 } #[ftest] #[rstest] #[tokio::test] async fn t(#[future] m: u8) { let n = m.await; @ }",
        "#[future(awt)]",
    ); // future
    #[ignore = "needs the slow crates"]
    f(
        "use proptest::prelude::*; #[ftest] #[test_strategy::proptest] fn t(n: u8) { let f = |k: u8| k; prop_assert_eq!(f(1), n); }",
        "write `assert!`",
    ); // prop assert
    #[ignore = "needs the slow crates"]
    f(
        "use proptest::prelude::*; #[ftest] #[test_strategy::proptest] fn t(n: u8) -> Result<(), TestCaseError> { prop_assume!(n > 0); @ Ok(()) }",
        "filter",
    ); // prop assume
    #[ignore = "needs the slow crates"]
    f(
        "use proptest::prelude::*; proptest! { #[ftest] fn t(n in 0..1u8) { @ } }",
        "such as `proptest! { .. }`, use `#[test]`",
    ); // inside proptest
    f(
        "#[serial_test::serial] mod m { #[ftest::ftest] fn t() { let n = 0; @ } }",
        "move it onto each function",
    ); // on the module
    f(
        "mod lexer { pub const N: u8 = 0; } mod m { use super::*; #[ftest] fn lexer() { use std::cmp::max; let n = lexer::N; @ } }",
        "module = lexer_cases",
    ); // hidden module
    f(
        "mod lexer { pub const N: u8 = 0; } mod m { use super::*; #[ftest] fn lexer() { use lexer::N; let n = N; @ } }",
        "module = lexer_cases",
    ); // hidden from an import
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
    f("let f = |s: &str| insta::assert_snapshot!(s); f(\"a\"); f(\"b\");", true); // unnamed
    f("insta::assert_debug_snapshot!(1); insta::assert_debug_snapshot!(2);", true); // without a helper
    f(
        "let f = |s: &str| assert!(s > \"\"); insta::assert_snapshot!(1, @\"1\"); f(\"a\"); f(\"b\");",
        true,
    ); // inline in shared code

    // quiet
    f("let f = |s: &str| insta::assert_snapshot!(s); f(\"a\");", false); // one test
    f("let f = |s: &str| insta::assert_snapshot!(s, s); f(\"a\"); f(\"b\");", false); // named
    f("insta::assert_snapshot!(1, @\"1\"); insta::assert_snapshot!(2, @\"2\");", false); // inline in cases
}

#[ftest]
fn an_id_has_the_functions_name() {
    let f = |id: &str| assert_eq!(ftest::current_case().unwrap().id(), id);

    // group
    f("an_id_has_the_functions_name.group.leaf"); // leaf
    f("an_id_has_the_functions_name.group.other"); // other
}
