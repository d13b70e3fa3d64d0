//! The files that match a pattern.

use ftest_files::{search, spell, split};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The files that match `pattern`, sorted. It needs the cargo feature `files`.
///
/// A relative pattern starts at the package's folder. `*`, `?`, `[a-z]` and `[!a-z]` match within a name, and
/// `**` matches any number of folders. They pass over litter such as `.DS_Store` and `.gitkeep`.
/// Under [`macro@crate::ftest`], a `for` over this function with
/// a literal pattern gives a test for each file.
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
    let root = root(None);
    let (base, _) = split(&root, pattern);
    let paths: Vec<_> = matching(&root, pattern).iter().map(|path| base.join(path)).collect();
    for path in &paths {
        assert_is_no_broken_link(path);
    }
    paths
}

/// Otherwise a test that never opens its file would pass.
#[track_caller]
pub(crate) fn assert_is_no_broken_link(path: &Path) {
    assert!(!path.is_symlink() || path.exists(), "{} is a broken link", path.display());
}

/// A closure would hide the caller's place from the panic.
#[track_caller]
fn matching(root: &Path, pattern: &str) -> Vec<PathBuf> {
    match search(root, pattern) {
        Ok(paths) => paths,
        Err(problem) => panic!("{problem}"),
    }
}

/// A debugger may start the tests without cargo's variables.
fn root(built_in: Option<&str>) -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR")
        .map_or_else(|| built_in.unwrap_or(".").into(), PathBuf::from)
}

/// The files of a split loop, each with its row. If `only` is given, other rows may be left out.
#[track_caller]
pub(crate) fn rows(
    built_in: Option<&str>,
    pattern: &str,
    known: &str,
    only: Option<usize>,
) -> Vec<(usize, PathBuf)> {
    let root = root(built_in);
    let (base, _) = split(&root, pattern);
    // Thousands of tests must not each read all the folders. If a file is gone they are read, so that
    // its test fails when all are. A name that is not UTF-8 needs them too.
    if let Some(row) = only
        && let Some(name) = known.split('\0').nth(row).filter(|name| !name.contains('\u{fffd}'))
        && base.join(name).is_file()
    {
        return vec![(row, base.join(name))];
    }
    let mut rows: HashMap<&str, Vec<usize>> = HashMap::new();
    let added = known.split('\0').count();
    known
        .rsplit('\0')
        .zip((0..added).rev())
        .for_each(|(name, row)| rows.entry(name).or_default().push(row));
    let paths = matching(&root, pattern);
    let mut row =
        |path: &PathBuf| rows.get_mut(spell(path).as_str()).and_then(Vec::pop).unwrap_or(added);
    paths.iter().map(|path| (row(path), base.join(path))).collect()
}
