//! A report gives the statement that failed, its input, and a cure that works.

use ftest::ftest;
use ftest_tests::{Output, Program};

#[derive(Clone, Copy)]
enum Form {
    Panic,
    Error,
    Async,
}

/// Runs a body whose first line is line 2. `@` stands for the end of a `parse(..)` that may fail.
fn run(form: Form, body: &str) -> Output {
    let (header, failure, end) = match form {
        Form::Panic => ("fn t()", ".unwrap()", ""),
        Form::Error => ("fn t() -> Result<(), std::num::ParseIntError>", "?", "Ok(())"),
        Form::Async => ("#[tokio::test] async fn t()", ".unwrap()", ""),
    };
    let pause = if let Form::Async = form { "tokio::task::yield_now().await;" } else { "" };
    let source = format!(
        "#[ftest::ftest] {header} {{ {pause} let f = |n: u8, want: u8| assert_eq!(n, want);\n{}\n{end} }}
        #[allow(dead_code)] fn parse(text: &str) -> Result<u8, std::num::ParseIntError> {{ text.parse() }}",
        body.replace('@', failure)
    );
    Program::new(&source).test("")
}

/// What ftest printed for a test, after the panic's or the error's own text.
fn report<'o>(output: &'o Output, test: &str) -> &'o str {
    let printed = output.printed_by(test);
    let start = ["\ncase failed", "\nfailed in shared"].iter().find_map(|text| printed.find(text));
    printed[start.expect(printed)..].trim()
}

#[ftest]
fn a_case_shows_the_statements_that_last_set_its_input() {
    let f = |form: Form| {
        let output = run(
            form,
            "let mut text = \"1\";\nlet want = 1;\nf(parse(text)@, want); // good\n\n\
             text = \"x\";\nlet want = 2;\n\nf(parse(text)@, want); // bad",
        )
        .gives("t::good, t::bad FAILED");
        let report = report(&output, "t::bad");
        assert!(report.starts_with("case failed at case.rs:9:1\n    f(parse(text)"), "{report}");
        assert!(
            report.ends_with(
                "want);\nwith its input at case.rs:6:1\n    text = \"x\";\n    let want = 2;"
            ),
            "{report}"
        );
    };

    for form in [Form::Panic, Form::Error, Form::Async] {
        f(form);
    }
}

#[ftest]
fn a_report_is_exactly() {
    let f = |body: &str, test: &str, expected: &str| {
        assert_eq!(report(&run(Form::Panic, body), test), expected);
    };

    // for literals the call alone
    f("f(1, 2);", "t::f_1_2", "case failed at case.rs:2:1\n    f(1, 2);");

    // without the input of another block
    f(
        "let mut n = 1;\n{ let n = 5; f(n, 5); }\nn += 1;\nf(n, 9);",
        "t::f_n_9",
        "case failed at case.rs:5:1\n    f(n, 9);\nwith its input at case.rs:4:1\n    n += 1;",
    );

    // in a group and a row
    f(
        "// group\nfor n in [1, 2] {\nlet want = n % 2;\nf(n, want);\n}",
        "t::group::n_2",
        "case failed at case.rs:5:1\n    f(n, want);\nwith the row at case.rs:3:14\n    2\n\
         with its input at case.rs:4:1\n    let want = n % 2;",
    );

    // in a closure of several statements
    f(
        "ftest::run(\"steps\", || {\nlet n = 1;\nf(n, 1);\nf(n, 2);\nf(n, 1);\n});",
        "t::steps",
        "case failed at case.rs:5:1\n    f(n, 2);\n\
         with its input at case.rs:3:1\n    let n = 1;",
    );

    // with the lines of a string as they are
    f(
        "    f(\"a\n  b\".len() as u8,\n        0); // text",
        "t::text",
        "case failed at case.rs:2:5\n    f(\"a\n  b\".len() as u8,\n        0);",
    );

    // for a long call its two ends
    f(
        "f(\n1 +\n1 +\n1 +\n1 +\n1 +\n1 +\n1 +\n1,\n99,\n); // long",
        "t::long",
        "case failed at case.rs:2:1\n    f(\n    1 +\n    1 +\n    1 +\n    ...\n    1 +\n    1,\n    99,\n    );",
    );
}

#[test]
fn a_function_with_no_helper_shows_input_too() {
    let source = "#[ftest::auto::test] fn t() {\nlet most = 1;\nassert!(most > 0);\n\
                  let words = \"a b\".split(' ');\nassert!(words.count() <= most);\nassert!(most < 2); }";
    let output = Program::new(source).test("");
    let failed = output.results().into_iter().find(|result| result.ends_with("FAILED")).unwrap();
    assert_eq!(
        report(&output, failed.trim_end_matches(" FAILED")),
        "case failed at case.rs:5:1\n    assert!(words.count() <= most);\n\
         with its input at case.rs:2:1\n    let most = 1;\n\
         with its input at case.rs:4:1\n    let words = \"a b\".split(' ');"
    );
}

#[ftest]
fn another_cases_input_is_cured_by_a_block() {
    let f = |form: Form| {
        let body = |case: &str| format!("f(1, 1); // first\n{case}\nf(3, 3); // last");
        let output = run(form, &body("let n = parse(\"x\")@;\nf(n, 2); // owner"))
            .gives("t::first, t::owner FAILED, t::last FAILED");
        let blame = "failed in shared code, before the case ran\nin the statement at case.rs:3:1\n    let n = parse(";
        let (own, other) = (report(&output, "t::owner"), report(&output, "t::last"));
        assert!(own.starts_with(blame) && own.lines().count() == 3, "{own}");
        assert!(other.starts_with(blame), "{other}");
        assert!(
            other.contains("input for the case `owner`") && other.contains("Put it in a block")
        );

        run(form, &body("{ let n = parse(\"x\")@;\nf(n, 2); // owner\n}"))
            .gives("t::first, t::owner FAILED, t::last");
    };

    for form in [Form::Panic, Form::Error, Form::Async] {
        f(form);
    }
}

#[test]
fn input_for_several_cases_is_cured_by_one_block() {
    let case = "let (n, m) = (parse(\"x\")@, 4);\nf(n, 2); // a\nf(m, 4); // b\n";
    let body = |case: &str| format!("f(1, 1); // first\n{case}\nf(3, 3); // last");
    run(Form::Panic, &body(case))
        .gives("t::first, t::a FAILED, t::b FAILED, t::last FAILED")
        .prints("t::last", "input for the cases `a` to `b`")
        .prints("t::last", "Put it in a block with their calls");
    run(Form::Panic, &body(&format!("{{ {case} }}")))
        .gives("t::first, t::a FAILED, t::b FAILED, t::last");
}

#[ftest]
fn no_advice_could_hide_a_failure() {
    let f = |body: &str| {
        let output = run(
            Form::Panic,
            &format!("thread_local!(static LEAKS: std::cell::Cell<u8> = 0.into());\n{body}"),
        );
        assert!(!report(&output, "t::it").to_lowercase().contains("put it"), "{}", output.stdout);
    };

    // a check of what the case did
    f("f(LEAKS.replace(1), 0); // it\nassert_eq!(LEAKS.get(), 0);"); // below the last case
    f("f(LEAKS.replace(1), 0); // it\nassert_eq!(LEAKS.get(), 0);\nf(1, 1);"); // between cases

    f("let n = parse(\"x\")@;\n#[ignore] f(n, 1);\nf(LEAKS.get(), 0); // it"); // input for an ignored case
}

#[ftest]
fn a_statement_that_may_not_have_given_the_value_is_no_input() {
    let f = |above: &str| {
        let body = format!("#[allow(unused)] let mut n = 1;\n{above}\nf(n, 9); // it");
        assert_eq!(
            report(&run(Form::Panic, &body), "t::it"),
            "case failed at case.rs:4:1\n    f(n, 9);"
        );
    };

    f("#[cfg(any())] let n = 2;"); // a let that is compiled out
    f("#[cfg(any())] { n = 2; }"); // an assignment that is
    f("if parse(\"x\").is_ok() { n = 2; }"); // a branch
    f("let _m = if parse(\"x\").is_ok() { n = 2; 0 } else { 0 };"); // one in a let
    f("std::mem::swap(&mut n, &mut 2);"); // a change
    f("let mut bump = || n += 1; bump();"); // one by a closure
    f("macro_rules! anew { ($n:ident) => { let $n = 2; } } anew!(n);"); // a macro
}

#[test]
fn a_counter_has_no_input() {
    let output = run(Form::Panic, "let mut n = 0;\n// it\nwhile n < 3 {\nf(n, 0);\nn += 1;\n}");
    assert_eq!(report(&output, "t::it"), "case failed at case.rs:5:1\n    f(n, 0);");
}

#[test]
fn failing_rows_show_their_input_once() {
    let output = run(Form::Panic, "let want = 9;\n// it\nfor n in (0..3).rev() { f(n, want); }");
    let count = |text: &str| report(&output, "t::it").matches(text).count();
    assert_eq!((count("case failed"), count("let want = 9;")), (3, 1));
}

#[test]
fn a_table_that_cannot_be_built_names_no_row() {
    let body = "for a in [1] {\nfor b in [1, parse(\"x\")@] { f(a, b); } }";
    let expected = "failed in shared code, before the case ran\nwith the row at case.rs:2:11\n    1\n\
                    in the statement at case.rs:3:1\n";
    let output = run(Form::Panic, body);
    assert!(report(&output, "t::a_1::b_1").starts_with(expected), "{}", output.stdout);
}

#[ftest]
fn a_shared_check_is_cured_by_run() {
    let f = |check: &str| {
        let body = |middle: &str| format!("f(1, 1); // first\n{middle}\nf(3, 3); // last");
        run(Form::Panic, &body(check))
            .gives("t::first FAILED, t::last FAILED")
            .prints(
                "t::first",
                &format!("after the case ran\nin the statement at case.rs:3:1\n    {check}\n"),
            )
            .prints("t::last", "put it in `ftest::run(\"name\", || { .. });`");
        run(Form::Panic, &body(&format!("ftest::run(\"name\", || {{ {check} }});")))
            .gives("t::first, t::name FAILED, t::last");
    };

    f("assert_eq!(parse(\"2\"), Ok(9));"); // an assertion
    f("[2].into_iter().for_each(|n| f(n, 9));"); // a call of the helper
}

#[test]
fn set_up_that_all_cases_need_gets_no_advice() {
    let output = run(Form::Error, "let n = parse(\"x\")@;\nf(n, 1);\nf(n, 2);");
    assert_eq!(
        report(&output, "t::f_n_2"),
        "failed in shared code, before the case ran\nin the statement at case.rs:2:1\n    let n = parse(\"x\")?;"
    );
}

#[ftest]
fn a_loop_says_whether_later_rows_ran() {
    let f = |form: Form, rows: &str, has_stopped: bool| {
        let output =
            run(form, &format!("// rows\nfor text in {rows}.split(' ') {{ f(parse(text)@, 1); }}"));
        assert_eq!(report(&output, "t::rows").contains("later rows did not run"), has_stopped);
    };

    f(Form::Error, "\"1 x 1\"", true); // an error stops it
    f(Form::Panic, "\"1 2 1\"", false); // it goes on after a panic
}

#[ftest]
fn no_statement_that_passed_is_blamed() {
    let f = |case: &str, heading: &str| {
        let bomb =
            "struct Bomb; impl Drop for Bomb { fn drop(&mut self) { panic!() } } let _ = || Bomb;";
        let output = run(Form::Panic, &format!("{bomb}\n// it\n{case}")).gives("t::it FAILED");
        let report = report(&output, "t::it");
        assert!(report.starts_with(heading) && !report.contains("in the statement"), "{report}");
    };
    let whole_case = "case failed at case.rs:4:1\n";

    // a condition
    f(
        "while parse(if ftest::current_case().is_some() { \"x\" } else { \"1\" })@ > 0 {\nf(1, 1);\n}",
        whole_case,
    );

    // a later turn of a condition
    f(
        "if true { let mut texts = [\"1\", \"x\"].iter(); while parse(texts.next().unwrap())@ > 0 {\nf(1, 1);\n} }",
        whole_case,
    );

    // a drop in a case
    f("if true {\nlet _bomb = Bomb;\nf(1, 1);\n}", whole_case);

    // a drop in shared code
    f(
        "let _bomb = Bomb;\nf(1, 1);\nassert!(parse(\"1\").is_ok());",
        "failed in shared code, after",
    );

    // a panic that was caught
    f(
        "if true {\nlet _ = std::panic::catch_unwind(|| ftest::run(\"caught\", || panic!(\"a\")));\nf(1, 2);\n}",
        "case failed at case.rs:6:1\n    f(1, 2);",
    );
}

#[test]
fn more_rows_do_not_repeat_the_text_of_a_statement() {
    let copies = |rows: u8| {
        let source = format!(
            "#[ftest::ftest] fn t() {{
                let f = |n: u8, text: &str| assert!(text.len() > n.into());
                let text = \"needle\";
                for n in 0..{rows} {{ f(n, &text.replace(\"needle\", \"pin\")); }}
            }}"
        );
        Program::new(&source).expansion().matches("needle").count()
    };
    assert_eq!(copies(2), copies(20));
}
