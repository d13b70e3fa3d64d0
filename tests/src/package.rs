//! Cargo packages that use ftest.

use crate::{Output, cargo, repository, run, scratch};
use std::fs;
use std::path::PathBuf;

/// The lines that turn on auto mode for a crate.
pub const LINE: &str = "#[cfg(test)] #[macro_use(test)] extern crate ftest_macros;\n";

/// The fixture that depends on the crates ftest has to work with.
pub fn ecosystem() -> PathBuf {
    repository().join("tests/fixtures/ecosystem")
}

/// A package that a test writes for itself.
pub struct Package {
    pub root: PathBuf,
}

impl Package {
    /// A new, empty library that has ftest from this checkout as a dependency.
    pub fn new(name: &str) -> Self {
        Self::with_dependencies(name, &(Self::ftest_by_path() + &Self::fixture_by_path()))
    }

    /// With this line among its dependencies a package gets the same features as the fixture, and so
    /// shares its build of ftest.
    pub fn fixture_by_path() -> String {
        format!("\necosystem = {{ path = {:?} }}\n", ecosystem())
    }

    pub fn ftest_by_path() -> String {
        format!("ftest = {{ path = {:?} }}", repository().join("ftest"))
    }

    /// The dependencies that [`LINE`] needs.
    pub fn both_crates_by_path() -> String {
        let macros = repository().join("ftest-macros");
        format!("{}\nftest-macros = {{ path = {macros:?} }}", Self::ftest_by_path())
    }

    pub fn with_dependencies(name: &str, dependencies: &str) -> Self {
        Self::at(scratch("packages with spaces").join(name), name, dependencies)
    }

    pub fn at(root: PathBuf, name: &str, dependencies: &str) -> Self {
        if root.exists() {
            fs::remove_dir_all(&root).unwrap();
        }
        let package = Self { root };
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependencies}\n"
        );
        package.write("Cargo.toml", manifest);
        package.write("src/lib.rs", "");
        // The same versions as the fixture's, so that builds are shared and repeatable.
        fs::copy(ecosystem().join("Cargo.lock"), package.root.join("Cargo.lock")).unwrap();
        package
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn append_to_manifest(&self, text: &str) {
        self.write("Cargo.toml", fs::read_to_string(self.root.join("Cargo.toml")).unwrap() + text);
    }

    /// A change of ftest's variables builds `ftest` again, so no other test may share that build.
    /// Each such package needs a `number` of its own.
    pub fn with_own_ftest(self, number: u8) -> Self {
        self.append_to_manifest(&format!(
            "[profile.dev.package.ftest]\ncodegen-units = {number}\n"
        ));
        self
    }

    /// Runs cargo with arguments that white space separates.
    pub fn cargo(&self, arguments: &str) -> Output {
        run(cargo(&self.root).args(arguments.split_whitespace()))
    }
}
