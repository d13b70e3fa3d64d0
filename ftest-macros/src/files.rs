// Finds the files that match a pattern. The `ftest` crate compiles this text too.

use std::path::{Component, Path, PathBuf};

/// What systems and editors leave in a folder.
const LITTER: [&str; 5] = [".DS_Store", ".gitkeep", "._*", ".#*", ".*.swp"];

/// The folder that the pattern's fixed part names, and the rest of the pattern.
pub fn split(root: &Path, pattern: &str) -> (PathBuf, String) {
    let parts: Vec<_> = Path::new(pattern).components().collect();
    let is_fixed = |part: &&Component| match part {
        Component::Normal(name) => !name.to_string_lossy().contains(['*', '?', '[']),
        _ => true,
    };
    let fixed = parts.iter().take_while(is_fixed).count().min(parts.len().saturating_sub(1));
    let rest: Vec<_> =
        parts[fixed..].iter().map(|part| part.as_os_str().to_string_lossy()).collect();
    (root.join(parts[..fixed].iter().collect::<PathBuf>()), rest.join("/"))
}

/// The matching files below the pattern's fixed part, sorted. It is an error if there are none.
pub fn search(root: &Path, pattern: &str) -> Result<Vec<PathBuf>, String> {
    let (base, rest) = split(root, pattern);
    let matcher = glob::Pattern::new(&rest)
        .map_err(|error| format!("`{pattern}` is not a pattern: {}", error.msg))?;
    let depth = if rest.contains("**") { usize::MAX } else { rest.split('/').count() };
    let below = |path: &Path| path.strip_prefix(&base).unwrap_or(path).to_owned();
    let options =
        glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
    let mut found = Vec::new();
    if base.is_dir() {
        for file in super::folders::files_in(&base, &|folder| below(folder).iter().count() < depth)
        {
            found.push(below(&file.map_err(|error| {
                format!("cannot read all the folders for `{pattern}`: {error}")
            })?));
        }
    }
    let is_litter = |name: &str| {
        // A pattern may ask for one by its name.
        !rest.ends_with(name)
            && LITTER
                .iter()
                .flat_map(|litter| glob::Pattern::new(litter))
                .any(|litter| litter.matches(name))
    };
    found.retain(|path| {
        matcher.matches_with(&spell(path), options)
            && !is_litter(&path.file_name().unwrap_or_default().to_string_lossy())
    });
    found.sort();
    if found.is_empty() {
        return Err(format!("no file matches `{pattern}` in {}", root.display()));
    }
    Ok(found)
}

/// The same on every system.
pub fn spell(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}
