//! The files that match a pattern.

use crate::progress;
use crate::scope::Rows;
use crate::selection::Selection;
use ftest_files::{AtBuild, Pattern, Problem, search, spell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The files that match `pattern`, sorted. It needs the cargo feature `files`.
///
/// A relative pattern starts at the package's folder, and `${NAME}/` at the folder in that variable.
/// `*`, `?`, `[a-z]` and `[!a-z]` match within a name, and `**` matches any number of folders. They
/// pass over litter such as `.DS_Store` and `.gitkeep`. Under [`macro@crate::ftest`], a `for` over
/// this function with a literal pattern gives a test for each file. See [the manual](crate::manual::rows).
///
/// ```
/// for path in ftest::files("src/*.rs") {
///     assert!(path.is_file());
/// }
/// ```
///
/// # Panics
///
/// If no file matches, if a broken link matches, or if a folder cannot be read.
#[must_use]
#[track_caller]
pub fn files(pattern: &str) -> Vec<PathBuf> {
    files_except(pattern, &[])
}

/// The [`files`] that match `pattern` and none of the `exceptions`, which are patterns too. A `for`
/// over it gives a test for each file if all are literals.
///
/// An exception that ends with a folder's name, or with `/`, leaves out all in that folder. One that
/// starts with `**` matches below the package, and below the folder where `pattern` starts.
///
/// ```
/// let paths = ftest::files_except("examples/data/*.in", &["**/sharp*"]);
/// assert_eq!(paths, ftest::files("examples/data/hello.in"));
/// ```
///
/// # Panics
///
/// As [`files`] does, and if every file is left out.
#[must_use]
#[track_caller]
pub fn files_except(pattern: &str, exceptions: &[&str]) -> Vec<PathBuf> {
    let at_build = progress::update(|progress| progress.listing.at_build()).unwrap_or_default();
    let (base, paths) = or_panic(search(AtBuild(at_build), pattern, exceptions));
    let paths: Vec<_> = paths.iter().map(|path| base.join(path)).collect();
    for path in &paths {
        assert_is_no_broken_link(path);
    }
    paths
}

/// Otherwise a test that never opens its file would pass.
#[track_caller]
fn assert_is_no_broken_link(path: &Path) {
    assert!(!path.is_symlink() || path.exists(), "{} is a broken link", path.display());
}

/// A closure would hide the caller's place from the panic.
#[track_caller]
fn or_panic<T>(outcome: Result<T, Problem>) -> T {
    match outcome {
        Ok(value) => value,
        Err(Problem::Invalid(message) | Problem::Absent(message)) => panic!("{message}"),
    }
}

impl Rows {
    /// The files that this test's loop goes through. `known` has those that were there at the build,
    /// in the order of their rows, and the last row is for all others.
    #[track_caller]
    pub fn files(
        &mut self,
        at_build: &str,
        pattern: &str,
        exceptions: &[&str],
        known: &[&str],
    ) -> Vec<PathBuf> {
        let at_build = AtBuild(at_build);
        let (root, own) = (at_build.root(), self.own_row());
        let base = or_panic(Pattern::new(&root, pattern, at_build)).base;
        // Thousands of tests must not each read all the folders. If a file is gone they are read, so
        // that its test fails when all are. A name that is not UTF-8 needs them too.
        let rows = if let Some(row) = own.filter(|_| self.depth == 0)
            && let Some(name) = known.get(row).filter(|name| !name.contains('\u{fffd}'))
            && let path = base.join(PathBuf::from_iter(name.split('/')))
            && path.is_file()
        {
            vec![(row, path)]
        } else {
            let (_, paths) = or_panic(search(at_build, pattern, exceptions));
            let mut rows: HashMap<&str, Vec<usize>> = HashMap::new();
            for (row, name) in known.iter().enumerate().rev() {
                rows.entry(name).or_default().push(row);
            }
            let mut row = |path| rows.get_mut(spell(path).as_str()).and_then(Vec::pop);
            paths.iter().map(|path| (row(path).unwrap_or(known.len()), base.join(path))).collect()
        };
        let mut own_files = 0;
        for (row, path) in &rows {
            if own == Some(*row) || !matches!(self.scope.selection, Selection::One(_)) {
                assert_is_no_broken_link(path);
                own_files += 1;
            }
            let shown = path.strip_prefix(&root).unwrap_or(path);
            self.files.push_back((*row, shown.into()));
        }
        if own.is_some() {
            progress::update(|progress| {
                progress.own_files = Some(progress.own_files.unwrap_or(1).saturating_mul(own_files))
            });
        }
        rows.into_iter().map(|(_, path)| path).collect()
    }
}
