//! One pattern: where it starts, and what it matches there.

use crate::{PACKAGE_FOLDER, Problem, spell};
use glob::MatchOptions;
use std::path::{Component, Path, PathBuf, is_separator};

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
    pub fn new(root: &Path, pattern: &str) -> Result<Self, Problem> {
        let invalid = |why: &str| Problem::Invalid(format!("`{pattern}` is not a pattern: {why}"));
        let (variable, path) = split_variable(pattern);
        if pattern.ends_with(is_separator) {
            return Err(invalid(&format!(
                "only files match, so write `{pattern}*`, or name one file that each folder has"
            )));
        }
        let parts: Vec<_> = Path::new(path).components().collect();
        let is_fixed = |part: &&Component| match part {
            Component::Normal(name) => !name.to_string_lossy().contains(['*', '?', '[']),
            _ => true,
        };
        let fixed = parts.iter().take_while(is_fixed).count().min(parts.len().saturating_sub(1));
        let (folder, rest) = parts.split_at(fixed);
        let rest = glob::Pattern::new(&with_bangs(&spell(&PathBuf::from_iter(rest))))
            .map_err(|error| invalid(error.msg))?;
        let start = match std::env::var_os(variable).filter(|value| !value.is_empty()) {
            _ if variable == PACKAGE_FOLDER => root.to_owned(),
            Some(value) => root.join(value),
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
}

/// A shell negates a set with `^` too, and `glob` only with `!`. A set's first member may be `]`.
fn with_bangs(mut rest: &str) -> String {
    let mut pattern = String::new();
    while let Some((before, set)) = rest.split_once('[') {
        let (bang, members) = set.strip_prefix(['^', '!']).map_or(("", set), |rest| ("!", rest));
        let end = members.match_indices(']').find(|(at, _)| *at > 0);
        let own;
        (own, rest) = members.split_at(end.map_or(members.len(), |(at, _)| at));
        pattern += &[before, "[", bang, own].concat();
    }
    pattern + rest
}
