// Walks a folder. The `ftest` crate compiles this text too.
//
// `glob`'s own walk would go round a loop of links, and pass over a name that is not UTF-8 without a word.

use std::io;
use std::path::{Path, PathBuf};

/// The files in `folder`, and in those below it that `enters` allows. What cannot be read is an error.
pub fn files_in(folder: &Path, enters: &dyn Fn(&Path) -> bool) -> Vec<io::Result<PathBuf>> {
    let mut files = Vec::new();
    // Each folder comes with the real paths of those that it was reached through.
    let mut folders = vec![(folder.to_owned(), Vec::<PathBuf>::new())];
    while let Some((folder, above)) = folders.pop() {
        let mut read = || {
            let real = folder.canonicalize()?;
            if above.iter().any(|outer| outer.starts_with(&real)) {
                return Ok(());
            }
            for entry in folder.read_dir()? {
                let entry = entry?;
                let path = entry.path();
                if entry.file_type()?.is_file() || path.is_file() {
                    files.push(Ok(path));
                } else if path.is_dir() && enters(&path) {
                    folders.push((path, [&above[..], std::slice::from_ref(&real)].concat()));
                }
            }
            Ok(())
        };
        if let Err(error) = read() {
            files.push(Err(error));
        }
    }
    files
}
