//! Auto mode, turned on in a crate's root, gives every `#[test]` of the crate to ftest.

use ftest::ftest;
use ftest_tests::{LINE, Package, Program, Protocol, Session, check};

const LIST: &str = r#"#[test]
fn list() {
    assert!("a".is_ascii());
    assert!("é".is_ascii());
}
"#;

fn list_in(module: &str) -> String {
    format!("{module}list::a_is_ascii, {module}list::é_is_ascii FAILED")
}

#[ftest]
fn it_reaches_every_test() {
    let f = |code: &str, results: &str| {
        let source = format!(
            "{LINE}
            #[test]
            fn other() {{}}

            {code}"
        );
        check(&source, &format!("other, {results}"));
    };

    // in child modules
    f(
        &format!(
            "mod a {{
                #[allow(unused)]
                use super::*;

                mod b {{ {LIST} }}
            }}"
        ),
        &list_in("a::b::"),
    );

    // in a macro
    f(
        &format!(
            "macro_rules! tests {{
                () => {{ {LIST} }}
            }}
            tests!();"
        ),
        &list_in(""),
    );

    // beside rstest
    f(
        &format!(
            "{LIST}
            #[rstest::rstest]
            #[case(1)]
            fn r(#[case] n: u8) {{
                assert_eq!(n, 1);
            }}"
        ),
        &(list_in("") + ", r::case_1"),
    );

    // beside tokio
    f(
        "#[tokio::test]
        async fn t() {
            assert!(true);
            assert!(true);
        }",
        "t",
    );

    // beside the attribute
    f(
        "#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            f(0);
            f(1);
        }",
        "t::f_0 FAILED, t::f_1",
    );

    // above the attribute
    f(
        "#[test]
        #[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            f(1);
            f(2);
        }",
        "t, t::f_1, t::f_2",
    );

    // beside auto mode in a module
    f(
        &format!(
            "mod m {{
                use ftest::auto::test;
                {LIST}
            }}"
        ),
        &list_in("m::"),
    );

    // beside a glob of the prelude
    f(
        &format!(
            "mod m {{
                #[allow(unused)]
                use std::prelude::v1::*;
                use ftest::auto::test;
                {LIST}
            }}"
        ),
        &list_in("m::"),
    );

    // but for one that is to stay whole
    f(&LIST.replace("#[test]", "#[test(whole)]"), "list FAILED");
}

#[ftest]
fn in_every_edition_and_under_clippy() {
    let f = |edition: u32| {
        let program = || Program::new(&format!("{LINE}mod m {{ {LIST} }}")).edition(edition);
        program().test("").gives(&list_in("m::"));
        assert_eq!(program().clippy().lints(), "");
    };

    for edition in [2015, 2018, 2021] {
        f(edition);
    }
}

#[ftest]
fn the_ftest_crate_has_no_test_at_its_root() {
    let f = |import: &str| {
        check(&format!("#[allow(unused_imports)] {import}\n{LIST}"), "list FAILED");
    };

    f("use ftest::*;"); // by a glob
    f("#[macro_use] extern crate ftest;"); // by macro use
}

#[test]
fn without_the_ftest_crate_there_is_one_error() {
    let source = format!("{LINE}{LIST}#[test] fn other() {{}}");
    assert!(Program::new(&source).without("ftest").one_error().contains("add `ftest` to"));
}

/// A library, a binary and a file in `tests/`, in a workspace that renames both crates.
#[test]
fn in_every_target_of_a_package() {
    let dependencies = Package::both_crates_by_path()
        .replace("ftest-macros = {", "kit-macros = { package = \"ftest-macros\",")
        .replace("ftest = {", "kit = { package = \"ftest\",")
        + &Package::fixture_by_path();
    let package = Package::new("crate-wide");
    package.write("Cargo.toml", "[workspace]\nmembers = [\"member\"]\nresolver = \"3\"");
    package.write(
        "member/Cargo.toml",
        format!("[package]\nname = \"crate-wide\"\nedition = \"2024\"\n[dev-dependencies]\n{dependencies}"),
    );
    let source = LINE.replace("ftest_macros", "kit_macros") + LIST;
    package.write("member/src/lib.rs", &source);
    package.write("member/src/main.rs", source.clone() + "fn main() {}");
    package.write("member/tests/cases.rs", &source);

    let built = package.cargo("build --message-format=json").success().stdout;
    assert!(!built.contains("ftest-macros") && !built.contains("compiler-message"), "{built}");
    package.cargo("test --tests --no-fail-fast").gives(&vec![list_in(""); 3].join(","));
}

#[ftest]
#[ignore = "needs rust-analyzer"]
fn the_editor_lists_the_same_tests() {
    let f = |protocol: Protocol| {
        let name = format!("crate_wide_editor_{}", protocol as u8);
        let package = Package::with_dependencies(&name, &Package::both_crates_by_path());
        let others = r#"
#[test]
fn signs() {
    assert_eq!("1 <= -2".split(' ').count(), usize::from(3u8));
    // assert!(false);
    assert!("a-b".contains('a'));
    assert!("a.b".contains('a'));
    let text = "one week";
    assert!(text.len() > Vec::<u8>::new().len());
}

#[test]
fn story() {
    let mut stack = vec![1];
    assert_eq!(stack.pop(), Some(1));
    assert_eq!(stack.pop(), None);
}

macro_rules! with_name {
    ($name:ident) => {
        #[test]
        fn hygiene() {
            let $name = 1;
            let n = 2;
            assert_eq!(n, 2);
            assert_eq!($name, 1);
        }
    };
}
with_name!(n);

#[ftest::ftest]
fn explicit() {
    let f = |n: u8| assert!(n > 0);

    f(1); // one
}
"#;
        package.write("src/lib.rs", format!("{LINE}mod child {{\n{LIST}{others}}}\n"));
        let mut session = Session::start(package, protocol);
        session.open("src/lib.rs");
        let listed = session.package.cargo("test --lib -- --list").success().listed();
        assert_eq!(session.tests().into_keys().collect::<Vec<_>>(), listed);
        assert_eq!((listed.len(), session.diagnostics()), (9, Vec::new()));
    };

    f(Protocol::Default); // default
    f(Protocol::Postcard); // postcard
}
