//! The built libraries that a program links, as cargo reports them.

use crate::{cargo, ecosystem, run};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// ftest and the fixture's other dependencies.
pub static ECOSYSTEM: LazyLock<Libraries> = LazyLock::new(|| Libraries::build(&ecosystem()));

pub struct Libraries {
    manifest: String,
    /// Each crate's name, its package's id, and its file.
    crates: Vec<(String, String, PathBuf)>,
}

impl Libraries {
    pub fn build(package: &Path) -> Self {
        let build = run(cargo(package).args(["build", "--message-format=json"])).success();
        let artifact = |line: &str| {
            let message: Value = serde_json::from_str(line).unwrap();
            let text = |value: &Value| value.as_str().map(String::from);
            let file = text(&message["filenames"][0])?.into();
            Some((text(&message["target"]["name"])?, text(&message["package_id"])?, file))
        };
        let manifest = std::fs::read_to_string(package.join("Cargo.toml")).unwrap();
        Self {
            manifest: manifest.replace('-', "_"),
            crates: build.stdout.lines().filter_map(artifact).collect(),
        }
    }

    /// The rustc flags that link the package and its direct dependencies.
    pub fn flags(&self) -> Vec<String> {
        let libraries = || self.crates.iter().filter(|(name, ..)| !name.starts_with("build"));
        let folders: BTreeSet<_> = libraries().filter_map(|(_, _, file)| file.parent()).collect();
        let mut flags: Vec<_> =
            folders.iter().map(|folder| format!("-Ldependency={}", folder.display())).collect();
        for (name, _, file) in libraries() {
            if [format!("\nname = \"{name}\""), format!("\n{name} = ")]
                .iter()
                .any(|line| self.manifest.contains(line))
            {
                flags.push(format!("--extern={name}={}", file.display()));
            }
        }
        flags
    }

    /// The file of a package that need not be a direct dependency, given as `syn@3.` or `quote@`.
    pub fn file(&self, package: &str) -> &Path {
        let is_wanted = |name: &str, id: &str| {
            !name.starts_with("build") && id.contains(&format!("#{package}"))
        };
        &self.crates.iter().find(|(name, id, _)| is_wanted(name, id)).expect(package).2
    }
}

/// Builds a package, and gives the rustc flags that link it and its direct dependencies.
pub fn link_flags(package: &Path) -> Vec<String> {
    Libraries::build(package).flags()
}
