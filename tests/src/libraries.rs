//! The built libraries that a program links, as cargo reports them.

use crate::{cargo, ecosystem, repository, run};
use serde_json::Value;
use std::collections::BTreeSet;
use std::env::consts::DLL_EXTENSION;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, OnceLock};

/// ftest as it was built for the suite itself, which leaves cargo nothing to do.
pub static FTEST: LazyLock<Libraries> = LazyLock::new(|| {
    let mut cargo = Command::new("cargo");
    cargo.args(["test", "--no-run", "--test=suite"]).current_dir(repository());
    Libraries::build(&mut cargo, vec!["ftest".into(), "ftest_macros".into()])
});

/// Each fixture, and its libraries once they are built.
static FIXTURES: LazyLock<[(PathBuf, OnceLock<Libraries>); 2]> =
    LazyLock::new(|| [ecosystem(), ecosystem().join("slow")].map(|path| (path, OnceLock::new())));

pub struct Libraries {
    /// The crates that a program may name.
    direct: Vec<String>,
    /// Each file, after its crate's name. A crate has two if its metadata is not embedded.
    files: Vec<(String, PathBuf)>,
}

impl Libraries {
    /// A fixture takes long to build, so a program gets the first that has all the crates it names.
    pub fn for_program(source: &str) -> &'static Self {
        let mut named: Vec<_> = FIXTURES.iter().flat_map(|(path, _)| crates(path)).collect();
        named.retain(|name| !name.starts_with("ftest") && source.contains(&format!("{name}::")));
        if named.is_empty() {
            return &FTEST;
        }
        let has_all = |path: &Path| named.iter().all(|name| crates(path).contains(name));
        let (path, built) = FIXTURES.iter().find(|(path, _)| has_all(path)).expect(source);
        built.get_or_init(|| Self::of_package(path))
    }

    fn of_package(package: &Path) -> Self {
        Self::build(cargo(package).arg("build"), crates(package))
    }

    fn build(cargo: &mut Command, direct: Vec<String>) -> Self {
        let mut files = Vec::new();
        for line in run(cargo.arg("--message-format=json")).success().stdout.lines() {
            let message: Value = serde_json::from_str(line).unwrap();
            for file in message["filenames"].as_array().into_iter().flatten() {
                let (name, file) = (&message["target"]["name"], Path::new(file.as_str().unwrap()));
                let kind = file.extension().unwrap_or_default();
                if ["rlib", "rmeta", DLL_EXTENSION].iter().any(|library| kind == *library) {
                    files.push((name.as_str().unwrap().into(), file.into()));
                }
            }
        }
        Self { direct, files }
    }

    /// The rustc flags that link the direct dependencies.
    pub fn flags(&self) -> Vec<String> {
        self.flags_for(&self.direct)
    }

    /// The rustc flags that link these crates.
    pub fn flags_for(&self, crates: &[impl PartialEq<String>]) -> Vec<String> {
        let folders: BTreeSet<_> =
            self.files.iter().filter_map(|(_, file)| file.parent()).collect();
        let search = folders.iter().map(|folder| format!("-Ldependency={}", folder.display()));
        let linked =
            self.files.iter().filter(|(name, _)| crates.iter().any(|wanted| wanted == name));
        search
            .chain(linked.map(|(name, file)| format!("--extern={name}={}", file.display())))
            .collect()
    }
}

/// The names of a package's crate and of its dependencies.
fn crates(package: &Path) -> Vec<String> {
    let manifest = std::fs::read_to_string(package.join("Cargo.toml")).unwrap().replace('-', "_");
    let name = |line: &str| match line.split_once(" = ")? {
        ("name", own) => Some(own.trim_matches('"').to_owned()),
        ("edition" | "publish" | "members", _) => None,
        (dependency, _) => Some(dependency.to_owned()),
    };
    manifest.lines().filter_map(name).collect()
}

/// Builds a package, and gives the rustc flags that link its direct dependencies.
pub fn link_flags(package: &Path) -> Vec<String> {
    Libraries::of_package(package).flags()
}
