//! ftest reaches a user's crate by git and as packages, and brings little with it.

use ftest_tests::{LINE, Package, cargo, repository, run, scratch};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// An empty folder outside the checkout, removed afterwards.
struct Outside(PathBuf);

impl Outside {
    fn new(name: &str) -> Self {
        let folder = std::env::temp_dir().join(format!("ftest-{name}-{}", std::process::id()));
        fs::create_dir_all(&folder).unwrap();
        Self(folder)
    }

    fn runs_the_example(&self, dependency: &str) {
        let package = Package::at(self.0.join("user"), "user", dependency);
        package
            .write("tests/find.rs", fs::read(repository().join("ftest/examples/find.rs")).unwrap());
        package.write(
            "src/lib.rs",
            format!("{LINE}#[test] fn t() {{ assert!(1 < 2); assert!(2 < 3); }}"),
        );
        package.cargo("test --tests").success().gives(
            "find::first_char_match, find::middle_match, find::f_foobar_baz_none,
             t::case_1_lt_2, t::case_2_lt_3",
        );
    }
}

impl Drop for Outside {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).unwrap();
    }
}

fn git(folder: &Path, arguments: &[&str]) {
    let identity = [
        "-c",
        "user.name=ftest",
        "-c",
        "user.email=ftest@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ];
    run(Command::new("git").args(identity).args(arguments).current_dir(folder)).success();
}

/// A commit of the work tree as it is now, in a repository `ftest.git` of its own.
fn snapshot(folder: &Path) {
    let work_tree = format!("--work-tree={}", repository().display());
    git(folder, &["init", "--bare", "ftest.git"]);
    git(folder, &["--git-dir=ftest.git", &work_tree, "add", "--all"]);
    git(folder, &["--git-dir=ftest.git", &work_tree, "commit", "--message=Snapshot"]);
}

/// Packages the crates, unpacks them in `folder`, and gives the dependency on them.
fn unpacked(checkout: &Path, folder: &Path) -> String {
    let target = folder.join("target");
    let arguments =
        ["package", "--allow-dirty", "--no-verify", "--workspace", "--exclude=ftest-tests"];
    run(cargo(checkout).args(arguments).env("CARGO_TARGET_DIR", &target)).success();
    let [ftest, macros, files] = ["ftest", "ftest-macros", "ftest-files"].map(|name| {
        let name = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let archive = target.join(format!("package/{name}.crate"));
        run(Command::new("tar").arg("-xf").arg(archive).current_dir(folder)).success();
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            let packaged = fs::read(folder.join(&name).join(file)).unwrap();
            assert_eq!(packaged, fs::read(repository().join(file)).unwrap(), "{name}/{file}");
        }
        folder.join(name)
    });
    format!(
        "ftest = {{ path = {ftest:?} }}
        ftest-macros = {{ path = {macros:?} }}

        [patch.crates-io]
        ftest-macros = {{ path = {macros:?} }}
        ftest-files = {{ path = {files:?} }}"
    )
}

#[test]
#[ignore = "needs git"]
fn from_a_git_url() {
    let outside = Outside::new("git");
    snapshot(&outside.0);
    let source = format!("{{ git = \"file://{}/ftest.git\" }}", outside.0.display());
    outside.runs_the_example(&format!("ftest = {source}\nftest-macros = {source}"));
}

#[test]
#[ignore = "needs tar"]
fn from_the_packages() {
    let outside = Outside::new("packages");
    outside.runs_the_example(&unpacked(repository(), &outside.0));
    let page = outside.0.join(format!("ftest-{}/docs/cases.md", env!("CARGO_PKG_VERSION")));
    assert_eq!(
        fs::read(page).unwrap(),
        fs::read(repository().join("ftest/docs/cases.md")).unwrap()
    );
}

/// As git makes a clone on Windows by default.
#[test]
#[ignore = "needs git and tar"]
fn from_a_clone_without_symbolic_links() {
    let outside = Outside::new("clone");
    snapshot(&outside.0);
    git(&outside.0, &["clone", "--config=core.symlinks=false", "ftest.git", "clone"]);
    let clone = outside.0.join("clone");

    run(cargo(&clone).args(["doc", "--no-deps", "-p", "ftest", "--all-features"])).success();
    let page =
        fs::read_to_string(scratch("target").join("doc/ftest/manual/cases/index.html")).unwrap();
    assert!(page.contains("What ftest cannot see"));

    let package = Package::at(outside.0.join("user"), "user", &unpacked(&clone, &outside.0));
    package.cargo("doc --no-deps -p ftest").success();
}

#[test]
fn brings_four_dependencies() {
    let tree = Package::with_dependencies("lean", &Package::ftest_by_path())
        .cargo("tree --prefix=none --format={p}|{f}")
        .success()
        .stdout;
    let mut crates: Vec<_> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    crates.sort_unstable();
    crates.dedup();
    assert_eq!(
        crates,
        ["ftest", "ftest-macros", "lean", "proc-macro2", "quote", "syn", "unicode-ident"]
    );
    assert!(
        tree.lines().any(|line| line.starts_with("syn ") && line.ends_with("|full,parsing,visit")),
        "{tree}"
    );
}
