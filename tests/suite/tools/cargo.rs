//! ftest as cargo and nextest show it.

use ftest_tests::Package;

const SOURCE: &str = r#"use ftest::ftest;

#[ftest]
fn abs() {
    let f = |n: i32, want: i32| assert_eq!(n.abs(), want);

    // zero
    f(0, 0);

    // negative
    f(-1, 1);
    f(-1, 10);
}

#[ftest]
fn len() {
    let f = |s: &str, want: usize| assert_eq!(s.len(), want);

    let text = "a";
    f(text, 2);
}
"#;

const ALL: [&str; 4] =
    ["abs::negative::f_neg_1_1", "abs::negative::f_neg_1_10", "abs::zero", "len::f_text_2"];

fn package(name: &str) -> Package {
    let package = Package::new(name);
    package.write("tests/my cases/main.rs", SOURCE);
    package.append_to_manifest("[[test]]\nname = \"cases\"\npath = \"tests/my cases/main.rs\"");
    package
}

#[test]
fn lists_filters_and_reports() {
    let package = package("filters");
    assert_eq!(package.cargo("test -- --list").listed(), ALL);
    package.cargo("test len").gives("len::f_text_2 FAILED");
    package.cargo("test -- --exact len").success().gives("");
    package
        .cargo("test abs::")
        .gives("abs::zero, abs::negative::f_neg_1_1, abs::negative::f_neg_1_10 FAILED");
    package
        .cargo("test -- --exact abs::negative::f_neg_1_1")
        .success()
        .gives("abs::negative::f_neg_1_1");
    let group = package
        .cargo("test negative")
        .gives("abs::negative::f_neg_1_1, abs::negative::f_neg_1_10 FAILED");
    assert!(!group.succeeded);
    group.prints("abs::negative::f_neg_1_10", "main.rs:12:5\n    f(-1, 10);");
}

#[test]
fn a_changed_comment_alone_renames_the_test() {
    let package = package("renames");
    assert!(package.cargo("test -- --list").listed().contains(&"abs::zero".into()));
    package.write("tests/my cases/main.rs", SOURCE.replace("// zero", "// none"));
    package.cargo("test -- zero none").success().gives("abs::none");
}

#[test]
#[ignore = "needs cargo-nextest"]
fn nextest_lists_filters_and_writes_junit() {
    let package = package("nextest");
    package.write(".config/nextest.toml", "[profile.default.junit]\npath = \"junit.xml\"");
    let listed = package.cargo("nextest list").success().stdout;
    assert_eq!(
        listed.lines().filter_map(|line| line.split_whitespace().last()).collect::<Vec<_>>(),
        ALL
    );
    assert!(package.cargo("nextest run zero").success().stderr.contains("1 test run: 1 passed"));
    assert!(!package.cargo("nextest run --no-fail-fast").succeeded);
    let junit =
        std::fs::read_to_string(package.root.join("target/nextest/default/junit.xml")).unwrap();
    for name in ALL {
        let case = junit
            .split("<testcase ")
            .find(|case| case.starts_with(&format!("name=\"{name}\"")))
            .expect(&junit);
        assert_eq!(case.contains("case failed at"), name.ends_with(['0', '2']), "{case}");
        assert_eq!(case.contains("with its input at"), name.starts_with("len"), "{case}");
    }
}
