//! Finds the files that match a pattern. The attribute and the running tests must find the same
//! ones, and a macro's crate can export no function, so both use this one.

use glob::{MatchOptions, Pattern};
use std::io;
use std::path::{Component, Path, PathBuf};

/// What systems and editors leave in a folder.
const LITTER: [&str; 9] =
    [".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", "._*", ".#*", ".*.swp", "*~", "#*#"];

/// The folder that the pattern's fixed part names, and the rest of the pattern.
pub fn split(root: &Path, pattern: &str) -> (PathBuf, String) {
    let parts: Vec<_> = Path::new(pattern).components().collect();
    let is_fixed = |part: &&Component| match part {
        Component::Normal(name) => !name.to_string_lossy().contains(['*', '?', '[']),
        _ => true,
    };
    let fixed = parts.iter().take_while(is_fixed).count().min(parts.len().saturating_sub(1));
    let (folder, rest) = parts.split_at(fixed);
    (root.join(PathBuf::from_iter(folder)), spell(&PathBuf::from_iter(rest)))
}

/// The matching files and broken links below the pattern's fixed part, sorted.
///
/// # Errors
///
/// If the pattern is not valid, if a folder cannot be read, or if nothing matches.
pub fn search(root: &Path, pattern: &str) -> Result<Vec<PathBuf>, String> {
    let (base, rest) = split(root, pattern);
    // A shell negates a set with either sign, and `glob` only with `!`.
    let matcher = Pattern::new(&rest.replace("[^", "[!"))
        .map_err(|error| format!("`{pattern}` is not a pattern: {}", error.msg))?;
    let depth = if rest.contains("**") { usize::MAX } else { rest.split('/').count() };
    let mut found = Vec::new();
    if base.is_dir() {
        collect(&base, Path::new(""), depth, &mut found)
            .map_err(|error| format!("cannot read all the folders for `{pattern}`: {error}"))?;
    }
    let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
    let litter = litter_but_for(rest.rsplit('/').next().unwrap_or_default());
    found.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        matcher.matches_with(&spell(path), options)
            && !litter.iter().any(|kind| kind.matches(&name))
    });
    found.sort();
    if found.is_empty() {
        let hint = "; a pattern has no `{a,b}`, so write a loop for each choice";
        let hint = if pattern.contains('{') { hint } else { "" };
        return Err(format!("no file matches `{pattern}` in {}{hint}", root.display()));
    }
    Ok(found)
}

/// The path with `/` between its parts, on every system.
pub fn spell(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// A pattern may ask for litter, as `.gitkeep` and `*~` do.
fn litter_but_for(wanted: &str) -> Vec<Pattern> {
    LITTER.into_iter().flat_map(Pattern::new).filter(|kind| !kind.matches(wanted)).collect()
}

/// The walk of `glob` would go round a loop of links, and pass over a name that is not UTF-8.
fn collect(
    folder: &Path,
    relative: &Path,
    depth: usize,
    files: &mut Vec<PathBuf>,
) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        let relative = relative.join(entry.file_name());
        if kind.is_file() || path.is_file() || (kind.is_symlink() && !path.exists()) {
            files.push(relative);
        } else if depth > 1 && path.is_dir() && !(kind.is_symlink() && leads_back(&path)?) {
            collect(&path, &relative, depth - 1, files)?;
        }
    }
    Ok(())
}

/// Only a link needs `canonicalize`, which fails on some Windows drives.
fn leads_back(link: &Path) -> io::Result<bool> {
    let target = link.canonicalize()?;
    Ok(link
        .ancestors()
        .skip(1)
        .flat_map(Path::canonicalize)
        .any(|outer| outer.starts_with(&target)))
}
