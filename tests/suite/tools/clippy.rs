//! clippy says of a function what it says of the plain test.

use ftest::ftest;
use ftest_tests::Program;

#[ftest]
fn the_same_lints_and_fixes() {
    let f = |attributes: &str, body: &str, lint: Option<&str>| {
        let asyncness = if attributes.contains("tokio") { "async" } else { "" };
        let lints = |test: &str| {
            let source = format!("{test}\n{attributes}\n{asyncness} fn t() {{\n{body}\n}}");
            Program::new(&source).clippy().flags("--cap-lints=warn").lints()
        };
        let plain = lints(if asyncness.is_empty() { "#[test]" } else { "" });
        assert_eq!(lints("#[ftest::ftest]"), plain);
        assert!(lint.map_or(plain.is_empty(), |lint| plain.contains(lint)), "{plain}");
    };

    f("", "let f = |v: u8| assert_eq!(v, v); f(1);", None); // eq op
    f("#[tokio::test]", "let f = |v: u8| assert_eq!(v, v); f(1);", None); // eq op with tokio
    f("", "let f = |n: u8| assert!(n > 0); assert_eq!(f(1), f(2));", Some("unit_cmp")); // unit cmp
    f("", "assert_eq!(\"\".is_empty(), true);\nassert_ne!(1, 2);", Some("bool_assert_comparison")); // assertions
    f("", "let f = |v: u8| assert!(v > 0);\nf(2u8 as u8);", Some("help: try: `2_u8`")); // fix
    f(
        "#[should_panic]",
        "let f = |v: u8| assert!(v > 0); f(0);",
        Some("should_panic_without_expect"),
    ); // attribute
}

#[test]
fn what_only_ftest_allows_draws_nothing() {
    let program = Program::new(
        r#"use serial_test::serial;
        #[ftest::ftest]
        #[should_panic(expected = "zero")]
        fn marked() -> Result<(), String> {
            let f = |n: u8| n.checked_sub(1).map(drop).ok_or("zero");
            /// Named
            #[serial]
            f(1)?;
            for n in [#[ignore = "why"] 2, /** Three */ 3] { #[tokio::test] f(n)?; }
            Ok(())
        }

        #[ftest::ftest]
        #[tokio::test]
        async fn called() {
            let f = |n: u8| assert!(n > 0);
            f(1);
        }

        #[tokio::test]
        async fn caller() {
            called().await;
        }

        #[test]
        #[ftest::ftest]
        fn below_test() {
            let f = |n: u8| assert!(n > 0);
            f(1);
        }"#,
    );
    assert_eq!(program.clippy().lints(), "");
}
