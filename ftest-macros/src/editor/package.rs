//! The source files of the package that is being expanded.

use std::collections::HashSet;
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
        let (mut files, mut folders) = (Vec::new(), vec![self.root.clone()]);
        // A link may lead back to a folder that has been read, or out to one that holds the package.
        let mut seen: HashSet<_> =
            self.root.ancestors().skip(1).flat_map(Path::canonicalize).collect();
        while let Some(folder) = folders.pop() {
            if !seen.insert(folder.canonicalize().unwrap_or_else(|_| folder.clone())) {
                continue;
            }
            let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
            for path in paths.filter(|path| !is_hidden(path)) {
                if path.extension().is_some_and(|end| end == "rs") && path.is_file() {
                    files.push(path);
                } else if path.is_dir() && !self.is_foreign(&path) {
                    folders.push(path);
                }
            }
        }
        files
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
