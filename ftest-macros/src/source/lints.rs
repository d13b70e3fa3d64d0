//! The levels that the user has given to the lints that ftest's own code may draw.
//!
//! A macro cannot ask for those, so this reads the command line and the files in which the enclosing
//! modules usually are. A lint that it misses counts as unset, for which ftest writes no level, so
//! none can clash with a `forbid`.

use super::compiler::{crate_root, values_of};
use super::lex::code_tokens;
use crate::syntax::Function;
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
    /// No file in the usual places declares the module, as when it has a `#[path]`.
    is_incomplete: bool,
}

impl Lints {
    pub fn at(function: &Function) -> Self {
        static BY_FILE: Mutex<BTreeMap<PathBuf, Lints>> = Mutex::new(BTreeMap::new());
        let span = function.body.group.span();
        let file = proc_macro::is_available().then(|| span.unwrap().local_file()).flatten();
        let mut by_file = BY_FILE.lock().unwrap_or_else(PoisonError::into_inner);
        let mut lints = *by_file.entry(file.unwrap_or_default()).or_insert_with_key(|file| {
            let mut lints = Self::default();
            for option in ["-A", "--allow", "-D", "--deny", "-F", "--forbid"] {
                values_of(option).for_each(|lint| lints.note(option, &lint.replace('-', "_")));
            }
            let texts: Vec<_> = enclosing_files(file).flat_map(std::fs::read_to_string).collect();
            texts.iter().for_each(|text| lints.read(text));
            lints.is_incomplete = declaration(file)
                .is_some_and(|declaration| !texts.iter().any(|text| text.contains(&declaration)));
            lints
        });
        lints.read(&function.attribute_tokens.to_string());
        lints
    }

    /// Whether no attribute could keep one of ftest's warnings from being an error.
    pub fn forbid_warning(self) -> bool {
        self.warnings.max(self.deprecated) == Level::Forbidden
    }

    pub fn may_forbid_warning(self) -> bool {
        self.forbid_warning() || self.is_incomplete
    }

    /// It passes over the attributes on a `fn`, which do not reach other functions.
    fn read(&mut self, text: &str) {
        let (mut attribute, mut last, mut before_item) = ("", "", None);
        // A macro runs unoptimised, so most files are better not lexed.
        if ["deprecated", "deny", "forbid"].iter().any(|word| text.contains(word)) {
            for token in code_tokens(text) {
                match token {
                    "(" => attribute = last,
                    ")" => attribute = "",
                    "[" if last == "#" => before_item = before_item.or(Some(*self)),
                    "{" | ";" => before_item = None,
                    "fn" => *self = before_item.take().unwrap_or(*self),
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

/// The `mod name;` that brings the file in, unless it is the crate's root.
fn declaration(file: &Path) -> Option<String> {
    let module = if file.ends_with("mod.rs") { file.parent()? } else { file };
    (crate_root() != Some(file)).then_some(format!("mod {};", module.file_stem()?.display()))
}
