//! Lists the files below a folder.

use std::io;
use std::path::{Path, PathBuf};

/// The walk of `glob` would go round a loop of links, and pass over a name that is not UTF-8.
pub fn collect(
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
