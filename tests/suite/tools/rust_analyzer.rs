//! ftest in a real rust-analyzer. `RUST_ANALYZER` names the binary, if it is not on the path.

use ftest::ftest;
use ftest_tests::{Package, Protocol, Session};
use std::collections::BTreeMap;

const CASES: &str = r#"use ftest::ftest;

fn double(n: i32) -> i32 {
    n * 2
}

#[ftest]
fn abs() {
    let limit = 100;
    let check = |number: i32, want: i32| assert_eq!(number.abs().min(limit), want);

    // zéro
    check(0, 0);

    // negative
    check(-1, 1);
    check(-2, 3); // wrong

    /// Documented
    check(double(2), 4);

    ftest::run("by run", || check(5, 5));

    // rows
    for n in [
        6, // six
        7,
    ] {
        check(n, n);
    }

    // block
    {
        let big = 1000;
        check(big, limit);
        check(-big, limit);
    }
}

#[ftest]
#[tokio::test]
async fn later() {
    let f = async |n: u8| assert!(n > 0);

    // first
    f(1).await;

    #[should_panic]
    f(0).await;
}
"#;

const LINES: [(&str, &str); 11] = [
    ("abs::zéro", "check(0, 0);"),
    ("abs::negative::check_neg_1_1", "check(-1, 1);"),
    ("abs::negative::wrong", "check(-2, 3); // wrong"),
    ("abs::documented", "check(double(2), 4);"),
    ("abs::by_run", "ftest::run(\"by run\", || check(5, 5));"),
    ("abs::rows::six", "6, // six"),
    ("abs::rows::n_7", "7,"),
    ("abs::block::check_big_limit", "check(big, limit);"),
    ("abs::block::check_minus_big_limit", "check(-big, limit);"),
    ("later::first", "f(1).await;"),
    ("later::f_0", "f(0).await;"),
];

const IN_DOUBT: &str = "_save_then_edit_to_refresh";

fn package(name: &str, protocol: Protocol, files: &[(&str, &str)]) -> Package {
    let dependencies = Package::ftest_by_path()
        + "\ntokio = { version = \"1\", features = [\"macros\", \"rt-multi-thread\"] }";
    let package = Package::with_dependencies(&format!("{name}_{}", protocol as u8), &dependencies);
    for (path, text) in files {
        package.write(path, text);
    }
    package
}

fn session(name: &str, protocol: Protocol, files: &[(&str, &str)]) -> Session {
    Session::start(package(name, protocol, files), protocol)
}

fn lines(prefix: &str) -> BTreeMap<String, String> {
    LINES.iter().map(|(name, line)| (format!("{prefix}{name}"), (*line).to_owned())).collect()
}

fn with_cases(name: &str, protocol: Protocol) -> Session {
    let mut session = session(name, protocol, &[("tests/cases.rs", CASES)]);
    session.open("tests/cases.rs");
    session
}

/// The explorer's names, taken before saving, are the ones that cargo lists afterwards.
#[track_caller]
fn assert_agrees(session: &mut Session, target: &str) {
    let shown: Vec<_> = session.tests().into_keys().collect();
    session.save();
    assert_eq!(
        shown,
        session.package.cargo(&format!("test {target} -- --list")).success().listed()
    );
}

#[ftest]
#[ignore = "needs rust-analyzer"]
fn each_case_is_listed_and_run() {
    let f = |protocol: Protocol| {
        // The same functions under other comments, as Windows saves them.
        let unit = format!("\u{feff}{}", CASES.replace("// zéro", "// zèro").replace('\n', "\r\n"));
        let files = [
            ("src/lib.rs", "#[cfg(test)]\nmod unit;\n"),
            ("src/unit.rs", &unit),
            ("tests/cases.rs", CASES),
        ];
        let mut session =
            Session::start_for_explorer(package("listed", protocol, &files), protocol);

        session.open("src/unit.rs");
        let expected =
            lines("unit::").into_iter().map(|(name, line)| (name.replace("zéro", "zèro"), line));
        assert_eq!(session.tests(), expected.collect());
        assert_agrees(&mut session, "--lib");

        session.open("tests/cases.rs");
        assert_eq!(session.tests(), lines(""));
        assert_agrees(&mut session, "--test cases");
        assert_eq!(session.diagnostics(), [""; 0]);

        for (button, code, results) in [
            ("rust-analyzer.runSingle", "check(0, 0)", "abs::zéro"),
            ("rust-analyzer.runSingle", "check(-2, 3)", "abs::negative::wrong FAILED"),
            ("rust-analyzer.runSingle", "7,", "abs::rows::n_7"),
            ("rust-analyzer.debugSingle", "f(1).await", "later::first"),
            ("rust-analyzer.runSingle", "fn later", "later::first, later::f_0"),
        ] {
            let mut runs = session.press(button, code);
            assert_eq!(runs.len(), 1, "buttons at {code}");
            runs.remove(0).gives(results);
        }
        let at_cursor = session.ask("experimental/runnables", "check(dou|ble(2)").to_string();
        assert_eq!(
            (at_cursor.matches("\"test abs::").count(), at_cursor.contains("test abs::documented")),
            (1, true)
        );

        let state =
            |name: &str| if name.ends_with("wrong") { "failed" } else { "passed" }.to_owned();
        let expected = lines("cases::")
            .into_keys()
            .filter(|name| name.contains("abs::"))
            .map(|name| (name.clone(), state(&name)));
        let mut states = session.run_in_explorer("cases::abs");
        states.values_mut().for_each(|state| state.truncate("failed".len()));
        assert_eq!(states.remove("cases::abs").is_some(), protocol == Protocol::Default);
        assert_eq!(states, expected.collect());
    };

    f(Protocol::Default); // default
    f(Protocol::Postcard); // postcard
}

#[ftest]
#[ignore = "needs rust-analyzer"]
fn names_follow_unsaved_edits() {
    let f = |protocol: Protocol| {
        let mut session = with_cases("edited", protocol);
        for (old, new) in [
            ("fn double", "\n\n// Lines move.\nfn double"),
            ("    // negative", "\n\n    // negative"),
            ("check(0, 0)", "check(00, 0)"),
            ("check(-1, 1)", "check(-11, 11)"),
            ("/// Documented", "/// Renamed"),
            ("by run", "by another run"),
            ("        7,\n", "        7,\n        8,\n"),
            ("    // rows", "    check(9, 9);\n\n    // rows"),
            ("check(-11, 11);", "check(-11, 11);\n    check(-12, 12);"),
            ("f(1).await;", "f(1).await;\n    f(2).await;"),
            ("    check(-11, 11);\n", ""),
        ] {
            session.replace(old, new);
            assert_agrees(&mut session, "--test cases");
        }

        // A case moves with its comment.
        session.replace("    // zéro\n    check(00, 0);\n\n", "");
        session.replace("    // rows", "    // zéro\n    check(00, 0);\n\n    // rows");
        assert_eq!(session.tests()["abs::zéro"], "check(00, 0);");
        assert_agrees(&mut session, "--test cases");

        // A new comment is known once it is saved and the function is edited again.
        session.replace("    check(9, 9);", "    // nine\n    check(9, 9);");
        assert_eq!(session.tests().contains_key("abs::nine"), protocol == Protocol::Postcard);
        session.save();
        session.replace("check(9, 9)", "check(90, 90)");
        assert_eq!(session.tests()["abs::nine"], "check(90, 90);");
    };

    f(Protocol::Default); // default
    f(Protocol::Postcard); // postcard
}

#[ftest]
#[ignore = "needs rust-analyzer"]
fn the_function_is_edited_like_any_other() {
    let f = |protocol: Protocol| {
        let mut session = with_cases("typed", protocol);
        let mut hover = |code| session.ask("textDocument/hover", code)["contents"].to_string();
        for (code, shown) in [
            ("num|ber.abs()", "number: i32"),
            ("check(b|ig", "let big: i32"),
            ("che|ck(0, 0)", "let check: impl Fn"),
        ] {
            let hover = hover(code);
            assert!(
                hover.contains(shown) && !hover.contains("ftest") && !hover.contains("fn "),
                "{code}: {hover}"
            );
        }
        for (code, line) in [("check(dou|ble(2)", 2), ("min(li|mit)", 8), ("|check(-1, 1)", 9)] {
            let targets = session.ask("textDocument/definition", code);
            assert_eq!(
                (targets.as_array().unwrap().len(), &targets[0]["range"]["start"]["line"]),
                (1, &line.into()),
                "{code}"
            );
        }
        for (code, edits) in [("let che|ck", 9), ("let li|mit", 4), ("fn a|bs", 1)] {
            assert_eq!(
                session.ask("textDocument/rename", code).to_string().matches("newText").count(),
                edits,
                "{code}"
            );
        }
        for (whole, typed, cursor, offer) in [
            ("check(0, 0)", "check(dou, 0)", "check(dou|,", "\"label\":\"double"),
            ("number.abs()", "number.ab", "number.ab|.", "\"label\":\"abs_diff"),
        ] {
            session.replace(whole, typed);
            assert!(
                session.ask("textDocument/completion", cursor).to_string().contains(offer),
                "{cursor}"
            );
            session.replace(typed, whole);
        }
        for half in [
            "che",
            "check(",
            "check(1, ",
            "check(double(",
            "assert!(",
            "check(1, 1)",
            "let x",
            "limit.;",
            "if limit",
        ] {
            let line = format!("    {half}\n\n    // rows");
            session.replace("    // rows", &line);
            let tests = session.tests();
            let lost: Vec<_> =
                lines("").into_keys().filter(|name| !tests.contains_key(name)).collect();
            assert_eq!(lost, [""; 0], "while typing {half:?}");
            session.replace(&line, "    // rows");
        }
        assert_eq!(session.diagnostics(), [""; 0]);
    };

    f(Protocol::Default); // default
    f(Protocol::Postcard); // postcard
}

#[test]
#[ignore = "needs rust-analyzer"]
fn run_never_picks_another_case() {
    let function = |[first, second]: [&str; 2], [upper, lower]: [u8; 2]| {
        format!(
            "
            #[ftest::ftest(drop)]
            fn same() {{
                // {first}
                drop({upper});

                // {second}
                drop({lower});
            }}
            "
        )
    };
    let library = format!(
        "
        #![allow(dropping_copy_types)]
        mod a {{ {a} }}
        mod b {{ {b} }}
        mod c {{ {c} }}
        ",
        a = function(["one", "two"], [1, 2]),
        b = function(["two", "one"], [1, 2]),
        c = function(["odd", "even"], [3, 2]),
    );
    let mut session = session("twins", Protocol::Default, &[("src/lib.rs", &library)]);
    session.open("src/lib.rs");
    let names = |session: &mut Session| session.tests().into_keys().collect::<Vec<_>>().join(" ");
    // Nothing tells `a` from `b`, so their names stay in doubt.
    let twins = ["a::same::drop_1", "a::same::drop_2", "b::same::drop_1", "b::same::drop_2"]
        .map(|name| format!("{name}{IN_DOUBT}"))
        .join(" ");
    assert_eq!(names(&mut session), format!("{twins} c::same::even c::same::odd"));

    // Arguments swap under their comments.
    session.replace(&function(["odd", "even"], [3, 2]), &function(["odd", "even"], [2, 3]));
    assert!(names(&mut session).split(' ').all(|name| name.ends_with(IN_DOUBT)));
}

const MADE_BY_MACROS: &str = r#"
macro_rules! suite {
    ($name:ident, $n:expr) => {
        #[ftest::ftest]
        fn $name() {
            let f = |n: u8| assert!(n > 0);

            // doubled
            f($n * 2);

            f($n);
        }
    };
}
suite!(made, 1 + 2);

macro_rules! repeated {
    ($name:ident, $($n:expr),*) => {
        #[ftest::ftest]
        fn $name() {
            let f = |n: u8| assert!(n > 0);

            $(
                f($n);
            )*
        }
    };
}
repeated!(listed, 1, 2);

#[test_log::test]
#[ftest::ftest]
fn wrapped() {
    let f = |n: u8| assert!(n > 0);

    // one
    f(1);
}

#[ftest::ftest(names = "line_number")]
fn numbered() {
    let f = |n: u8| assert!(n > 0);
    f(1);
}
"#;

const UNDER_ATTRIBUTES: &str = r#"use ftest::ftest;
use rstest::{fixture, rstest};
use serial_test::serial;

const LIMIT: std::time::Duration = std::time::Duration::from_secs(60);

fn f(n: u8) {
    assert!(n > 0);
}

#[ftest(f)]
#[tokio::test(flavor = "multi_thread")]
async fn later() {
    f(1);
    f(2);
}

#[ftest(f)]
#[should_panic(expected = "n > 0")]
#[serial]
#[cfg(test)]
fn panics() {
    f(0);
    f(0 * 2);
}

#[ftest(f)]
#[test_log::test]
#[cfg_attr(test, ignore = "slow")]
fn logged() {
    f(3);
    f(4);
}

#[test_log::test]
#[ftest(f)]
fn wrapped() {
    f(5);
    f(6);
}

#[ftest(f)]
fn inside() {
    #[ignore]
    f(7);

    #[cfg(not(test))]
    f(8);

    #[cfg_attr(not(test), ignore)]
    f(9);

    // block
    #[serial(key)]
    #[cfg(test)]
    {
        f(10);
        f(11);
    }

    // rows
    for n in [
        #[should_panic]
        0,
        #[test_log::test]
        12,
    ] {
        f(n);
    }
}

#[fixture]
fn one() -> u8 {
    1
}

#[ftest(f)]
#[rstest]
fn supplied(one: u8) {
    f(one);
    f(one + 1);
}

#[ftest(f)]
#[rstest]
#[timeout(LIMIT)]
fn timed() {
    f(13);
}

mod imported {
    use super::{f, ftest, serial};
    use test_log::test;

    #[ftest(f)]
    #[serial]
    fn shadowed() {
        f(14);
    }
}

mod auto {
    use ftest::auto::test;

    #[test]
    #[ignore]
    fn lengths() {
        assert_eq!("a".len(), 1);
        assert_eq!("ab".len(), 2);
    }
}

#[ftest(f)]
#[rstest]
#[case(1)]
#[case(2)]
fn several_cases(#[case] n: u8) {
    f(n);
}

#[ftest(f)]
#[rstest]
fn several_values(#[values(1, 2)] n: u8) {
    f(n);
}
"#;

const RANGES: [(&str, &str); 20] = [
    ("later::f_1", "f(1);"),
    ("later::f_2", "f(2);"),
    ("panics::f_0", "f(0);"),
    ("panics::f_0_2", "f(0 * 2);"),
    ("logged::f_3", "f(3);"),
    ("logged::f_4", "f(4);"),
    ("wrapped::f_5", "f(5);"),
    ("wrapped::f_6", "f(6);"),
    ("inside::f_7", "f(7);"),
    ("inside::f_9", "f(9);"),
    ("inside::block::f_10", "f(10);"),
    ("inside::block::f_11", "f(11);"),
    ("inside::rows::n_0", "0,"),
    ("inside::rows::n_12", "12,"),
    ("supplied::f_one", "f(one);"),
    ("supplied::f_one_1", "f(one + 1);"),
    ("timed::f_13", "f(13);"),
    ("imported::shadowed::f_14", "f(14);"),
    ("auto::lengths::a_len", "assert_eq!(\"a\".len(), 1);"),
    ("auto::lengths::ab_len", "assert_eq!(\"ab\".len(), 2);"),
];

#[ftest]
#[ignore = "needs rust-analyzer"]
fn among_other_macros_each_test_is_at_its_case() {
    let f = |protocol: Protocol| {
        let files = [("tests/cases.rs", UNDER_ATTRIBUTES), ("tests/made.rs", MADE_BY_MACROS)];
        let package = package("macros", protocol, &files);
        package.append_to_manifest(
            r#"
            rstest = { version = "0.29", default-features = false }
            serial_test = { version = "3", default-features = false }
            test-log = { version = "0.2", default-features = false }
            "#,
        );
        let mut session = Session::start(package, protocol);
        session.open("tests/made.rs");
        assert_agrees(&mut session, "--test made");

        session.open("tests/cases.rs");
        let mut ranges = session.ranges();
        // rstest makes these tests, and so decides where they are.
        ranges.retain(|name, _| !name.starts_with("several"));
        assert_eq!(ranges, RANGES.map(|(name, code)| (name.into(), code.into())).into());
        assert_agrees(&mut session, "--test cases");

        for (code, results) in
            [("f(3)", "logged::f_3"), ("f(7)", "inside::f_7"), ("f(9)", "inside::f_9")]
        {
            session.press("rust-analyzer.runSingle", code).remove(0).gives(results);
        }
        for (code, shown) in [
            ("#[tokio::te|st(", "Marks async function"),
            ("#[ser|ial]", "serial_test"),
            ("#[should_pa|nic(", "should_panic"),
            ("#[timeout(LI|MIT)]", "const LIMIT: "),
            ("f(o|ne);", "one: u8"),
        ] {
            let hover = session.ask("textDocument/hover", code).to_string();
            assert!(hover.contains(shown), "{code}: {hover}");
        }
        for (code, offer) in [
            ("#[should_pa|nic(", "should_panic"),
            ("#[tokio::te|st(", "test"),
            ("#[timeout(LI|MIT)]", "LIMIT"),
            ("f(o|ne + 1)", "one"),
        ] {
            let offers = session.ask("textDocument/completion", code).to_string();
            assert!(offers.contains(&format!("\"label\":\"{offer}\"")), "{code}: {offers}");
        }
    };

    f(Protocol::Default); // default
    f(Protocol::Postcard); // postcard
}

const LENGTHS: &str = r#"#[ftest::ftest]
fn len() {
    let f = |s: &str, want: usize| assert_eq!(s.len(), want);

    // one
    f("a", 1);

    // several
    f("ab", 2);
    f("abc", 3);

    for (s, want) in [
        ("x", 1), // row
        ("xy", 2),
    ] {
        f(s, want);
    }
}

#[ftest::ftest]
fn assertions() {
    assert_eq!("p".len(), 1);

    // steps
    let q = "qq".to_owned();
    assert_eq!(q.len(), 2);
}
"#;

#[test]
#[ignore = "needs rust-analyzer"]
fn a_name_in_doubt_is_never_green() {
    let package = package("doubt", Protocol::Default, &[("tests/cases.rs", LENGTHS)]);
    let mut session = Session::start_for_explorer(package, Protocol::Default);
    session.open("tests/cases.rs");
    // The function, what is typed, and the line of the case that then fails.
    for (function, old, new, line) in [
        (
            "len",
            "    // several",
            "    // last char\n    f(\"z\", 9);\n\n    // several",
            "\"z\", 9",
        ),
        ("len", "// one\n    f(\"a\", 1)", "// just one\n    f(\"a\", 9)", "\"a\", 9"),
        ("len", "f(\"abc\", 3);", "f(\"abc\", 9); // three", "\"abc\", 9"),
        ("len", "// several\n    f(\"ab\", 2)", "// two\n    f(\"ab\", 9)", "\"ab\", 9"),
        ("len", "(\"xy\", 2),", "(\"xy\", 9), // longer", "\"xy\", 9"),
        (
            "assertions",
            "    assert_eq!(\"p\".len(), 1)",
            "    // first\n    assert_eq!(\"p\".len(), 9)",
            "len(), 9",
        ),
    ] {
        session.replace(old, new);
        let shown = session.tests();
        session.save();
        let own = |name: &&String| name.starts_with(function);
        assert!(
            shown.keys().all(|name| name.ends_with(IN_DOUBT) == own(&name)),
            "{new}: {shown:?}"
        );

        let buttons = session.press("rust-analyzer.runSingle", line);
        assert!(!buttons.is_empty(), "{new}");
        for pressed in buttons {
            assert!(
                !pressed.succeeded && pressed.stderr.contains("save-then-edit-this-function"),
                "{new}: {}",
                pressed.stderr
            );
        }
        assert!(!session.press("rust-analyzer.runSingle", &format!("fn {function}"))[0].succeeded);
        let results = session.run_in_explorer(&format!("cases::{function}"));
        assert!(
            shown.keys().filter(own).all(|name| !results.contains_key(&format!("cases::{name}"))),
            "{results:?}"
        );

        assert!(results[&format!("cases::{function}")].starts_with("failed"), "{results:?}");

        // One more edit brings the names that cargo has.
        session.replace(line, &line.replace('9', "90"));
        assert_agrees(&mut session, "--test cases");
        session.replace(&new.replace('9', "90"), old);
        session.save();
        session.replace(&format!("fn {function}("), &format!("fn {function}( "));
        session.replace(&format!("fn {function}( "), &format!("fn  {function}("));
        session.replace(&format!("fn  {function}("), &format!("fn {function}("));
    }
}

/// rustc counts columns in characters, and rust-analyzer in bytes.
const WIDE_CHARACTERS: &str = r#"#[ftest::ftest]
fn t() {
    let f = |text: &str| assert!(text > "");

    f("日本語"); // three letters
    f("é"); /* one */ f("🎉"); // party
}
"#;

#[ftest]
#[ignore = "needs rust-analyzer"]
fn assertions_rows_files_and_wide_text_have_the_names_that_cargo_has() {
    let f = |protocol: Protocol| {
        let files = r#"
            #[ftest::ftest]
            fn files() {
                for path in ftest::files("data/**/*.txt") {
                    assert!(path.is_file());
                }
            }
        "#;
        let package = Package::with_dependencies(
            &format!("editor_files_{}", protocol as u8),
            &Package::ftest_by_path().replace(" }", ", features = [\"files\"] }"),
        );
        package.write(
            "tests/cases.rs",
            LENGTHS.replace("(\"xy\", 2),", "#[ignore]\n        (\"xy\", 2),")
                + files
                + WIDE_CHARACTERS,
        );
        ["data/a b.txt", "data/1/한글.txt"].iter().for_each(|file| package.write(file, ""));
        let mut session = Session::start(package, protocol);
        session.open("tests/cases.rs");
        let tests = session.tests();
        assert_eq!(tests["assertions::steps"], "let q = \"qq\".to_owned();");
        let wide = tests.keys().filter_map(|name| name.strip_prefix("t::"));
        assert!(wide.eq(["one", "party", "three_letters"]), "{tests:?}");
        assert_agrees(&mut session, "--test cases");
        session.replace(
            "    assert_eq!(q.len(), 2);",
            "    assert_eq!(q.len(), 2);\n\n    assert!(!\"r\".is_empty() && 1 >= -1);",
        );
        assert_agrees(&mut session, "--test cases");
        session.press("rust-analyzer.runSingle", "let q").remove(0).gives("assertions::steps");
    };

    f(Protocol::Default); // default
    f(Protocol::Postcard); // postcard
}

#[ftest]
#[ignore = "needs rust-analyzer"]
fn with_the_strict_variable_the_pane_lists_what_cargo_runs() {
    let f = |protocol: Protocol| {
        let files =
            [("tests/cases.rs", CASES), (".cargo/config.toml", "[env]\nFTEST_STRICT = \"1\"")];
        let package = package("strict", protocol, &files).with_own_ftest(5 + protocol as u8);
        let mut session = Session::start(package, protocol);
        session.open("tests/cases.rs");
        let expected =
            [("abs", "fn abs() {"), ("later", "async fn later() {"), ("later::f_0", "f(0).await;")];
        assert_eq!(session.tests(), expected.map(|(name, line)| (name.into(), line.into())).into());
        assert_agrees(&mut session, "--test cases");
        assert_eq!(session.diagnostics(), [""; 0]);
        session.press("rust-analyzer.runSingle", "fn abs").remove(0).gives("abs FAILED");
        let hover = session.ask("textDocument/hover", "min(li|mit)").to_string();
        assert!(hover.contains("limit: i32"), "{hover}");
    };

    f(Protocol::Default);
    f(Protocol::Postcard);
}
