//! ftest under other build systems and panic strategies.

use ftest::ftest;
use ftest_tests::Program;

#[ftest]
fn auto_mode_splits_however_the_crate_is_passed() {
    let f = |form: &str| {
        let source = "extern crate ftest;
            use ftest::auto::test;

            #[test]
            fn t() {
                assert_eq!(1, 1);
                assert_eq!(2, 2);
            }";
        Program::new(source)
            .unstable()
            .passing_ftest_as(form)
            .test("")
            .gives("t::case_1_1, t::case_2_2");
    };

    f("--extern ftest -Lcrate=FOLDER"); // with no path
    f("--extern priv,noprelude:ftest=FILE"); // with options
}

#[ftest]
fn where_a_panic_aborts_its_message_has_the_error() {
    let f = |header: &str| {
        let source = format!(
            "#[ftest::ftest] {header} -> Result<(), String> {{
                let f = |text: &str| Err(text.to_uppercase());
                f(\"no luck\")
            }}"
        );
        let program = Program::new(&source).unstable().flags("-Cpanic=abort -Zpanic-abort-tests");
        let output = program.test("").gives("t::f_no_luck FAILED");
        let (_, message) = output.printed_by("t::f_no_luck").split_once("panicked at").unwrap();
        assert!(message.contains("Error: \"NO LUCK\""), "{message}");
    };

    f("fn t()"); // plain
    f("#[tokio::test] async fn t()"); // asynchronous
}

#[test]
fn where_a_panic_aborts_a_loop_over_files_may_expect_one() {
    let source = r#"#[ftest::ftest] fn t() {
        #[should_panic(expected = "bad")]
        for path in ftest::files("examples/data/h*.in") { assert!(path.is_dir(), "bad"); }
    }"#;
    let program = Program::new(source).unstable().flags("-Cpanic=abort -Zpanic-abort-tests");
    program.test("").gives("t::hello_in, t::files_added_since_the_build");
}
