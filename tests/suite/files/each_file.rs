//! A test for each file.

use ftest::ftest;
use ftest_tests::{Package, Program};
use std::fs;

const SOURCE: &str = r#"#[ftest::ftest]
fn t() {
    for path in ftest::files("data/**/*.*") {
        assert_ne!(std::fs::read(&path).unwrap(), b"bad");
    }
}
"#;

/// A workspace member, in a folder with `[` in its name.
pub fn package(name: &str, source: &str, files: &[&str]) -> Package {
    let package = Package::new(&format!("files-{name}"));
    let dependency = Package::ftest_by_path().replace(" }", ", features = [\"files\"] }")
        + &Package::fixture_by_path();
    package.write("Cargo.toml", "[workspace]\nmembers = [\"*member\"]\nresolver = \"3\"\n");
    let member = Package { root: package.root.join("[a] member") };
    member.write(
        "Cargo.toml",
        format!(
            "[package]\nname = \"files-{name}\"\nedition = \"2024\"\n[dependencies]\n{dependency}"
        ),
    );
    member.write("src/lib.rs", source);
    files.iter().for_each(|file| member.write(&format!("data/{file}"), b"\xff"));
    member
}

#[test]
fn each_file_is_named_by_its_path() {
    let package = package(
        "names",
        SOURCE,
        &["a b.txt", "a-b.txt", "a.json", "a.txt", "1st/한글.txt", "1st/fn/x.txt", "b.txt"],
    );
    package.write("data/b.txt", "bad");
    #[cfg(unix)]
    for (target, link) in [("..", "data/1st/up"), (".", "data/again")] {
        std::os::unix::fs::symlink(target, package.root.join(link)).unwrap();
    }
    package
        .cargo("test --lib")
        .gives(
            "t::a_b_txt, t::a_b_txt_2, t::a_json, t::a_txt, t::case_1st::한글_txt, t::case_1st::case_fn::x_txt, t::b_txt FAILED,
             t::files_added_since_the_build",
        )
        .prints("t::b_txt", &format!("    b.txt\nin the file data{}b.txt\n", std::path::MAIN_SEPARATOR));
}

#[cfg(unix)]
#[test]
fn a_broken_link_fails_by_name() {
    let source = r#"
        #[ftest::ftest]
        fn t() {
            for path in ftest::files("data/*") {
                assert!(path.has_root());
            }
        }

        #[test]
        fn plain() {
            assert_eq!(ftest::files("data/*").len(), 2);
        }
    "#;
    let package = package("broken", source, &["a.txt"]);
    std::os::unix::fs::symlink("nowhere", package.root.join("data/b.txt")).unwrap();
    package
        .cargo("test --lib")
        .gives("t::a_txt, t::b_txt FAILED, t::files_added_since_the_build, plain FAILED")
        .prints("t::b_txt", "b.txt is a broken link")
        .prints("plain", "b.txt is a broken link");
}

#[test]
fn a_pattern_means_what_it_does_to_a_shell_or_is_an_error() {
    let source = |pattern: &str| SOURCE.replace("data/**/*.*", &format!("examples/data/{pattern}"));
    for negated in ["[^s]*.in", "[!s]*.in"] {
        Program::new(&source(negated))
            .test("")
            .gives("t::hello_in, t::files_added_since_the_build");
    }
    Program::new(&source("[h[^]ello.in"))
        .test("")
        .gives("t::hello_in, t::files_added_since_the_build");
    Program::new(&source("[^]s]*.in"))
        .test("")
        .gives("t::hello_in, t::files_added_since_the_build");
    Program::new(&source("*.{in,out}"))
        .test("")
        .prints("t::files_added_since_the_build", "a loop for each choice");
    assert!(Program::new(&source("*/")).one_error().contains("write `examples/data/*/*`"));
    assert!(Program::new(&source("[a")).one_error().contains("is not a pattern"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf_8_is_checked_too() {
    use std::os::unix::ffi::OsStrExt;
    let package = package("bytes", SOURCE, &[]);
    package.write("data/a.txt", "");
    fs::write(package.root.join(std::ffi::OsStr::from_bytes(b"data/b\xff.txt")), "bad").unwrap();
    package.cargo("test --lib").gives("t::a_txt, t::b_txt FAILED, t::files_added_since_the_build");
}

#[ftest]
fn files_come_and_go_without_a_rebuild() {
    let f = |name: &str, command: &str| {
        let package = package(name, SOURCE, &["a.txt", "b.txt"]);
        package.cargo(command).success();
        fs::remove_file(package.root.join("data/a.txt")).unwrap();
        package.write("data/new/good.txt", "");
        assert!(!package.cargo(command).success().stderr.contains("Compiling files"));
        package.write("data/new/late.txt", "bad");
        let output = package.cargo(command);
        let said = output.stdout + &output.stderr;
        assert!(
            !output.succeeded && said.contains("late.txt") && !said.contains("good.txt"),
            "{said}"
        );
    };

    f("cargo", "test --lib"); // under cargo test

    // under nextest
    #[ignore = "needs cargo-nextest"]
    f("nextest", "nextest run");
}

#[test]
fn a_wildcard_passes_over_litter() {
    let source = SOURCE.replace("*.*", "*")
        + r#"
        #[test]
        fn by_name() {
            assert_eq!(ftest::files("data/*/.gitkeep").len(), 1);
        }
        "#;
    let files = [
        ".DS_Store",
        "a/.gitkeep",
        "._b.txt",
        ".#b.txt",
        ".b.txt.swp",
        "Thumbs.db",
        "desktop.ini",
        "b.txt~",
        "#b.txt#",
        ".env",
        "b.txt",
    ];
    let package = package("litter", &source, &files);
    let results = "t::env, t::b_txt, t::files_added_since_the_build, by_name";
    package.cargo("test --lib").gives(results);
    package.write("data/new/.DS_Store", "bad");
    package.cargo("test --lib").gives(results);
}

#[ftest]
fn where_nothing_matches_every_test_fails() {
    let f = |source: &str| {
        let program = Program::new(&source.replace("data/**/*.*", "examples/data/*.in"));
        let results = program.test("").results();
        let moved = program.test_with("", &[("CARGO_MANIFEST_DIR", "/nowhere")]);
        let failed: Vec<_> = results.iter().map(|name| format!("{name} FAILED")).collect();
        assert_eq!((results.len(), moved.results()), (3, failed));
        moved.prints("t::hello_in", "no file matches `examples/data/*.in` in /nowhere");
    };

    f(SOURCE); // plain
    f(&SOURCE.replace("    for", "    #[should_panic] for").replace("_ne", "_eq")); // should panic
}

#[test]
fn files_that_must_panic() {
    let package = package(
        "panics",
        &SOURCE.replace("    for", "    #[should_panic] for").replace("_ne", "_eq"),
        &["a.txt", "b.txt"],
    );
    let results = |added| format!("t::a_txt, t::b_txt, t::files_added_since_the_build{added}");
    package.cargo("test --lib").gives(&results(""));
    fs::remove_file(package.root.join("data/a.txt")).unwrap();
    package.write("data/c.txt", "");
    package.cargo("test --lib").gives(&results(""));
    package.write("data/d.txt", "bad");
    package.cargo("test --lib").gives(&results(" FAILED"));
    // The last file's panic must not stand for an earlier file's.
    fs::rename(package.root.join("data/d.txt"), package.root.join("data/b2.txt")).unwrap();
    package.cargo("test --lib").gives(&results(" FAILED"));
}

#[test]
fn in_a_plain_test_it_gives_sorted_paths() {
    let source = r#"
        #[test]
        fn sorted() {
            let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
            assert_eq!(ftest::files("data/*.txt"), [root.join("data/a.txt"), root.join("data/b.txt")]);
            assert_eq!(ftest::files("data/c/d.txt"), [root.join("data/c/d.txt")]);
        }

        #[test]
        #[should_panic(expected = "no file matches `data/*.json`")]
        fn none() {
            let _ = ftest::files("data/*.json");
        }
    "#;
    package("plain", source, &["b.txt", "a.txt", "c/d.txt"])
        .cargo("test --lib")
        .gives("sorted, none");
}

#[test]
fn too_many_are_an_error() {
    let package = package("errors", SOURCE, &[]);
    (0..20_000).for_each(|n| package.write(&format!("data/{n}.txt"), ""));
    let said = package.cargo("test --lib").stderr;
    let message = "20001 tests, and the limit is 20000";
    assert!(said.contains(message) && said.contains("due to 1 previous error"), "{said}");
    fs::remove_dir_all(package.root.join("data")).unwrap();
}
