//! The source files of the package that is being expanded.

use std::fs::{self, Metadata};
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

    pub fn source_files(&self) -> Vec<(PathBuf, Metadata)> {
        let mut files = Vec::new();
        let mut folders = vec![self.root.clone()];
        // The real paths of the trees that are being read, so that a loop of links ends.
        let mut trees = Vec::from_iter(fs::canonicalize(&self.root));
        while let Some(folder) = folders.pop() {
            let Ok(entries) = fs::read_dir(folder) else { continue };
            for entry in entries.flatten() {
                let (name, Ok(kind)) = (entry.file_name(), entry.file_type()) else { continue };
                let is_source = match name.as_encoded_bytes() {
                    [b'.', ..] => continue,
                    [.., b'.', b'r', b's'] => true,
                    _ if kind.is_file() => continue,
                    _ => false,
                };
                let path = entry.path();
                let Ok(metadata) =
                    (if kind.is_symlink() { fs::metadata(&path) } else { entry.metadata() })
                else {
                    continue;
                };
                if metadata.is_file() && is_source {
                    files.push((path, metadata));
                } else if metadata.is_dir()
                    && !self.is_foreign(&path)
                    && (!kind.is_symlink() || is_new_tree(&path, &mut trees))
                {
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

fn is_new_tree(link: &Path, trees: &mut Vec<PathBuf>) -> bool {
    let Ok(real) = fs::canonicalize(link) else { return false };
    let is_new = !trees.iter().any(|tree| real.starts_with(tree) || tree.starts_with(&real));
    trees.extend(is_new.then_some(real));
    is_new
}
