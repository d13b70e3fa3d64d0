//! Functions at the edges of what ftest can read or name.

use ftest::ftest;
use ftest_tests::{Program, check};

fn nested(levels: usize) -> String {
    format!("{}1 + 1{}", "1 + (".repeat(levels), ")".repeat(levels))
}

#[test]
fn brackets_nest_up_to_the_limit() {
    // This names the fixture to get a user's build. In the suite's own, spans are larger.
    let source = |levels| {
        format!(
            "#[allow(unused)] use ecosystem::*;

            #[ftest::ftest]
            fn t() {{
                let f = |n: u32| assert!(n > 0);
                f({sum}); // deep
            }}",
            sum = nested(levels)
        )
    };
    check(&source(355), "t::deep");
    assert!(Program::new(&source(400)).one_error().contains("more than 360 deep"));
}

#[ftest]
fn a_closure_counts_as_a_level() {
    let f = |start: &str, end: &str, levels_in_each: usize| {
        let program = |count: usize| {
            let value = format!("{}1{}", start.repeat(count), end.repeat(count));
            let source = format!(
                "#![recursion_limit = \"999\"]
                #![allow(warnings)]

                #[ftest::ftest]
                fn t() {{
                    let f = |n: u8| assert!(n > 0);
                    let _ = {value};
                    f(1);
                }}"
            );
            Program::new(&source).flags("--emit=metadata")
        };
        program(300 / levels_in_each).lints();
        assert!(program(370 / levels_in_each).one_error().contains("more than 360 deep"));
    };

    f("(|| { ", " })()", 3); // in brackets
    f("move |_: u8, _: u8| ", "", 1); // bare
}

#[test]
fn closures_side_by_side_do_not_nest() {
    let (closures, bits) = ("|a, b| a || b, ".repeat(400), "1 | ".repeat(400));
    let source = format!(
        "#[ftest::ftest]
        fn t() {{
            let _: &[fn(bool, bool) -> bool] = &[{closures}];
            assert!({bits} 1 > 0);
        }}"
    );
    assert_eq!(Program::new(&source).flags("--emit=metadata").lints(), "");
}

#[ftest]
fn in_auto_mode_deep_code_stays_whole() {
    let f = |sum: String| {
        let source = format!(
            "#[ftest::auto::test]
            fn t() {{
                assert!(true);
                assert!({sum} > 0);
            }}"
        );
        check(&source, "t");
    };

    f(nested(500)); // brackets
    f("1 + ".repeat(2000) + "1"); // a chain
}

#[test]
fn a_long_unsafe_block_compiles() {
    let calls: String = (0..70).map(|n| format!("f(raw({n}));")).collect();
    let source = format!(
        "unsafe fn raw(n: u8) -> u8 {{ n }}

        #[ftest::ftest]
        fn t() {{
            let f = |n: u8| assert!(n < 70);
            unsafe {{ {calls} }}
        }}"
    );
    assert_eq!(Program::new(&source).test("").success().results().len(), 70);
}

#[test]
fn a_variable_called_vec_stays_in_reach() {
    check(
        "fn check(items: &[u8]) { assert!(!items.is_empty()) }
        #[ftest::ftest] fn t() {
            check(&[0]);
            let mut vec = vec![1]; check(&vec); vec.push(2); check(&vec);
        }",
        "t::case_0, t::vec_1",
    );
}

#[test]
fn an_id_that_no_file_could_have_is_cut() {
    let group = format!("/// {}\n{{", "é".repeat(60));
    let source = format!(
        "#[ftest::ftest] fn t() {{
            let f = |_: u8| {{ print!(\"{{}}\", ftest::current_case().unwrap().id()); assert!(true) }};
            {group} f(0); {group} f(1); {group} f(2); f(3); }} }} }}
        }}"
    );
    let output = Program::new(&source).test("--show-output").success();
    let ids: Vec<_> =
        output.results().iter().map(|test| output.printed_by(test).to_owned()).collect();
    let group = "é".repeat(60);
    assert_eq!(ids[..2], [format!("t.{group}.f_0"), format!("t.{group}.{group}.f_1")]);
    assert!(ids[2] != ids[3] && ids[2].len() <= 200 && ids[2].starts_with(&format!("t.{group}.é")));
    // Users' files have this name, so it must never change.
    assert_eq!(ids[2].rsplit('-').next(), Some("63fb5f1056ccf166"));
}
