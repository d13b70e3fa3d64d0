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

/// The values that some variables had while the tests were built, as `NAME=value` with a NUL after
/// each. A debugger or another build system may start the tests without them.
#[derive(Clone, Copy, Default)]
pub struct AtBuild<'b>(pub &'b str);

impl AtBuild<'_> {
    /// The text for the package's folder, and for each `${NAME}` in `code`.
    #[must_use]
    pub fn record(code: &str) -> String {
        let named = code.match_indices("${").map(|(at, _)| split_variable(&code[at..]).0);
        let entry = |name| Some(format!("{name}={}\0", env::var(name).ok()?));
        named.chain([PACKAGE_FOLDER]).filter_map(entry).collect()
    }

    /// The variable's value now, or else at the build.
    fn folder(self, name: &str) -> Option<PathBuf> {
        let at_build =
            self.0.split('\0').find_map(|entry| entry.strip_prefix(name)?.strip_prefix('='));
        // The package may have been moved since it was built.
        let at_build =
            at_build.filter(|folder| name != PACKAGE_FOLDER || Path::new(folder).is_dir());
        let mut values = env::var_os(name).into_iter().chain(at_build.map(Into::into));
        values.find(|value| !value.is_empty()).map(PathBuf::from)
    }

    /// The package's folder, or else the working one.
    #[must_use]
    pub fn root(self) -> PathBuf {
        self.folder(PACKAGE_FOLDER).or_else(|| env::current_dir().ok()).unwrap_or(".".into())
    }
}

/// The pattern's fixed part, and the sorted files and broken links below it that the pattern matches
/// and no exception does.
///
/// # Errors
///
/// If a pattern is not valid or lacks its variable, if a folder cannot be read, or if no file is left.
pub fn search(
    at_build: AtBuild,
    text: &str,
    exceptions: &[&str],
) -> Result<(PathBuf, Vec<PathBuf>), Problem> {
    let root = &at_build.root();
    let pattern = Pattern::new(root, text, at_build)?;
    let Pattern { start, base, .. } = &pattern;
    // An absolute pattern starts at its fixed part.
    let top = if base.starts_with(start) { start } else { base };
    let mut left_out = Vec::new();
    for &exception in exceptions {
        let exception =
            if exception.ends_with(is_separator) { &format!("{exception}**") } else { exception };
        left_out.push(Pattern::new(root, exception, at_build)?);
        if exception.starts_with("**") && top != root {
            left_out.push(Pattern::new(top, exception, at_build)?);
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
