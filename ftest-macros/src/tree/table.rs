//! The rows of a loop that gives a test for each.

use super::Id;
use crate::syntax::List;
use proc_macro2::Span;

pub enum Table {
    List {
        rows: List,
        /// The id of the first row. The others follow in order.
        first_id: Id,
        /// The loop itself, or the `let` or `const` that it goes through.
        written_in: Id,
    },
    Range {
        at: Span,
        first: i128,
        count: usize,
    },
    #[cfg_attr(not(feature = "files"), expect(dead_code))]
    Files {
        at: Span,
        /// The pattern, and then its exceptions.
        patterns: Vec<String>,
        /// The variables that say where they start.
        variables: Vec<String>,
        /// These lie below the pattern's fixed part. One more row stands for files that are added later.
        paths: Vec<String>,
    },
}

impl Table {
    pub fn len(&self) -> usize {
        match self {
            Self::List { rows, .. } => rows.parts.len(),
            Self::Range { count, .. } => *count,
            Self::Files { paths, .. } => paths.len() + 1,
        }
    }
}
