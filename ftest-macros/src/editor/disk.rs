//! Finds the files of the package that may hold a function. It is for editors whose spans have no
//! text, and runs on every keystroke: it only reads, and passes over whatever it cannot read.

use super::node::{Lexed, Node};
use super::package::{Package, Target};
use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

/// Stands for the name of a function that a macro defines as `fn $name`.
pub const METAVARIABLE: &str = "$";

const WALK_HOLDS_FOR: Duration = Duration::from_secs(1);

pub struct Candidate {
    pub file: Arc<Lexed>,
    pub target: Target,
}

/// The editor keeps the macro loaded between expansions.
static CACHE: LazyLock<Mutex<Cache>> = LazyLock::new(Mutex::default);

#[derive(Default)]
struct Cache {
    files: HashMap<PathBuf, File>,
    last_walk: Option<Walk>,
}

#[derive(Default)]
struct File {
    stamp: Option<(SystemTime, u64)>,
    /// The words after `fn`.
    function_names: HashSet<String>,
    lexed: Option<Arc<Lexed>>,
}

/// While a function is being typed in, only the files that held it are looked at again.
struct Walk {
    /// The package's folder, and the function's name.
    subject: (PathBuf, String),
    at: Instant,
    found: Vec<PathBuf>,
}

pub fn candidates(package: &Package, name: &str) -> Vec<Candidate> {
    let Cache { files, last_walk } = &mut *CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    let mut may_hold = |path: &PathBuf| files.entry(path.clone()).or_default().may_hold(path, name);
    let subject = (package.root.clone(), name.to_owned());
    last_walk.take_if(|walk| {
        walk.subject != subject
            || walk.at.elapsed() > WALK_HOLDS_FOR
            || walk.found.is_empty()
            || !walk.found.iter().all(&mut may_hold)
    });
    let walk = last_walk.get_or_insert_with(|| {
        let found = package.source_files().into_iter().filter(may_hold).collect();
        Walk { subject, at: Instant::now(), found }
    });
    let candidate = |path: &PathBuf| {
        Some(Candidate { file: files[path].lexed.clone()?, target: package.target(path) })
    };
    walk.found.iter().filter_map(candidate).collect()
}

impl File {
    /// Brings it up to date, and lexes it if it may hold the function.
    fn may_hold(&mut self, path: &Path, name: &str) -> bool {
        // The text is as the compiler and the editor see it, or empty if it cannot be read as UTF-8.
        let read = || fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n");
        let stamp = fs::metadata(path).and_then(|file| Ok((file.modified()?, file.len()))).ok();
        if stamp.is_none() || stamp != self.stamp {
            *self = Self { stamp, function_names: function_names(&read()), lexed: None };
        }
        let may_hold =
            self.function_names.contains(name) || self.function_names.contains(METAVARIABLE);
        if may_hold && self.lexed.is_none() {
            let text = read();
            self.lexed = Node::lex(&text).map(|nodes| Arc::new(Lexed { text, nodes }));
        }
        may_hold
    }
}

fn function_names(text: &str) -> HashSet<String> {
    let mut names = HashSet::new();
    let uses_ftest = text.contains("ftest");
    for (at, keyword) in text.match_indices("fn") {
        let rest = text[at + keyword.len()..].trim_start();
        let end =
            rest.find(|c| c != '#' && !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len());
        let is_metavariable = uses_ftest && rest.starts_with(METAVARIABLE);
        names.insert(if is_metavariable { METAVARIABLE } else { &rest[..end] }.to_owned());
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Scratch(Package);

    impl Scratch {
        fn new(name: &str) -> Self {
            let root =
                std::env::temp_dir().join(format!("ftest-disk-{}-{name}", std::process::id()));
            Self(Package { root, name: "package".into(), crate_name: "it_works".into() })
        }

        fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
            let path = self.0.root.join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, contents).unwrap();
        }

        fn found(&self) -> Vec<(String, Target)> {
            let mut found: Vec<_> = candidates(&self.0, "a_fn_b")
                .iter()
                .map(|found| (found.file.text.clone(), found.target))
                .collect();
            found.sort();
            found
        }
    }

    impl Drop for Scratch {
        fn drop(&mut self) {
            fs::remove_dir_all(&self.0.root).unwrap();
        }
    }

    #[test]
    fn reads_the_sources_of_this_package_only() {
        let package = Scratch::new("sources");
        package.write("src/target/mod.rs", "\u{feff}fn a_fn_b() {\r\n}");
        package.write("tests/it-works.rs", "fn\ta_fn_b() {}");
        package.write("src/other.rs", "fn a_fn_bc() {}");
        package.write("src/latin1.rs", b"fn a_fn_b() {} // \xe9");
        package.write("member/Cargo.toml", "");
        package.write("out/CACHEDIR.TAG", "");
        for skipped in [
            "target/a.rs",
            ".git/a.rs",
            "member/a.rs",
            "out/a.rs",
            "node_modules/a.rs",
            "a.txt",
            "folder.rs/a.txt",
        ] {
            package.write(skipped, "fn a_fn_b() {}");
        }
        let expected = [
            ("fn\ta_fn_b() {}".into(), Target::Fits),
            ("\u{feff}fn a_fn_b() {\n}".into(), Target::Unknown),
        ];
        assert_eq!(package.found(), expected);
    }

    #[test]
    fn sees_a_save_and_a_removal() {
        let package = Scratch::new("saves");
        for text in ["fn a_fn_b() {}", "fn a_fn_b() { f(1) }"] {
            package.write("src/lib.rs", text);
            assert_eq!(package.found(), [(text.into(), Target::Unknown)]);
        }
        fs::remove_file(package.0.root.join("src/lib.rs")).unwrap();
        assert_eq!(package.found(), []);
    }

    #[test]
    fn follows_a_function_to_another_file_at_once() {
        let package = Scratch::new("moves");
        package.write("src/lib.rs", "fn a_fn_b() {}");
        assert_eq!(package.found().len(), 1);
        package.write("src/lib.rs", "");
        package.write("tests/it_works.rs", "fn a_fn_b() {}");
        assert_eq!(package.found(), [("fn a_fn_b() {}".into(), Target::Fits)]);
    }

    #[cfg(unix)]
    #[test]
    fn survives_looping_and_broken_links() {
        let package = Scratch::new("links");
        package.write("src/lib.rs", "fn a_fn_b() {}");
        for (target, link) in
            [("..", "src/up"), ("self.rs", "src/self.rs"), ("nowhere", "src/broken.rs")]
        {
            std::os::unix::fs::symlink(target, package.0.root.join(link)).unwrap();
        }
        assert_eq!(package.found().len(), 1);
    }
}
