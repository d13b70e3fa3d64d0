//! Finds the files of the package that may hold a function. It is for editors whose spans have no
//! text, and runs on every keystroke: it only reads, and passes over whatever it cannot read.

use super::node::Lexed;
use super::package::{Package, Target};
use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

/// Stands for the name of a function that a macro defines as `fn $name`.
pub const METAVARIABLE: &str = "$";

pub struct Candidate {
    pub file: Arc<Lexed>,
    pub target: Target,
}

struct Cached {
    stamp: (Option<SystemTime>, u64),
    /// The words after `fn`.
    function_names: HashSet<String>,
    lexed: Option<Arc<Lexed>>,
}

/// The editor keeps the macro loaded between expansions.
static CACHE: LazyLock<Mutex<HashMap<OsString, Cached>>> = LazyLock::new(Mutex::default);

/// The last walk over a package that found a function. While that function is being typed in,
/// only the files that held it are looked at again.
struct Walk {
    root: PathBuf,
    function: String,
    at: Instant,
    found: Vec<PathBuf>,
}

static LAST_WALK: Mutex<Option<Walk>> = Mutex::new(None);
const WALK_HOLDS_FOR: Duration = Duration::from_secs(1);

pub fn candidates(name: &str) -> Vec<Candidate> {
    Package::being_expanded().map(|package| in_package(&package, name)).unwrap_or_default()
}

fn in_package(package: &Package, name: &str) -> Vec<Candidate> {
    let mut last = LAST_WALK.lock().unwrap_or_else(PoisonError::into_inner);
    let holds = |walk: &&Walk| {
        walk.root == package.root && walk.function == name && walk.at.elapsed() < WALK_HOLDS_FOR
    };
    if let Some(walk) = last.as_ref().filter(holds) {
        let files =
            walk.found.iter().filter_map(|path| Some((path.clone(), fs::metadata(path).ok()?)));
        let (found, candidates) = search(package, files.collect(), name);
        if found.len() == walk.found.len() {
            return candidates;
        }
    }
    let (found, candidates) = search(package, package.source_files(), name);
    *last = (!found.is_empty()).then(|| Walk {
        root: package.root.clone(),
        function: name.into(),
        at: Instant::now(),
        found,
    });
    candidates
}

/// Those of `files` that may hold the function, and their contents.
fn search(
    package: &Package,
    files: Vec<(PathBuf, Metadata)>,
    name: &str,
) -> (Vec<PathBuf>, Vec<Candidate>) {
    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    let (mut found, mut candidates) = (Vec::new(), Vec::new());
    for (path, metadata) in files {
        let stamp = (metadata.modified().ok(), metadata.len());
        let fresh = || Cached { stamp, function_names: function_names(&read(&path)), lexed: None };
        let cached = cache.entry(path.as_os_str().to_owned()).or_insert_with(fresh);
        if cached.stamp != stamp {
            *cached = fresh();
        }
        if cached.function_names.contains(name) || cached.function_names.contains(METAVARIABLE) {
            cached.lexed = cached.lexed.take().or_else(|| Lexed::new(read(&path)).map(Arc::new));
            candidates.extend(
                cached.lexed.clone().map(|file| Candidate { file, target: package.target(&path) }),
            );
            found.push(path);
        }
    }
    (found, candidates)
}
/// The text as the compiler and the editor see it; empty if it is unreadable or not UTF-8.
fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n")
}

fn function_names(text: &str) -> HashSet<String> {
    let mut names = HashSet::new();
    let uses_ftest = text.contains("ftest");
    for (at, keyword) in text.match_indices("fn") {
        let Some(rest) =
            text[at + keyword.len()..].strip_prefix(char::is_whitespace).map(str::trim_start)
        else {
            continue;
        };
        let name = match rest.starts_with(METAVARIABLE) {
            true if uses_ftest => METAVARIABLE,
            _ => rest
                .split(|c| c != '#' && !unicode_ident::is_xid_continue(c))
                .next()
                .unwrap_or_default(),
        };
        names.insert(name.to_owned());
    }
    names
}

#[cfg(test)]
impl Candidate {
    pub fn from_text(text: &str) -> Self {
        Self { file: Arc::new(Lexed::new(text.into()).unwrap()), target: Target::Fits }
    }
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
            let mut found: Vec<_> = in_package(&self.0, "a_fn_b")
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
