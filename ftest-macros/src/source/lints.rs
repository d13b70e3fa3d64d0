//! The levels that the user has given to the lints that ftest's own code may draw.
//!
//! A macro cannot ask for those, so this reads the command line and the files in which the enclosing
//! modules usually are. A lint that it misses counts as unset, for which ftest writes no level, so
//! none can clash with a `forbid`.

use super::compiler::{crate_root, values_of};
use super::lex::code_tokens;
use proc_macro2::Span;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    #[default]
    Unset,
    /// The lint is allowed or denied, which a nearer attribute may change.
    Set,
    Forbidden,
}

#[derive(Clone, Copy, Default)]
pub struct Lints {
    pub warnings: Level,
    pub deprecated: Level,
    pub unreachable_code: Level,
}

impl Lints {
    pub fn at(span: Span) -> Self {
        static BY_FILE: Mutex<BTreeMap<PathBuf, Lints>> = Mutex::new(BTreeMap::new());
        let file = proc_macro::is_available().then(|| span.unwrap().local_file()).flatten();
        let mut by_file = BY_FILE.lock().unwrap_or_else(PoisonError::into_inner);
        *by_file.entry(file.unwrap_or_default()).or_insert_with_key(|file| {
            let mut lints = Self::default();
            for option in ["-A", "--allow", "-D", "--deny", "-F", "--forbid"] {
                values_of(option).for_each(|lint| lints.note(option, &lint.replace('-', "_")));
            }
            let texts = enclosing_files(file).flat_map(std::fs::read_to_string);
            texts.for_each(|text| lints.read(&text));
            lints
        })
    }

    fn read(&mut self, text: &str) {
        let (mut attribute, mut last) = ("", "");
        // A macro runs unoptimised, so most files are better not lexed.
        if ["deprecated", "deny", "forbid"].iter().any(|word| text.contains(word)) {
            for token in code_tokens(text) {
                match token {
                    "(" => attribute = last,
                    ")" => attribute = "",
                    lint => self.note(attribute, lint),
                }
                last = token;
            }
        }
    }

    fn note(&mut self, attribute: &str, lint: &str) {
        let level = match attribute.trim_start_matches('-') {
            "forbid" | "F" => Level::Forbidden,
            "allow" | "A" | "deny" | "D" => Level::Set,
            _ => return,
        };
        let strictest = match lint {
            "warnings" => &mut self.warnings,
            "deprecated" => &mut self.deprecated,
            "unreachable_code" | "unused" => &mut self.unreachable_code,
            _ => return,
        };
        *strictest = level.max(*strictest);
    }
}

fn enclosing_files(file: &Path) -> impl Iterator<Item = PathBuf> {
    let modules =
        file.ancestors().flat_map(|path| [path.with_extension("rs"), path.join("mod.rs")]);
    modules.chain(crate_root().map(PathBuf::from))
}
