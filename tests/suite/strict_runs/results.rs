//! `FTEST_STRICT`: each function is one test, as it is written.

use ftest::ftest;
use ftest_tests::{LINE, Output, Package, Program, cargo, run};

/// `delete` is broken, which only the last case can see.
const STORE: &str = r#"#[derive(Default)] struct Store(std::cell::RefCell<Vec<u8>>);
impl Store { fn add(&self, key: u8) -> bool { self.0.borrow_mut().push(key); true }
    fn delete(&self, _: u8) -> bool { true } fn has(&self, key: u8) -> bool { self.0.borrow().contains(&key) } }
#[ftest::ftest]
fn keys() {
    let store = Store::default();
    let f = |got: bool, want: bool| assert_eq!(got, want);

    f(store.add(1), true); // added
    f(store.delete(1), true); // deleted
    f(store.has(1), false); // gone
}
"#;

#[track_caller]
fn check(source: &str, results: &str) -> Output {
    let source =
        source.replace("HELPER", "let f = |n: u8| { println!(\"f {n}\"); assert!(n > 0) };");
    Program::new(&source).strict().test("--show-output").gives(results)
}

#[test]
fn cargo_switches_it_on_and_off() {
    let package = Package::new("strict").with_own_ftest(2);
    package.write("src/lib.rs", STORE);
    let with = |value| run(cargo(&package.root).args(["test", "--lib"]).env("FTEST_STRICT", value));
    for off in ["", "0"] {
        with(off).success().gives("keys::added, keys::deleted, keys::gone");
        with("1").gives("keys FAILED").prints(
            "keys",
            "case failed at src/lib.rs:11:5\n    f(store.has(1), false);\n\
             with its input at src/lib.rs:6:5\n    let store = Store::default();\n\
             This is `keys::gone`, run after any cases above it because FTEST_STRICT is set.\n",
        );
    }
}

#[test]
#[ignore = "needs cargo-nextest"]
fn nextest_runs_the_one_test() {
    let package = Package::new("strict-nextest").with_own_ftest(3);
    package.write("src/lib.rs", STORE);
    let said = run(cargo(&package.root).args(["nextest", "run"]).env("FTEST_STRICT", "1")).stderr;
    assert!(
        said.contains("1 test run: 0 passed, 1 failed") && said.contains("`keys::gone`"),
        "{said}"
    );
}

#[test]
fn snapshots_keep_their_files() {
    let package = Package::new("strict-snapshots").with_own_ftest(4);
    let manifest = std::fs::read_to_string(package.root.join("Cargo.toml")).unwrap();
    package.write(
        "Cargo.toml",
        manifest.replace(
            "[dependencies]",
            "[dependencies]\ninsta = { version = \"1\", default-features = false }",
        ),
    );
    package.write(
        "src/lib.rs",
        r#"#[ftest::ftest] fn t() {
            let f = |n: u8| insta::with_settings!({ snapshot_suffix => ftest::current_case().unwrap().name() }, {
                insta::assert_snapshot!(n);
            });
            f(1);
            for n in [2, 3] { f(n); }
            #[ignore] f(4);
        }"#,
    );
    let with = |variable, value| {
        run(cargo(&package.root)
            .args(["test", "--lib", "--", "--include-ignored"])
            .env("INSTA_UPDATE", "no")
            .env(variable, value))
    };
    with("INSTA_UPDATE", "always").gives("t::f_1, t::n_2, t::n_3, t::f_4");
    with("FTEST_STRICT", "1").gives("t, t::f_4");
}

#[ftest]
fn a_failure_names_its_case() {
    let f = |function: &str, report: &str| {
        check(&format!("#[ftest::ftest] {function}"), "t FAILED").prints("t", report);
    };
    let parse = "let f = |text: &str| text.parse::<u8>().map(drop);";

    f("fn t() { HELPER f(1); f(0); f(2); }", "    f(0);\nThis is `t::f_0`"); // a call
    f("fn t() { HELPER for n in [1, 0] { f(n); } }", "    0\nThis is `t::n_0`"); // a row
    f("fn t() { HELPER for a in 1..3 { for b in 1..3 { f(4 - a * b); } } }", "`t::a_2::b_2`"); // a matrix
    f("fn t() { HELPER for n in (0..3).rev() { f(n); } }", "    f(n);\nin row 3\n"); // at run time
    f(
        "fn t() { HELPER f(1); ftest::run(\"x\", || { f(2); f(0); }); }",
        "    f(0);\nThis is `t::x`",
    ); // run
    f("#[tokio::test] async fn t() { HELPER f(1); async {}.await; f(0); }", "`t::f_0`"); // asynchronous

    // a returned error
    f(
        &format!("fn t() -> anyhow::Result<()> {{ {parse} f(\"1\")?; f(\"x\")?; Ok(()) }}"),
        "    f(\"x\")?;\nThis is `t::f_x`",
    );

    // an exit code
    f(
        "fn t() -> std::process::ExitCode { HELPER let g = |n: u8| { f(1); n.into() }; f(2); g(3) }",
        "`t::g_3`",
    );

    // after a case that keeps its variables
    f(
        "fn t() { let a = String::new(); assert!(a.is_empty()); let b = a_b(); assert!(b); assert!(true); }
         fn a_b() -> bool { false }",
        "    assert!(b);\nwith its input",
    );

    // in a long function
    let calls: String = (1..=200).rev().map(|n| format!("f({});", n % 150)).collect();
    f(&format!("fn t() {{ HELPER {calls} }}"), "    f(0);\nThis is `t::f_0`");
}

#[ftest]
fn shared_code_that_fails_blames_no_case() {
    let f = |body: &str, report: &str| {
        let output = check(&format!("#[ftest::ftest] fn t() {{ HELPER\n{body} }}"), "t FAILED");
        let printed = output.printed_by("t");
        let (_, after) = printed.split_once("failed in shared code\n").expect(printed);
        assert_eq!(
            after,
            format!("{report}It ran after any cases above it, because FTEST_STRICT is set.\n")
        );
    };

    // between cases
    f(
        "f(1); None::<()>.unwrap(); f(2);",
        "in the statement at case.rs:2:7\n    None::<()>.unwrap();\n",
    );

    // below a row's case
    f(
        "for n in [1, 2, 3] { f(n); assert!(n != 2); }",
        "with the row at case.rs:2:14\n    2\nin the statement at case.rs:2:28\n    assert!(n != 2);\n",
    );

    // after a jump out of a loop
    f(
        "'a: { for n in [1, 2] { f(n); if n == 1 { break 'a; } } } assert!(false);",
        "in the statement at case.rs:2:59\n    assert!(false);\n",
    );

    // below a loop
    f(
        "for n in [1, 2] { f(n); } assert!(false);",
        "in the statement at case.rs:2:27\n    assert!(false);\n",
    );
}

#[ftest]
fn a_case_with_its_own_attribute_keeps_its_test() {
    let f = |body: &str, results: &str, whole_prints: &str| {
        let output = check(&format!("#[ftest::ftest] fn t() {{ HELPER {body} }}"), results);
        assert_eq!(output.printed_by("t").replace('\n', " ").trim(), whole_prints);
    };

    f("f(1); #[should_panic] f(0); #[ignore] f(2); f(3);", "t, t::f_0, t::f_2 ignored", "f 1 f 3"); // marks
    f("f(1); #[ntest::timeout(60_000)] f(2);", "t, t::f_2", "f 1"); // another crate's
    f("for n in [1, #[should_panic] 0, 2] { f(n); }", "t, t::n_0", "f 1 f 2"); // a row
    f(
        "f(1); { let n = [1][usize::from(f as fn(u8) as usize > 0)]; #[ignore] f(n); }",
        "t, t::f_n ignored",
        "f 1",
    ); // its input
    f("#[cfg_attr(any(), ignore)] f(1); #[cfg_attr(any(), ignore)] f(2);", "t", "f 1 f 2"); // not in force
    f("#[cfg(any())] f(1); #[cfg(any())] f(2); println!(\"end\"); let _ = f;", "t", "end"); // compiled out

    // in a matrix
    f(
        "for a in [1, 2] { for b in [#[serial_test::serial] 10, 20] { f(a + b); } }",
        "t, t::a_1::b_10, t::a_2::b_10",
        "f 21 f 22",
    );
}

#[ftest]
fn which_tests_a_function_has() {
    let f = |source: &str, results: &str| drop(check(source, results));

    // with no case left
    f(
        "#[ftest::ftest] fn t() { HELPER #[ignore] f(1); #[should_panic] f(0); }",
        "t::f_0, t::f_1 ignored",
    );
    f(
        "#[ftest::ftest] fn t() { HELPER #[cfg_attr(all(), ignore)] f(1); #[cfg(any())] f(0); }",
        "t::f_1 ignored",
    );

    // staying split
    f("#[ftest::ftest(fresh(f))] fn t() { HELPER f(1); f(2); }", "t::f_1, t::f_2");
    f("#[ftest::ftest] #[should_panic] fn t() { HELPER f(0); f(1); }", "t::f_0, t::f_1 FAILED");

    // with attributes on the function
    f("#[ftest::ftest] #[ignore] fn t() { HELPER f(0); f(1); }", "t ignored");
    f(
        "#[ftest::ftest] #[serial_test::serial] #[test_log::test] fn t() { HELPER f(1); f(2); }",
        "t",
    );
    f("#[ftest::ftest] #[cfg(any())] fn t() { HELPER f(1); #[ignore] f(2); }", "");
    f(
        "#[ftest::ftest] #[expect(non_snake_case)] fn T() { HELPER f(1); #[ignore] f(2); }",
        "T, T::f_2 ignored",
    );
    f("#[ftest::ftest(module = m)] fn t() { HELPER f(1); #[ignore] f(2); }", "t, m::f_2 ignored");

    // with parameters
    f(
        "#[ftest::ftest] #[rstest::rstest] #[case(1)] #[case(0)] fn t(#[case] n: u8) { HELPER f(1); f(n); }",
        "t::case_1, t::case_2 FAILED",
    );
    f(
        "#[ftest::ftest] #[rstest::rstest] #[case(1)] fn t(#[case] n: u8) { HELPER f(n); #[ignore] f(0); }",
        "t_whole::case_1, t::f_0::case_1 ignored",
    );
    f(
        "#[rstest::fixture] fn one() -> u8 {\n1\n}
         #[ftest::ftest] #[rstest::rstest] #[tokio::test] async fn t(one: u8) { HELPER f(one); #[should_panic] f(0); }",
        "t, t::f_0",
    );

    // below a test attribute
    f("#[test]\n// why\n#[allow(unused)]\n#[ftest::ftest] fn t() { HELPER f(1); f(2); }", "t");
    f(
        "mod m { #[test] #[ftest::ftest] fn t() { HELPER f(1); #[ignore] f(2); } }",
        "m::t, m::t::f_2 ignored",
    );
    f("#[test_log::test]\n#[ftest::ftest] fn t() { HELPER f(1); f(2); }", "t");

    // below one, and more lines
    f(
        "#[test]\n#[cfg(any(\ntest,\n))]\n/* it's\nold */\n// u();\n#[ftest::ftest] fn t() { HELPER f(1); f(2); }",
        "t",
    );

    // below something like one
    f("#[test] fn u() {}\n#[ftest::ftest] fn t() { HELPER f(1); f(2); }", "t, u");
    f(
        "// #[test]\n#[cfg(test)]\n#[doc = \"#[test]\"]\n#[ftest::ftest] fn t() { HELPER f(1); f(2); }",
        "t",
    );
    f("/*\nonce\n#[test] */\n#[ftest::ftest] fn t() { HELPER f(1); f(2); }", "t");

    // below a macro's test
    f(
        "macro_rules! m { ($u:item) => {\n#[test] $u\n#[ftest::ftest] fn t() { HELPER f(1); f(2); } } } m!(fn u() {});",
        "t, u",
    );

    // in auto mode
    f("use ftest::auto::test; #[test] fn t() { assert!(true); assert!(false); }", "t FAILED");
    f(&format!("{LINE} #[test] fn t() {{ assert!(true); assert!(1 > 0); }}"), "t");
    f(
        &format!("{LINE} #[ftest::ftest] fn t() {{ HELPER f(1); #[ignore] f(2); }}"),
        "t, t::f_2 ignored",
    );
}

#[test]
fn other_code_can_still_call_the_function() {
    let source = r#"
        mod m { #[ftest::ftest] pub fn inner() -> Result<(), String> {
            let f = |n: u8| if n > 0 { Ok(()) } else { Err(ftest::current_case().unwrap().id()) };
            f(1)?; f(0)
        } }
        #[ftest::ftest] fn outer() { assert_eq!(m::inner(), Err("outer.first".into())); // first
            assert!(true); }"#;
    assert_eq!(check(source, "m::inner FAILED, outer").printed_by("outer"), "");
}

#[test]
fn the_current_case_moves() {
    let source = r#"#[ftest::ftest(f)] fn t() {
        let f = |want: &str| assert_eq!(ftest::current_case().unwrap().id(), want);
        let shared = f;
        shared("t.a");
        f("t.a"); // a
        shared("t.n_1");
        #[ignore] f("t.b"); // b
        #[cfg(any())] f("t.c"); // c
        for n in 1..=2 { shared(&format!("t.n_{n}")); f(&format!("t.n_{n}")); shared(&format!("t.n_{n}")); }
        f("t.d"); // d
        #[ignore] f("t.e"); // e
        shared("t.d");
    }"#;
    check(source, "t, t::b ignored, t::e ignored");
}

#[ftest]
fn a_warning_is_an_error_at_the_same_place() {
    let f = |body: &str| {
        let source = format!("#![allow(warnings)] #[ftest::ftest] fn t() {{ {body} }}");
        let place = |said: String| said.split(": ").next().unwrap().to_owned();
        let program = || Program::new(&source).short_messages();
        assert_eq!(place(program().strict().one_error()), place(program().one_warning()));
    };

    f("let f = |text: &str| text.is_empty(); f(\"\");"); // a dropped bool
    f("let f = |n: u8| assert!(n > 0); for n in [#[ignore] 1].map(|n| n) { f(n); }"); // a stray mark
}

#[ftest]
fn explain_says_how_a_function_runs() {
    let f = |attribute: &str, words: &str| {
        let source =
            format!("{attribute} fn t() {{ let f = |n: u8| assert!(n > 0); f(1); f(2); }}");
        let said = Program::new(&source).strict().explain("t");
        assert!(said.starts_with(&format!("ftest: `t` at case.rs:1 {words}")), "{said}");
    };

    f("#[ftest::ftest]", "runs whole, since FTEST_STRICT is set"); // whole
    f("#[ftest::ftest(fresh(f))]", "stays split under FTEST_STRICT, since it has `fresh(..)`"); // fresh
    f("#[ftest::auto::test]", "stays whole: FTEST_STRICT is set"); // auto mode
}
