//! The source files of the package that is being expanded.

use crate::folders::files_in;
use std::path::{Path, PathBuf};

pub struct Package {
    pub root: PathBuf,
    pub name: String,
    pub crate_name: String,
}

/// Whether a file's path fits the crate that is being expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    Unknown,
    Fits,
}

impl Package {
    pub fn being_expanded() -> Option<Self> {
        let variable = |name| std::env::var(name).unwrap_or_default().replace('-', "_");
        let root = std::env::var_os("CARGO_MANIFEST_DIR").filter(|_| proc_macro::is_available())?;
        Some(Self {
            root: root.into(),
            name: variable("CARGO_PKG_NAME"),
            crate_name: variable("CARGO_CRATE_NAME"),
        })
    }

    pub fn source_files(&self) -> Vec<PathBuf> {
        let files = files_in(&self.root, &|folder| !is_hidden(folder) && !self.is_foreign(folder));
        let is_source =
            |file: &PathBuf| file.extension().is_some_and(|end| end == "rs") && !is_hidden(file);
        files.into_iter().flatten().filter(is_source).collect()
    }

    /// Whether a folder is build output or another package.
    fn is_foreign(&self, folder: &Path) -> bool {
        folder == self.root.join("target")
            || folder.ends_with("node_modules")
            || ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|marker| folder.join(marker).exists())
    }

    pub fn target(&self, file: &Path) -> Target {
        let relative = file.strip_prefix(&self.root).unwrap_or(file).with_extension("");
        let parts: Vec<_> =
            relative.iter().map(|part| part.to_string_lossy().replace('-', "_")).collect();
        let owner = match parts.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["tests" | "examples" | "benches", owner, ..] | ["src", "bin", owner, ..] => owner,
            _ => &self.name,
        };
        if owner == self.crate_name { Target::Fits } else { Target::Unknown }
    }
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
