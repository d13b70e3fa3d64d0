//! One pattern: where it starts, and what it matches there.

use crate::{AtBuild, PACKAGE_FOLDER, Problem, VARIABLE_FIRST, spell};
use glob::MatchOptions;
use std::path::{Component, Path, PathBuf, is_separator};

const WILDCARDS: [char; 3] = ['*', '?', '['];

pub struct Pattern {
    /// The folder that its variable names, or else the package's.
    pub start: PathBuf,
    /// The folder that its fixed part names.
    pub base: PathBuf,
    /// This matches the paths below that.
    pub rest: glob::Pattern,
}

/// The variable that says where a pattern starts, and the part of the pattern after that.
pub fn split_variable(pattern: &str) -> (&str, &str) {
    let named = pattern.strip_prefix("${").and_then(|rest| rest.split_once('}'));
    named.map_or((PACKAGE_FOLDER, pattern), |(name, path)| {
        (name, path.trim_start_matches(is_separator))
    })
}

impl Pattern {
    /// # Errors
    ///
    /// If the pattern is not valid, or if its variable is not set.
    pub fn new(root: &Path, pattern: &str, at_build: AtBuild) -> Result<Self, Problem> {
        let invalid = |why: &str| Problem::Invalid(format!("`{pattern}` is not a pattern: {why}"));
        let (variable, path) = split_variable(pattern);
        if pattern.ends_with(is_separator) {
            return Err(invalid(&format!(
                "only files match, so write `{pattern}*`, or name one file that each folder has"
            )));
        }
        let parts: Vec<_> = Path::new(path).components().collect();
        let is_wild = |part: &Component| matches!(part, Component::Normal(name) if name.to_string_lossy().contains(WILDCARDS));
        let fixed = parts.iter().position(is_wild).unwrap_or(parts.len().saturating_sub(1));
        let (folder, rest) = parts.split_at(fixed);
        let rest = glob::Pattern::new(&with_bangs(&spell(&PathBuf::from_iter(rest))))
            .map_err(|error| invalid(error.msg))?;
        let start = match at_build.folder(variable) {
            _ if variable == PACKAGE_FOLDER => root.to_owned(),
            Some(value) => root.join(value),
            None if variable.contains([':', '-']) => {
                return Err(Problem::Absent(format!(
                    "`{pattern}` cannot have a default: {VARIABLE_FIRST}"
                )));
            }
            None => {
                return Err(Problem::Absent(format!(
                    "`{pattern}` starts at the folder in {variable}, which is not set"
                )));
            }
        };
        // Collecting the parts gives the system's separator throughout.
        let base = start.join(PathBuf::from_iter(folder)).components().collect();
        Ok(Self { start, base, rest })
    }

    #[must_use]
    pub fn matches(&self, path: &Path) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        path.strip_prefix(&self.base)
            .is_ok_and(|rest| self.rest.matches_with(&spell(rest), options))
    }

    /// Whether, as an exception, it leaves out all that is in the folder.
    pub(crate) fn covers(&self, folder: &Path) -> bool {
        let rest = self.rest.as_str();
        if rest.ends_with("**") || rest.ends_with("**/*") {
            return self.matches(&folder.join("*"));
        }
        // Any other wildcard in the last part matches only files.
        let ends_with_name = !rest.is_empty() && rest.rfind(WILDCARDS) <= rest.rfind('/');
        ends_with_name && folder.ancestors().any(|outer| self.matches(outer))
    }
}

/// A shell negates a set with `^` too, and `glob` only with `!`.
fn with_bangs(text: &str) -> String {
    let mut pattern = String::new();
    // A `[` inside a set comes after an unfinished pattern.
    let is_finished = |before: &str| glob::Pattern::new(before).is_ok();
    for sign in text.chars() {
        let negates = sign == '^' && pattern.strip_suffix('[').is_some_and(is_finished);
        pattern.push(if negates { '!' } else { sign });
    }
    pattern
}
