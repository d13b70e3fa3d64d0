// Finds the files that match a pattern. The `ftest` crate compiles this text too.
//
// `glob` matches the paths, but does not walk the folders: it would go round a loop of links, and
// pass over a name that is not UTF-8 without a word.

use std::path::{Component, Path, PathBuf};

/// The folder that the pattern's fixed part names, and the rest of the pattern.
pub fn split(root: &Path, pattern: &str) -> (PathBuf, String) {
    let parts: Vec<_> = Path::new(pattern).components().collect();
    let is_fixed = |part: &&Component| !matches!(part, Component::Normal(name) if name.to_string_lossy().contains(['*', '?', '[']));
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
    let mut found = Vec::new();
    if base.is_dir() {
        walk(&base, Path::new(""), depth, &mut Vec::new(), &mut found)
            .map_err(|error| format!("cannot read all the folders for `{pattern}`: {error}"))?;
    }
    let options =
        glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
    found.retain(|path| matcher.matches_with(&spell(path), options));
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

/// `open` has the real paths of the folders that are being read.
fn walk(
    base: &Path,
    below: &Path,
    depth: usize,
    open: &mut Vec<PathBuf>,
    found: &mut Vec<PathBuf>,
) -> std::io::Result<()> {
    let real = base.join(below).canonicalize()?;
    if open.iter().any(|folder| folder.starts_with(&real)) {
        return Ok(());
    }
    let entries = real.read_dir()?;
    open.push(real);
    for entry in entries {
        let path = below.join(entry?.file_name());
        if base.join(&path).is_file() {
            found.push(path);
        } else if depth > 1 && base.join(&path).is_dir() {
            walk(base, &path, depth - 1, open, found)?;
        }
    }
    open.pop();
    Ok(())
}
