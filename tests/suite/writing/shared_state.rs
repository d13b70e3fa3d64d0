//! Variables that cases share: the warning, `fresh`, and what blocks and rows see of each other.

use ftest::ftest;
use ftest_tests::{Program, check};

fn advancing(attribute: &str) -> String {
    format!(
        r#"{attribute}
        fn t() {{
            let f = |part: Option<&str>| assert!(part.is_some());
            let mut parts = "a".split(',');
            f(parts.next()); // first
            f(parts.next()); // second
        }}"#
    )
}

#[ftest]
fn the_warning_never_fails_a_build() {
    let f = |attribute: &str, flags: &str| {
        let source = format!("{attribute} {}", advancing("#[ftest::ftest]"));
        let program = Program::new(&source).flags(flags);
        let said = program.one_warning();
        for part in ["changes `parts`", "`#[ftest(fresh(parts))]`", "`#[test]`", "case.rs:5:15"] {
            assert!(said.contains(part), "{said}");
        }
        program.test("").gives("t::first, t::second");
    };

    f("", ""); // by default
    f("", "-Dwarnings"); // flag
    f("#![deny(warnings, deprecated)]", ""); // denied
}

#[test]
fn fresh_says_that_it_is_meant() {
    check(&advancing("#[ftest::ftest(fresh(parts))]"), "t::first, t::second");
}

#[test]
fn rows_that_share_nothing_do_not_fail_each_other() {
    check(
        r#"#[ftest::ftest]
        fn t() {
            let label = String::from("row");
            let f = |v: &mut Vec<u8>, n: u8| { v.push(n); assert!(n > 0) };
            let limit = 10;
            for n in [1, 30, 2] {
                println!("{label} {n}");
                assert!(n < limit);
                let mut v = Vec::new();
                f(&mut v, n);
                assert_eq!(v.len(), 1);
            }
        }"#,
        "t::n_1, t::n_30 FAILED, t::n_2",
    );
}

#[test]
fn what_stands_below_the_last_case_is_private_unless_it_carries() {
    check(
        r#"#[ftest::ftest]
        fn t() {
            let f = |v: &mut Vec<u8>, n: u8| { v.push(n); assert!(n > 0) };
            let mut sum = 0;
            for n in [1, 2, 3] {
                sum += n;
                let mut v = Vec::new();
                f(&mut v, sum);
                assert!(is_fine(&v));
                fn is_fine(v: &[u8]) -> bool { v.len() == 1 && v[0] != 3 }
            }
        }"#,
        "t::n_1, t::n_2 FAILED, t::n_3",
    );
}

#[ftest]
fn a_let_carries_its_changes_and_its_effects() {
    let f = |set_up: &str| {
        let source = format!(
            "#![allow(unused)]
            use std::fmt::Write;

            struct Log(std::cell::RefCell<String>);
            impl Log {{
                fn add(&self) -> u8 {{ self.0.borrow_mut().push('a'); 0 }}
            }}
            fn open() -> Log {{ Log(Default::default()) }}

            #[ftest::ftest]
            fn t() {{
                let f = |length: usize| assert!(length < 2);
                let (mut text, log) = (String::new(), open());
                for n in 1..3 {{
                    {set_up}
                    f(text.len() + log.0.borrow().len());
                }}
            }}"
        );
        check(&source, "t::n_1, t::n_2 FAILED");
    };

    f("let unit = text.push('a');"); // any method
    f("let _ = write!(text, \"a\");"); // by macro
    f("let _guard = log.add();"); // guard
    f("let alias = &mut text; alias.push('a');"); // alias
}

#[test]
fn with_fresh_blocks_do_not_see_each_other() {
    let under = |attribute: &str| {
        format!(
            "{attribute}
            fn t() {{
                let mut stack = vec![1];
                let f = |stack: &[u8], want: usize| assert_eq!(stack.len(), want);
                {{ stack.push(2); f(&stack, 2); }}
                {{ stack.push(3); f(&stack, 2); }}
            }}"
        )
    };
    check(&under("#[ftest::ftest(fresh(stack))]"), "t::f_stack_2, t::f_stack_2_2");
    check(&under("#[ftest::ftest]"), "t::f_stack_2, t::f_stack_2_2 FAILED");
}

#[test]
fn a_failure_in_another_row_or_block_is_reported_there() {
    let output = check(
        r#"#[ftest::ftest]
fn rows() {
    let f = |n: u8| assert!(n > 0);
    let mut sum = 0;
    for s in ["x", "1"] {
        sum += s.parse::<u8>().unwrap();
        f(sum);
    }
}
#[ftest::ftest]
fn blocks() {
    let f = |n: u8| assert!(n > 0);
    let mut n = 1;
    { n -= "x".parse::<u8>().unwrap(); f(n); }
    f(1);
}"#,
        "rows::s_x FAILED, rows::s_1 FAILED, blocks::f_n FAILED, blocks::f_1 FAILED",
    )
    .prints(
        "rows::s_1",
        "failed in shared code of another row\nwith the row at case.rs:5:15\n    \"x\"\n",
    )
    .prints("rows::s_1", "fresh(")
    .prints("rows::s_x", "failed in shared code, before the case ran\nwith the row at case.rs:5:15")
    .prints("blocks::f_1", "failed in shared code of another block, at case.rs:14:5");
    assert!(!output.printed_by("rows::s_1").contains("\"1\""));
}

#[ftest]
fn a_jump_decides_for_later_cases() {
    let f = |jump: &str, results: &str| {
        let source = format!(
            "#[ftest::ftest]
            #[allow(unreachable_code)]
            fn t() -> Result<(), ()> {{
                let f = |n: u8| assert!(n < 9);

                // first
                {jump}

                f(99);
                Ok(())
            }}"
        );
        check(&source, results);
    };

    f("if true { f(1); return Ok(()); }", "t::first, t::f_99"); // taken
    f("if false { f(1); return Ok(()); }", "t::first, t::f_99 FAILED"); // not taken
    f("if true { f(9); return Ok(()); }", "t::first FAILED, t::f_99"); // without its calls
    f("{ f(1); return Ok(()); }", "t::first, t::f_99"); // block
    f("match 1 { 0 => f(1), _ => return Ok(()) }", "t::first, t::f_99"); // arm
    f("for n in (1..3).rev() { f(n); if n == 1 { return Ok(()); } }", "t::first, t::f_99"); // whole loop
    f("for n in [1, 9] { f(n); return Ok(()); }", "t::first::n_1, t::first::n_9, t::f_99"); // rows
}

#[test]
fn a_shared_check_runs_although_its_only_case_is_compiled_out() {
    check(
        "#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            f(1);
            let two = 2;
            { assert_eq!(two, 3); #[cfg(any())] f(2); }
        }

        #[ftest::ftest]
        fn compiled() {
            let f = |n: u8| assert!(n > 0);
            f(1);
            { assert_eq!(2, 3); #[cfg(all())] f(2); }
        }",
        "t::f_1 FAILED, compiled::f_1, compiled::f_2 FAILED",
    );
}

#[ftest]
fn the_input_of_a_case_that_is_compiled_out_still_runs() {
    let f = |body: &str, results: &str| {
        let source = format!(
            "#![allow(unused)]
            #[ftest::ftest]
            fn t() {{
                let f = |n: u8| assert!(n > 0);
                {body}
            }}"
        );
        check(&source, results);
    };

    // last
    f(
        r#"f(1);
        let bad: u8 = "x".parse().unwrap();
        #[cfg(any())] f(bad);"#,
        "t::f_1 FAILED",
    );

    // last in its block
    f(
        r#"{
            f(1);
            let bad: u8 = "x".parse().unwrap();
            #[cfg(any())] f(bad);
        }
        f(2);"#,
        "t::f_1 FAILED, t::f_2",
    );

    // alone in its row
    f(
        r#"f(1);
        for n in [1] {
            let bad: u8 = "x".parse().unwrap();
            #[cfg(any())] f(bad);
        }"#,
        "t::f_1 FAILED",
    );

    // alone
    f(
        r#"let bad: u8 = "x".parse().unwrap();
        #[cfg(any())] f(bad);"#,
        "t::shared FAILED",
    );

    // table
    f(
        r#"assert!(true);
        let rows = ["x".parse::<u8>().unwrap()];
        #[cfg(any())] for n in rows { assert!(n > 0); }"#,
        "t::case_true FAILED",
    );

    // compiled in
    f(
        r#"f(1);
        let bad: u8 = "x".parse().unwrap();
        #[cfg(all())] f(bad);"#,
        "t::f_1, t::f_bad FAILED",
    );
}

#[test]
fn a_skipped_case_cannot_panic_as_expected() {
    check(
        "#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            if true { return; }
            #[should_panic]
            f(0);
        }",
        "t::f_0 FAILED",
    )
    .prints("t::f_0", "case skipped by shared code");
}
