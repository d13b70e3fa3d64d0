//! Auto mode splits what is plainly a list of cases, and changes nothing else.

use ftest::ftest;
use ftest_tests::{Package, Program, Protocol, Session, check};

const PRELUDE: &str = "#![allow(unused)]
use std::cell::Cell;
use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
static HITS: AtomicU8 = AtomicU8::new(0);
mod metrics { pub static HITS: std::sync::atomic::AtomicU8 = std::sync::atomic::AtomicU8::new(0); }
struct Counter(Cell<u8>);
impl Counter {
    const ZERO: Self = Self(Cell::new(0));
    fn next(&self) -> u8 { self.0.replace(self.0.get() + 1) }
}
struct Custom;
impl std::process::Termination for Custom { fn report(self) -> std::process::ExitCode { 0.into() } }
fn next_id() -> u8 { HITS.fetch_add(1, SeqCst) }
fn peek(_: &AtomicU8) -> bool { true }
fn init(_: u8) {}
fn len(s: &str) -> usize { s.len() }
macro_rules! leave_if { ($c:expr) => { if $c { return; } } }
macro_rules! or_skip { ($e:expr) => { match $e { Some(n) => n, None => return } } }
macro_rules! assert_some { ($n:ident, $e:expr) => { let $n = $e.unwrap(); } }
macro_rules! assert_snapshot { ($name:expr, $e:expr) => {} }
";

/// Each has two tests.
const SPLIT: &[&str] = &[
    r#"fn list() {
        assert_eq!(len(""), 0);
        assert_eq!(len("a"), 9);
    }"#,
    r#"fn constant() {
        let (most, s): (usize, &'static str) = (3, "a");
        let f = |n| assert!(len(s) + n < most);
        f(0);
        f(1);
    }"#,
    r#"fn table() -> Result<(), std::num::ParseIntError> {
        for (s, n) in [("1", 1), ("255", u8::MAX)] {
            assert_eq!(s.parse::<u8>()?, n);
        }
        Ok(())
    }"#,
    "fn own_variables() {
        let mut v = Vec::new();
        v.push(1);
        assert_eq!(v, [1]);

        let w = Vec::<u8>::new();
        match w.first() { None => (), _ => panic!() }
    }",
    "fn items() {
        const ROWS: [u8; 2] = [1, 2];
        fn half(n: u8) -> u8 { n / 2 }
        for n in ROWS.iter() {
            assert!(half(*n) < 2);
        }
    }",
    r#"#[doc = "a"]
    #[allow(unused)]
    #[cfg(all())]
    #[ignore]
    fn harmless_attributes() {
        assert!(true);
        assert!(len("") < 1);
    }"#,
    r#"#[cfg_attr(any(), should_panic)]
    fn attribute_that_is_off() {
        assert!(true);
        assert!(len("") < 1);
    }"#,
    r#"fn test() {
        assert!(true);
        assert!(len("") < 1);
    }"#,
];

const WHOLE: &[&str] = &[
    // Too few cases, or a doubt that `#[ftest]` would have
    "fn one_check() { assert!(true); }",
    "fn no_check() {}",
    "fn story() { let mut v = vec![1]; assert!(v.pop().is_some()); assert!(v.pop().is_some()); }",
    r#"fn doubted() {
        use self::init as checksum;
        checksum(1);
        assert!(true);
        assert!(len("") < 1);
    }"#,
    "fn too_large() {
        for a in 0..64 {
            for b in 0..64 {
                for c in 0..64 { assert!(a + b + c < 999); }
            }
        }
    }",
    "fn custom_value() -> Custom {
        assert!(true);
        let n = 1;
        let m = 2;
        assert!(n < m);
        assert!(m > n);
        Custom
    }",
    "fn unknown_binding() { assert_some!(n, Some(1)); assert_eq!(n, 1); }",
    "fn compiled_out() { #[cfg(any())] assert!(true); #[cfg(any())] assert!(false); }",
    // Attributes
    "#[should_panic] fn panics() { let f = |n| assert!(n > 0); f(1); f(0); }",
    "#[serial_test::serial] fn serial() { assert!(true); assert!(len(\"\") < 1); }",
    // Shared code
    "fn set_up() { init(1); assert!(true); assert!(len(\"\") < 1); }",
    "fn tear_down() { assert!(true); assert!(len(\"\") < 1); init(1); }",
    "fn made_by_code() { let s = String::new(); let f = |n| assert!(s.len() < n); f(1); f(2); }",
    "fn cell_in_a_const() {
        let c = Counter::ZERO;
        assert_eq!(c.next(), 0);
        assert_eq!(c.next(), 0);
    }",
    "fn cell_in_a_row() {
        for c in [Counter::ZERO] {
            for _ in 0..2 { assert_eq!(c.next(), 0); }
        }
    }",
    "fn rows_made_by_code() { for n in [len(\"a\"), len(\"b\")] { assert!(n > 0); } }",
    "fn jump() { let f = |n| assert!(n > 0); if true { f(1); return; } f(0); }",
    // Effects on later cases
    "fn effect() { let n = len(\"\"); init(1); assert!(n < 1); assert!(true); }",
    "fn returning_macro() { let n = len(\"\"); assert!(n < 1); leave_if!(n == 0); assert!(false); }",
    // The world outside
    "fn file() { assert!(true); assert!(std::fs::read(\"none\").is_err()); }",
    "fn environment() { assert!(std::env::var(\"NONE\").is_err()); assert!(true); }",
    "fn threads() { assert!(true); assert!(std::thread::spawn(|| ()).join().is_ok()); }",
    "fn a_static() { assert!(true); assert!(HITS.load(SeqCst) < 99); }",
    "fn lent_static() { assert!(true); assert!(peek(&HITS)); }",
    "fn static_by_path() { assert!(true); assert!(peek(&metrics::HITS)); }",
    "fn not_safe() { assert!(true); assert!(unsafe { 1u8.unchecked_add(1) } > 0); }",
    "fn snapshot() { assert_snapshot!(\"a\", 1); assert_snapshot!(\"b\", 2); }",
    "fn skipping_value() { let n: u8 = or_skip!(None); assert!(n > 0); assert!(false); }",
    // Calls with no input
    "fn bare_calls() { assert!(next_id() < 99); assert!(next_id() < 99); }",
    "fn bare_call_in_a_helper() { let f = |n| assert!(next_id() < n); f(98); f(99); }",
    "fn bare_call_in_rows() { for n in [98, 99] { assert!(next_id() < n); } }",
    // A hidden path
    "fn str() { assert!(str::is_empty(\"\")); assert!(true); }",
];

fn module(import: &str) -> String {
    let functions: String =
        SPLIT.iter().chain(WHOLE).map(|function| format!("#[test] {function}\n")).collect();
    format!("{PRELUDE}{import}\n{functions}")
}

fn name(function: &str) -> &str {
    function.split("fn ").nth(1).unwrap().split('(').next().unwrap()
}

#[test]
fn each_rule_decides() {
    let [plain, auto] = ["", "use ftest::auto::test;"]
        .map(|import| Program::new(&module(import)).test("").results());
    let results_of = |results: &[String], name: &str| -> Vec<String> {
        results
            .iter()
            .filter(|result| result.split([':', ' ']).next() == Some(name))
            .cloned()
            .collect()
    };
    for function in WHOLE {
        assert_eq!(results_of(&auto, name(function)), results_of(&plain, name(function)));
    }
    for function in SPLIT {
        let (plain, split) =
            (results_of(&plain, name(function)), results_of(&auto, name(function)));
        let state = |results: &[String]| {
            results.iter().find_map(|result| Some(result.split_once(' ')?.1.to_owned()))
        };
        assert_eq!((split.len(), state(&split)), (2, state(&plain)), "{function}");
    }
}

#[test]
fn clippy_and_rustc_say_what_they_say_of_the_plain_tests() {
    let said = |import: &str| {
        let source = module(import).replace("#![allow(unused)]", "")
            + "#[test] fn dropped() { let f = |s: &str| s.parse::<u8>(); f(\"1\"); f(\"2\"); }";
        [Program::new(&source), Program::new(&source).clippy()].map(|program| {
            let lints = program.flags("--cap-lints=warn").short_messages().lints();
            let mut lines: Vec<_> = lints.lines().map(String::from).collect();
            lines.sort();
            lines
        })
    };
    let plain = said("");
    assert!(plain[0].concat().contains("unused `Result`"));
    assert_eq!(said("use ftest::auto::test;"), plain);
}

#[ftest]
fn however_it_is_reached() {
    let f = |before: &str, attributes: &str, results: &str| {
        let source = format!(
            "{before}

            {attributes}
            fn t() {{
                assert_eq!(1, 1);
                assert_eq!(1, 2);
            }}"
        );
        check(&source, results);
    };
    let (import, split) = ("use ftest::auto::test;", "t::case_1_1, t::case_1_2 FAILED");

    f("", "#[ftest::auto::test]", split); // by its path
    f(import, "#[test(whole)]", "t FAILED"); // asked to stay whole
    f(import, "#[ftest::ftest]", split); // beside ftest
    f(import, "#[serial_test::serial] #[test]", "t FAILED"); // below another attribute
    f(import, "#[should_panic] #[test]", "t"); // below should panic
    f("#[allow(unused)] use ftest::*;", "#[test]", "t FAILED"); // not by a glob of the crate

    // beside a macro named test
    f("#[allow(unused)] macro_rules! test { () => {} }", "#[ftest::auto::test(whole)]", "t FAILED");
}

#[ftest]
fn in_every_edition() {
    let f = |edition: u32| {
        let source = "extern crate ftest;

            mod m {
                use ftest::auto::test;

                #[test]
                fn t() {
                    assert_eq!(1, 1);
                    assert_eq!(2, 2);
                }

                #[test]
                fn u() {}
            }";
        Program::new(source)
            .edition(edition)
            .test("")
            .gives("m::t::case_1_1, m::t::case_2_2, m::u");
    };

    for year in [2015, 2018, 2021] {
        f(year);
    }
}

#[test]
fn with_the_crate_renamed_or_out_of_reach() {
    let source = |import: &str, attribute: &str| {
        format!(
            "{import}

            {attribute}
            fn t() {{
                assert_eq!(1, 1);
                assert_eq!(1, 2);
            }}"
        )
    };
    let dependency = Package::ftest_by_path().replace("ftest = {", "kit = { package = \"ftest\",");
    let package =
        Package::with_dependencies("auto_renamed", &(dependency + &Package::fixture_by_path()));
    package.write("tests/t.rs", source("use kit::auto::test;", "#[test]"));
    package.cargo("test --test t").gives("t::case_1_1, t::case_1_2 FAILED");

    package.write("tests/t.rs", source("", "#[kit::ftest]"));
    package.cargo("test --test t").gives("t::case_1_1, t::case_1_2 FAILED");

    Program::new(&source("use ecosystem::kit::auto::test;", "#[test]"))
        .without("ftest")
        .test("")
        .gives("t FAILED");
}

#[ftest]
fn an_error_is_the_only_one() {
    let f = |function: &str, words: &str| {
        let said = Program::new(&format!("use ftest::auto::test; {function}")).one_error();
        assert!(said.contains(words), "{said}");
    };

    f("#[test(fresh(v))] fn t() {}", "takes only `whole`"); // another argument
    f(
        "#[test] async fn t() { assert!(true); assert!(true); }",
        "async functions cannot be used for tests",
    ); // asynchronous
    f("#[test] fn t(_: u8) { assert!(true); assert!(true); }", "can not have any arguments"); // parameter
    f("#[test] struct T;", "may only be used on a free function"); // no function
}

#[ftest]
#[ignore = "needs rust-analyzer"]
fn the_editor_splits_the_same_functions() {
    let f = |protocol: Protocol| {
        let dependencies = Package::ftest_by_path()
            + "\nserial_test = { version = \"3\", default-features = false }";
        let package =
            Package::with_dependencies(&format!("auto_editor_{}", protocol as u8), &dependencies);
        package.write("tests/cases.rs", module("use ftest::auto::test;"));
        let mut session = Session::start(package, protocol);
        session.open("tests/cases.rs");
        let listed = session.package.cargo("test --test cases -- --list").success().listed();
        assert_eq!(session.tests().into_keys().collect::<Vec<_>>(), listed);
        assert_eq!(session.diagnostics(), [""; 0]);
        session.press("rust-analyzer.runSingle", "fn one_check").remove(0).gives("one_check");

        // Half-typed code disturbs no other function.
        session.replace("fn story() {", "fn story() { let x = len(; x.");
        assert_eq!(
            session.tests().into_keys().filter(|name| name.starts_with("list::")).count(),
            2
        );
    };

    f(Protocol::Default); // default
    f(Protocol::Postcard); // postcard
}
