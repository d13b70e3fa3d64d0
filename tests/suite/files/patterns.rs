//! Files as real suites keep them: with exceptions, outside the package, absent, or moved.

use super::each_file::package;
use ftest::ftest;
use ftest_tests::{Output, Package, Program, cargo, run};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ADDED: &str = "t::files_added_since_the_build";

/// A function that fails on each file that holds "bad". `call` is what its loop goes through.
fn source(call: &str) -> String {
    format!(
        r#"
        #[ftest::ftest]
        fn t() {{
            for path in ftest::{call} {{
                assert_ne!(std::fs::read(path).unwrap(), b"bad");
            }}
        }}
        "#
    )
}

fn test_with(package: &Package, variable: &str, value: impl AsRef<Path>) -> Output {
    run(cargo(&package.root).args(["test", "--lib"]).env(variable, value.as_ref()))
}

/// The path of the package's test program.
fn built(package: &Package) -> String {
    let said = package.cargo("test --lib --no-run").success().stderr;
    said.rsplit_once('(').unwrap().1.trim().trim_end_matches(')').into()
}

fn in_the_file(path: &str) -> String {
    format!("in the file {}\n", PathBuf::from_iter(path.split('/')).display())
}

#[ftest]
fn exceptions_are_left_out() {
    let f = |name: &str, strict: &str, results: &str, for_added: &str| {
        let call = r#"files_except("data/**/*.txt", &["./data/known.txt", "data/slow/**", "**/x*", "gone"])"#;
        let package = package(name, &source(call), &["a.txt", "slow.txt", "deep/b.txt"]);
        let workspace = Package { root: package.root.parent().unwrap().into() };
        workspace.with_own_ftest(7 + u8::from(strict == "1"));
        let test = || test_with(&package, "FTEST_STRICT", strict);
        package.write("data/known.txt", "bad");
        package.write("data/slow/deep/c.txt", "bad");
        test().success().gives(results);
        package.write("data/slow/new.txt", "bad");
        package.write("data/deep/x.txt", "bad");
        test().success().gives(results);
        package.write("data/deep/known.txt", "bad");
        test().prints(for_added, &in_the_file("data/deep/known.txt"));
    };

    f("except", "0", &format!("t::a_txt, t::slow_txt, t::deep::b_txt, {ADDED}"), ADDED); // split
    f("except-strict", "1", "t", "t"); // strict
}

#[test]
fn an_exception_leaves_out_what_it_names() {
    let source = r#"
        #[ftest::ftest]
        fn t() {
            let f = |pattern: &str, exception: &str, kept: &str| {
                let paths = ftest::files_except(pattern, &[exception]);
                let names = paths.iter().map(|path| path.file_name().unwrap().to_str().unwrap());
                assert_eq!(names.collect::<Vec<_>>().join(" "), kept);
            };
            let absolute = format!("{}/**", std::env::var("SUITE").unwrap());

            // folders
            f("data/**", "data/slow", "a b c slow");
            f("data/**", "data/slow/", "a b c slow");
            f("data/**", "**/slow", "a b");
            f("data/**", "**/slow/", "a b slow");
            f("data/**", "data/*/slow", "a b d e");
            f("data/**", "data/*/", "a");
            f("data/**", "data/slow/**/*", "a b c slow");

            // only files
            f("data/**", "data/*", "b c d e slow");
            f("data/**", "**/s*", "a b c d e");
            f("data/**", "data/slow/*", "a b c e slow");
            f("data/**", "", "a b c d e slow");

            // outside the package
            f("${SUITE}/**", "**/slow/**", "f");
            f("${SUITE}/**", "**/slow", "f");
            f("${SUITE}/**", "**/g", "f");
            f("${SUITE}/**", "${SUITE}/slow", "f");
            f("${SUITE}/**", "slow", "f g");
            f(&absolute, "**/slow/**", "f");

            // above the start
            f("${SUITE}/**", "**/suite", "f g");
            f(&absolute, "**/suite/**", "f g");

            // around the fixed part
            #[should_panic(expected = "they are exceptions")]
            {
                f("data/slow/deep/*", "data/slow", "");
                f("data/slow/deep/*", "**/slow", "");
                f("${SUITE}/slow/*", "**/slow", "");
            }
        }
    "#;
    let inside = ["a", "fast/b", "fast/slow/c", "slow/d", "slow/deep/e", "zone/slow"];
    let package = package("folders", source, &inside);
    let suite = Package { root: package.root.with_file_name("suite") };
    suite.write("f", "");
    suite.write("slow/g", "");
    let output = test_with(&package, "SUITE", &suite.root).success();
    assert_eq!(output.results().len(), 22);
}

#[cfg(unix)]
#[test]
fn a_folder_that_is_left_out_is_not_read() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    const NOBODY: u32 = 65534;
    let source = r#"
        #[ftest::ftest]
        fn t() {
            let f = |exception| assert_eq!(ftest::files_except("**/*.txt", &[exception]).len(), 1);

            f("target"); // name
            f("target/**"); // all
            f("target/**/*"); // all files
            f("target/*"); // one level
        }
    "#;
    let program = built(&package("unreadable", source, &[]));
    // Another user may not reach the build directory.
    let folder =
        Package { root: std::env::temp_dir().join(format!("ftest-{}", std::process::id())) };
    folder.write("a.txt", "");
    folder.write("target/locked/b.txt", "");
    let (copy, locked) = (folder.root.join("tests"), folder.root.join("target/locked"));
    // A copy by this process could leave the file open in another test's child.
    run(Command::new("cp").arg(program).arg(&copy)).success();
    run(Command::new("chmod").args(["-R", "a+rX"]).arg(&folder.root)).success();
    let set_mode = |mode| fs::set_permissions(&locked, fs::Permissions::from_mode(mode)).unwrap();
    let mut tests = Command::new(&copy);
    // Root can read any folder.
    if copy.metadata().unwrap().uid() == 0 {
        tests.uid(NOBODY);
    }
    set_mode(0o000);
    let output = run(tests.env("CARGO_MANIFEST_DIR", &folder.root));
    set_mode(0o700);
    fs::remove_dir_all(&folder.root).unwrap();
    output
        .gives("t::name, t::all, t::all_files, t::one_level FAILED")
        .prints("t::one_level", &format!("cannot read the folder {}: ", locked.display()));
}

#[ftest]
fn a_variable_must_come_first() {
    let f = |pattern: &str| {
        Program::new(&source(&format!("files({pattern:?})")))
            .test_with("", &[("SUITE", "examples/data"), ("PART", "data")])
            .gives(&format!("{ADDED} FAILED"))
            .prints(ADDED, "a variable must come first, as `${NAME}/`");
    };

    f("${SUITE:-data}/*.in"); // with a default
    f("examples/${PART}/*.in"); // in the middle
    f("$SUITE/*.in"); // without braces
}

#[test]
fn a_folder_may_look_like_a_variable() {
    let source = source(r#"files_except("$X/*.txt", &["$X/b.txt", "$Y/*"])"#);
    package("dollar", &source, &["../$X/a.txt", "../$X/b.txt"])
        .cargo("test --lib")
        .gives(&format!("t::a_txt, {ADDED}"));
}

#[ftest]
fn only_literals_split() {
    let f = |call: &str, results: &str| {
        let source = format!(
            r#"
            #![allow(unused)]
            const ALL: &str = "examples/data/*.in";
            const S: &str = "**/s*";

            #[ftest::ftest]
            fn t() {{
                // all
                for path in ftest::{call} {{
                    assert!(path.is_file());
                }}
            }}
            "#
        );
        Program::new(&source).test("").gives(results);
    };

    f("files(ALL)", "t::all"); // a pattern
    f(r#"files_except("examples/data/*.in", &[S])"#, "t::all"); // an exception
    f(r#"files_except("examples/data/h*.in", &[#[cfg(any())] "**"])"#, "t::all"); // under cfg
    f(r#"files_except("examples/data/*.in", &["**"])"#, "t::all FAILED"); // nothing left
}

#[test]
fn a_variable_names_the_folder() {
    let source = source(r#"files_except("${SUITE}/**/*.txt", &["${SUITE}/known.txt"])"#)
        + "#[test] fn other() {}";
    let package = package("variable", &source, &["../../[out]side/a.txt", "second/b.txt"]);
    let outside = package.root.parent().unwrap().join("[out]side");
    fs::write(outside.join("known.txt"), "bad").unwrap();
    let unset = format!("{ADDED} FAILED, other");
    package.cargo("test --lib").gives(&unset).prints(ADDED, "in SUITE, which is not set");
    test_with(&package, "SUITE", &outside).gives(&format!("t::a_txt, {ADDED}, other"));
    test_with(&package, "SUITE", "data/second").gives(&format!("t::b_txt, {ADDED}, other"));
    test_with(&package, "SUITE", "").gives(&unset);
    test_with(&package, "SUITE", "nowhere")
        .gives(&unset)
        .prints(ADDED, "nowhere: SUITE can name another");
}

#[ftest]
fn a_variable_is_a_folder_whatever_follows_it() {
    let f = |name: &str, pattern: &str| {
        let package = package(name, &source(&format!("files({pattern:?})")), &["a.txt"]);
        test_with(&package, "SUITE", "data/").gives(&format!("t::a_txt, {ADDED}"));
    };

    f("no-slash", "${SUITE}*.txt"); // no slash
    f("two-slashes", "${SUITE}//*.txt"); // two slashes
}

#[test]
fn data_that_comes_later_is_checked() {
    let package =
        package("absent", &(source(r#"files("data/*.json")"#) + "#[test] fn other() {}"), &[]);
    let failed = format!("{ADDED} FAILED, other");
    package.cargo("test --lib").gives(&failed).prints(ADDED, "no file matches `data/*.json`");
    package.write("data/a.json", "");
    package.cargo("test --lib").success().gives(&format!("{ADDED}, other"));
    package.write("data/b.json", "bad");
    package.cargo("test --lib").gives(&failed).prints(ADDED, &in_the_file("data/b.json"));
}

#[ftest]
fn absent_data_builds_and_never_passes() {
    let f = |before: &str, after: &str, results: &str| {
        let source = source(r#"files("vendor/suite/*.json")"#).replace(before, after);
        Program::new(&source).test("").gives(results);
    };
    let failed = format!("{ADDED} FAILED");

    f("fn t", "#[ignore] fn t", &format!("{ADDED} ignored")); // ignored
    f("fn t", "#[should_panic] fn t", &failed); // a function that should panic
    f("for", "#[should_panic] for", &failed); // a loop that should panic
    f("for", "assert!(true); for", &format!("t::case_true, {failed}")); // beside another case
    f("fn t", "#[::core::prelude::v1::test] fn t", &failed); // as after another macro
}

#[ftest]
fn one_rule_says_where_a_pattern_starts() {
    let f = |name: &str, source: &str| {
        let package = package(name, source, &["../a.txt"]);
        let program = built(&package);
        let [working, named] = ["working", "named"].map(|name| package.root.with_file_name(name));
        for folder in [&working, &named] {
            fs::create_dir(folder).unwrap();
            fs::write(folder.join("a.txt"), "").unwrap();
        }
        let looks_in = |variable: Option<&Path>, folder: &Path| {
            let mut tests = Command::new(&program);
            tests.arg("--nocapture").current_dir(&working).env_remove("CARGO_MANIFEST_DIR");
            tests.envs(variable.map(|value| ("CARGO_MANIFEST_DIR", value)));
            let printed = run(&mut tests).success().stdout;
            assert!(
                printed.contains(&format!("<{}>", folder.join("a.txt").display())),
                "{printed}"
            );
        };
        looks_in(Some(&named), &named);
        looks_in(None, &package.root);
        looks_in(Some("".as_ref()), &package.root);
        fs::remove_dir_all(&package.root).unwrap();
        looks_in(None, &working);
        looks_in(Some("".as_ref()), &working);
    };
    let split = r#"
        #[ftest::ftest]
        fn t() {
            let f = |path: std::path::PathBuf| {
                println!("<{}>", path.display());
                assert!(path.is_file());
            };
            for path in ftest::files("*.txt") {
                f(path);
            }
        }
    "#;

    f("root-split", split); // split
    f("root-unsplit", &split.replace(r#"txt")"#, r#"txt").into_iter()"#)); // not split
}
