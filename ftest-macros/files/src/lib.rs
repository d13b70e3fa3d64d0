//! Finds the files that match a pattern. The attribute and the running tests must find the same
//! ones, and a macro's crate can export no function, so both use this one.

mod pattern;
mod walk;

pub use pattern::{Pattern, split_variable};

use std::env;
use std::path::{Path, PathBuf};

const PACKAGE_FOLDER: &str = "CARGO_MANIFEST_DIR";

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
    let exceptions = exceptions.iter().map(|exception| Pattern::new(root, exception));
    let exceptions = exceptions.collect::<Result<Vec<_>, _>>()?;
    let (base, rest) = (&pattern.base, pattern.rest.as_str());
    let depth = if rest.contains("**") { usize::MAX } else { rest.split('/').count() };
    let mut found = Vec::new();
    if base.is_dir() {
        walk::collect(base, Path::new(""), depth, &mut found).map_err(|error| {
            Problem::Absent(format!("cannot read all the folders for `{text}`: {error}"))
        })?;
    }
    let litter = litter_but_for(rest.rsplit('/').next().unwrap_or_default());
    found.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        pattern.matches(&base.join(path)) && !litter.iter().any(|kind| kind.matches(&name))
    });
    let has_matches = !found.is_empty();
    found.retain(|path| {
        let path = base.join(path);
        !exceptions.iter().any(|exception| exception.matches(&path))
    });
    if !found.is_empty() {
        found.sort();
        return Ok((pattern.base, found));
    }
    let hint = match split_variable(text) {
        _ if has_matches => "all that would are exceptions".into(),
        (_, path) if path.contains('{') => {
            "a pattern has no `{a,b}`, so write a loop for each choice".into()
        }
        (variable, _) => format!("{variable} can name another folder"),
    };
    Err(Problem::Absent(format!("no file matches `{text}` in {}: {hint}", pattern.start.display())))
}

/// The path with `/` between its parts, on every system.
#[must_use]
pub fn spell(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// A pattern may ask for litter, as `.gitkeep` and `*~` do.
fn litter_but_for(wanted: &str) -> Vec<glob::Pattern> {
    LITTER.into_iter().flat_map(glob::Pattern::new).filter(|kind| !kind.matches(wanted)).collect()
}
