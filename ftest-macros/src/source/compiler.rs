//! What the compiler's command line says about the crate.

use std::path::Path;
use std::sync::LazyLock;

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
pub fn values_of(option: &str) -> impl Iterator<Item = &'static str> {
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

pub fn crate_root() -> Option<&'static Path> {
    ARGUMENTS.iter().find(|argument| argument.ends_with(".rs")).map(Path::new)
}
