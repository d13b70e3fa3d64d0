//! `FTEST_EXPLAIN` prints what became of each function.

use ftest::ftest;
use ftest_tests::{Package, Program, cargo, run};

const SOURCE: &str = r#"use ftest::auto::test;

#[ftest::ftest]
fn widths() {
    let limit = "abc".len();
    let check = |text: &str| assert!(text.len() <= limit);

    // nothing at all
    check("");

    check("ab");
}

#[test]
fn story() {
    let mut basket = vec![1];
    assert_eq!(basket.pop(), Some(1));
    assert_eq!(basket.pop(), None);
}
"#;

const WIDTHS: &str = r#"ftest: `widths` at case.rs:4 gives 2 tests; its helper is `check`
     5  shared          let limit = "abc".len();
     6  shared          let check = |text: &str| assert!(text.len() <= limit);
     9  nothing_at_all  check("");
    11  check_ab        check("ab");
"#;
const STORY: &str =
    "ftest: `story` at case.rs:15 stays whole: its checks are tied together by `basket`\n";

#[ftest]
fn the_value_picks_functions_by_name() {
    let f = |pattern: &str, printed: &[&str]| {
        assert_eq!(Program::new(SOURCE).explain(pattern), printed.concat());
    };

    f("*", &[WIDTHS, STORY]); // all
    f("idth", &[WIDTHS]); // a part of a name
    f("story", &[STORY]); // one that stays whole
    f("tests::widths::check_ab", &[WIDTHS]); // a test's path
    f("tests::story", &[STORY]); // a path that ends with the function
    f("nothing", &[]); // no match
    f("", &[]); // empty
}

#[ftest]
fn only_its_name_finds_a_function_with_one_check() {
    let f = |function: &str| {
        let program = Program::new(&format!("use ftest::{{auto::test, ftest}}; {function}"));
        assert_eq!(program.explain("*").matches("ftest: ").count(), 0);
        assert!(program.explain("t").starts_with("ftest: `t`"));
    };

    f("#[test] fn t() { let n = u8::from(true); assert!(n > 0); }"); // an assertion
    f("#[test] #[should_panic] fn t() { \"\".parse::<u8>().unwrap(); }"); // a statement
    f("#[ftest] fn t() { let f = |n: u8| assert!(n > 0); f(1); }"); // a call
}

#[test]
fn a_function_that_mentions_a_private_module_is_split_all_the_same() {
    let source = "mod __private { pub fn id(n: u8) -> u8 { n } }

        #[ftest::auto::test]
        fn t() {
            use __private::id;
            assert_eq!(id(1), 1);
            assert_eq!(id(2), 2);
        }";
    assert!(Program::new(source).explain("t").contains("gives 2 tests"));
}

#[test]
fn a_case_that_may_be_compiled_out_is_marked() {
    let source =
        "#[ftest::ftest] fn t() {\nassert!(1 > 0); // a\n#[cfg(any())] assert!(2 > 0); // b\n}";
    let expected = "ftest: `t` at case.rs:1 gives up to 2 tests; it has no helper
     2  a                assert!(1 > 0);
     3  b, under #[cfg]  assert!(2 > 0);
";
    assert_eq!(Program::new(source).explain("*"), expected);
}

#[test]
fn private_code_is_shown_with_its_block_or_row() {
    let source = r#"#[ftest::ftest]
fn t() {
    let f = |n: usize| {
        assert!(n > 0);
    };
    let mut total = 0;
    {
        let n = 1;
        f(n);
    }
    for n in [2, 3] {
        let twice = n * 2;
        f(twice);
    }
    for n in 4..5 {
        total += n;
        f(total);
    }
}"#;
    let expected = "ftest: `t` at case.rs:2 gives 4 tests; its helper is `f`
     3  shared          let f = |n: usize| { ...
     6  shared          let mut total = 0;
     7  the block at 7  { ...
     8  the block at 7  let n = 1;
     9  f_n             f(n);
    11  each row at 11  for n in [2, 3] { ...
    12  each row at 11  let twice = n * 2;
    13  a test per row  f(twice);
    11  n_2             2
    11  n_3             3
    15  shared          for n in 4..5 { ...
    16  shared          total += n;
    17  a test per row  f(total);
    15  n_4             n = 4
";
    assert_eq!(Program::new(source).explain("t"), expected);
}

#[test]
fn each_statement_of_a_case_has_its_name() {
    let source = "#[ftest::auto::test] fn t() {
        // sum
        let n = 1 + 1;
        assert_eq!(n, 2);
        // none
        assert!([0; 0].is_empty());
    }";
    let expected = "ftest: `t` at case.rs:1 gives 2 tests; it has no helper
     3  sum   let n = 1 + 1;
     4  sum   assert_eq!(n, 2);
     6  none  assert!([0; 0].is_empty());
";
    assert_eq!(Program::new(source).explain("*"), expected);
}

#[ftest]
fn a_reason_that_needs_a_compiler_is_given_too() {
    let f = |source: &str, reason: &str| {
        let source =
            source.replace('@', "fn t() {\nlet n = 1;\nassert!(n > 0);\nassert!(1 > 0);\n}");
        let said = Program::new(&source).without("ftest").explain("*");
        assert!(said.ends_with(&format!("stays whole: {reason}\n")), "{said}");
    };

    // asked for
    f("#[ecosystem::kit::auto::test(whole)] @", "it has `#[test(whole)]`");

    // through a re-export
    f(
        "#[ecosystem::kit::auto::test] @",
        "`ftest` is not a direct dependency, so its tests could not reach it",
    );
}

#[ftest]
fn a_reason_may_lie_in_a_macro() {
    let f = |statement: &str, reason: &str| {
        let source = format!(
            "macro_rules! m {{ ($n:ident, $sum:expr) => {{
                #[ftest::auto::test] fn t() {{ let $n = 1; assert!($n > 0); {statement} }}
            }} }} m!(n, 1 + 1);"
        );
        let said = Program::new(&source).explain("*");
        assert!(said.ends_with(&format!("stays whole: {reason}\n")), "{said}");
    };

    f("let n = 2; assert!(n > 0);", "a macro and its caller both use the name `n`"); // hygiene
    f("let m = $sum * 2; assert!(m > 0);", "a macro has put `1 + 1` in it as one operand"); // a fragment
}

#[test]
fn cargo_follows_the_variable_with_no_edit() {
    let package = Package::new("explain").with_own_ftest(1);
    package.write("tests/cases.rs", SOURCE);
    let explained = |pattern: Option<&str>| -> Vec<String> {
        let mut test = cargo(&package.root);
        test.args(["test", "--test=cases"]);
        test.env_remove("FTEST_EXPLAIN").envs(pattern.map(|pattern| ("FTEST_EXPLAIN", pattern)));
        let output = run(&mut test).gives("story, widths::check_ab, widths::nothing_at_all");
        let names = output.stderr.lines().filter_map(|line| line.strip_prefix("ftest: `"));
        names.map(|rest| rest.split('`').next().unwrap().into()).collect()
    };

    assert_eq!(explained(None), [""; 0]);
    assert_eq!(explained(Some("widths")), ["widths"]);
    assert_eq!(explained(Some("widths")), ["widths"]);
    assert_eq!(explained(Some("*")), ["widths", "story"]);
    assert_eq!(explained(None), [""; 0]);
}
