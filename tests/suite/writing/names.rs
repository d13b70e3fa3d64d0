//! Names as the compiler gives them. The finer rules have unit tests beside the code.

use ftest::ftest;
use ftest_tests::{Program, check, run};
use std::process::Command;

const UNTIDY: &str = r#"#[ftest::ftest]
fn t() { // not this
    let f = |s: &str, _: i8| assert!(!s.contains("// no"));
    /* before */ f("é", 1); f("漢字 // text", -2); // after

    // heading

    // Group, of two
    let x = 3;
    f("a",x-1);f("two
lines", 0,);

    { // opened
        f("b", 4) /* inside */ ;
    }

    /** Documented */
    f("/", 5);
    for n in [ // first
        1, /* second */ 2, 3, // third
        4] { f("", n) }
    for n in [5] { f("", n); } // closed
}
"#;

const NAMES: &str = "t::before::f_é_1, t::before::after, t::group_of_two::f_a_x_1,
    t::group_of_two::f_two_lines_0, t::inside, t::documented, t::first, t::second, t::third,
    t::n_4, t::closed";

fn formatted(source: &str, config: &str) -> String {
    let file =
        ftest_tests::scratch("rustfmt").join(format!("{}.rs", config.replace(['=', ','], "_")));
    std::fs::write(&file, source).unwrap();
    run(Command::new("rustfmt").args(["--edition=2024", "--config", config]).arg(&file)).success();
    let formatted = std::fs::read_to_string(file).unwrap();
    assert_ne!(formatted, source);
    formatted
}

#[ftest]
fn the_same_however_the_file_is_saved() {
    let f = |source: &str| assert!(check(source, NAMES).succeeded);

    f(UNTIDY); // as written
    f(&UNTIDY.replace('\n', "\r\n")); // crlf
    f(&format!("\u{feff}{UNTIDY}")); // byte-order mark
    f(&format!("\u{feff}{}", UNTIDY.replacen("]\n", "] ", 1))); // mark on the body's line
    f(&UNTIDY.replace("    ", "\t")); // tabs
    f(&formatted(UNTIDY, "use_small_heuristics=Default")); // rustfmt
    f(&formatted(UNTIDY, "max_width=40,hard_tabs=true")); // narrow rustfmt
}

#[test]
fn awkward_names_compile() {
    let program = Program::new(
        "#![deny(warnings)]
        #[ftest::ftest]
        fn r#match() {
            let f = |s: &str| assert!(s.len() < 9);
            f(\"5µs\");
            f(\"аbc\"); f(\"abc\");
            f(\"ℂ\");
            f(\"a\"); // caf\u{e9}
            f(\"b\"); // cafe\u{301}
            f(\"c\"); // self
            f(\"d\"); // 2nd
        }",
    );
    program.test("").gives(
        "r#match::f_5µs, r#match::f_аbc, r#match::f_abc, r#match::f_ℂ, r#match::café,
         r#match::café_2, r#match::case_self, r#match::case_2nd",
    );
}

#[test]
fn prose_that_the_compiler_would_reject_is_a_name() {
    let comments = ["doesn't crash;", "k#1 = 🎉;", "##1;", "0x = 1e;", "a = \"\\q\" b;", "'1 = 2;"];
    let calls = comments.map(|comment| format!("f(1); // {comment}\n")).concat();
    check(
        &format!("#[ftest::ftest] fn t() {{ let f = |n: u8| assert!(n > 0); {calls} }}"),
        "t::doesnt_crash, t::k_1, t::case_1, t::f_1, t::a_q_b, t::case_1_2",
    );
}

#[test]
fn line_numbers() {
    check(
        r#"#[ftest::ftest(names = "line_number")]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            f(1);




            #[ignore]
            f(2);
            f(3); // named
        }"#,
        "t::line_04, t::line_10 ignored, t::named",
    );
}
