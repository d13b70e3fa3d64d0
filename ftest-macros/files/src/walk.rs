//! Lists the files below a folder.

use crate::{Pattern, Problem};
use std::io;
use std::path::{Path, PathBuf};

/// The walk of `glob` would go round a loop of links, and pass over a name that is not UTF-8.
pub fn collect(
    folder: &Path,
    relative: &Path,
    depth: usize,
    left_out: &[Pattern],
    files: &mut Vec<PathBuf>,
) -> Result<(), Problem> {
    if left_out.iter().any(|exception| exception.covers(folder)) {
        return Ok(());
    }
    let unreadable =
        |error| Problem::Absent(format!("cannot read the folder {}: {error}", folder.display()));
    for entry in folder.read_dir().map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let (path, kind) = (entry.path(), entry.file_type().map_err(unreadable)?);
        let relative = relative.join(entry.file_name());
        if kind.is_file() || path.is_file() || (kind.is_symlink() && !path.exists()) {
            files.push(relative);
        } else if depth > 1
            && path.is_dir()
            && !(kind.is_symlink() && leads_back(&path).map_err(unreadable)?)
        {
            collect(&path, &relative, depth - 1, left_out, files)?;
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
