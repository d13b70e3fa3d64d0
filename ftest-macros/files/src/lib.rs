//! Finds the files that match a pattern. The attribute and the running tests must find the same
//! ones, and a macro's crate can export no function, so both use this one.

mod pattern;
mod walk;

pub use pattern::{Pattern, split_variable};

use std::env;
use std::path::{MAIN_SEPARATOR, Path, PathBuf, is_separator};

const PACKAGE_FOLDER: &str = "CARGO_MANIFEST_DIR";
const VARIABLE_FIRST: &str = "a variable must come first, as `${NAME}/`";

/// What systems and editors leave in a folder.
const LITTER: [&str; 9] =
    [".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", "._*", ".#*", ".*.swp", "*~", "#*#"];

/// Why there are no files, in the words of a message.
pub enum Problem {
    Invalid(String),
    /// The data may be there later, or on another machine.
    Absent(String),
}

/// The package's folder. A debugger or another build system may start the tests without cargo's
/// variable, and they may have been moved since they were built.
#[must_use]
pub fn root(built_in: Option<&str>) -> PathBuf {
    let given = env::var_os(PACKAGE_FOLDER).filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let built_in = || built_in.map(PathBuf::from).filter(|folder| folder.is_dir());
    given.or_else(built_in).or_else(|| env::current_dir().ok()).unwrap_or(".".into())
}

/// The pattern's fixed part, and the sorted files and broken links below it that the pattern matches
/// and no exception does.
///
/// # Errors
///
/// If a pattern is not valid or lacks its variable, if a folder cannot be read, or if no file is left.
pub fn search(
    root: &Path,
    text: &str,
    exceptions: &[&str],
) -> Result<(PathBuf, Vec<PathBuf>), Problem> {
    let pattern = Pattern::new(root, text)?;
    let Pattern { start, base, .. } = &pattern;
    // An absolute pattern starts at its fixed part.
    let top = if base.starts_with(start) { start } else { base };
    let mut left_out = Vec::new();
    for &exception in exceptions {
        let exception =
            if exception.ends_with(is_separator) { &format!("{exception}**") } else { exception };
        left_out.push(Pattern::new(root, exception)?);
        if exception.starts_with("**") && top != root {
            left_out.push(Pattern::new(top, exception)?);
        }
    }
    let rest = pattern.rest.as_str();
    let depth = if rest.contains("**") { usize::MAX } else { rest.split('/').count() };
    let mut found = Vec::new();
    if base.is_dir() {
        walk::collect(base, Path::new(""), depth, &left_out, &mut found)?;
    }
    // A pattern may ask for litter, as `.gitkeep` and `*~` do.
    let wanted = rest.rsplit('/').next().unwrap_or_default();
    let mut litter = Vec::from_iter(LITTER.into_iter().flat_map(glob::Pattern::new));
    litter.retain(|kind| !kind.matches(wanted));
    found.retain(|path| {
        let path = base.join(path);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        pattern.matches(&path)
            && !litter.iter().any(|kind| kind.matches(&name))
            && !left_out.iter().any(|exception| exception.matches(&path))
    });
    if !found.is_empty() {
        found.sort();
        return Ok((pattern.base, found));
    }
    let (variable, path) = split_variable(text);
    let hint = if path.contains('$') {
        VARIABLE_FIRST
    } else if path.contains('{') {
        "a pattern has no `{a,b}`, so write a loop for each choice"
    } else if base.is_dir() && !exceptions.is_empty() {
        "if any would, they are exceptions"
    } else {
        &format!("{variable} can name another folder")
    };
    Err(Problem::Absent(format!("no file matches `{text}` in {}: {hint}", start.display())))
}

/// The path with `/` between its parts, on every system.
#[must_use]
pub fn spell(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}
