//! What the compiler's command line says about the crate, and the lints that the crate forbids.

use proc_macro2::Span;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

/// An argument that starts with `@` names a file of more arguments.
static ARGUMENTS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut arguments = Vec::new();
    for argument in std::env::args_os() {
        let argument = argument.to_string_lossy();
        let file = argument.strip_prefix('@').and_then(|file| std::fs::read_to_string(file).ok());
        arguments.extend(file.as_deref().unwrap_or(&argument).lines().map(String::from));
    }
    arguments
});

/// The values that an option has, written as `--option value` or `--option=value`.
fn values_of(option: &str) -> impl Iterator<Item = &'static str> {
    ARGUMENTS.iter().enumerate().filter_map(move |(at, argument)| {
        match argument.strip_prefix(option)? {
            "" => ARGUMENTS.get(at + 1).map(String::as_str),
            value => Some(value.trim_start_matches('=')),
        }
    })
}

/// The name that the compiler was given the `ftest` crate under. A procedural macro has no `$crate`.
pub fn runtime_name() -> Option<&'static str> {
    static NAME: LazyLock<Option<&str>> = LazyLock::new(|| {
        // The full form is `options:name=path`, and only the name is required.
        let names = values_of("--extern").filter_map(|value| {
            let (name, library) = value.split_once('=').unwrap_or((value, ""));
            let name = name.rsplit(':').next()?;
            let is_ours = match Path::new(library).file_stem() {
                Some(stem) => stem.to_str()?.split('-').next() == Some("libftest"),
                None => name == "ftest",
            };
            (is_ours && name.chars().all(unicode_ident::is_xid_continue)).then_some(name)
        });
        // Another crate may have the same file name.
        names.min_by_key(|name| *name != "ftest")
    });
    *NAME
}

/// Whether the lint levels that go with a warning would be an error in the code at `span`.
pub fn forbids_warnings(span: Span) -> bool {
    static BY_FILE: Mutex<BTreeMap<PathBuf, bool>> = Mutex::new(BTreeMap::new());
    let file = proc_macro::is_available().then(|| span.unwrap().local_file()).flatten();
    let mut by_file = BY_FILE.lock().unwrap_or_else(PoisonError::into_inner);
    *by_file.entry(file.unwrap_or_default()).or_insert_with_key(|file| {
        let mut lists: Vec<_> = values_of("--forbid").chain(values_of("-F")).collect();
        let sources: String = enclosing_files(file).flat_map(std::fs::read_to_string).collect();
        lists.extend(sources.split("forbid(").skip(1).filter_map(|rest| rest.split(')').next()));
        let needed = ["warnings", "deprecated", "future", "unreachable"];
        lists.iter().any(|list| needed.iter().any(|lint| list.contains(lint)))
    })
}

/// The file itself, those where its parent modules usually are, and the crate's root.
fn enclosing_files(file: &Path) -> impl Iterator<Item = PathBuf> {
    let modules =
        file.ancestors().flat_map(|path| [path.with_extension("rs"), path.join("mod.rs")]);
    modules.chain(ARGUMENTS.iter().find(|argument| argument.ends_with(".rs")).map(PathBuf::from))
}
