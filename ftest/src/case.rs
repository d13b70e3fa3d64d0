//! What a test knows about its own case.

use crate::listing::Statement;
use std::fmt;

/// The case that a test runs; see [`current_case`](crate::current_case).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Case {
    pub(crate) function: &'static str,
    pub(crate) name: &'static str,
    pub(crate) statement: Statement,
    /// The fields of the listing that describe its rows.
    pub(crate) rows: &'static str,
}

impl Case {
    /// The test's path below its function, such as `group::leaf`.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// A name for files: the function's name and the case's, joined by `.`, such as
    /// `parse.group.leaf`. It leaves out the function's module, and the row of a loop that is one test.
    #[must_use]
    pub fn id(&self) -> String {
        format!("{}.{}", self.function, self.name.replace("::", "."))
    }

    /// The file that holds the call, spelled as `file!()` spells it.
    #[must_use]
    pub fn file(&self) -> &'static str {
        self.statement.file
    }

    /// The line on which the call starts, counted from 1.
    #[must_use]
    pub fn line(&self) -> u32 {
        self.statement.line
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Case")
            .field("name", &self.name())
            .field("file", &self.file())
            .field("line", &self.line())
            .finish()
    }
}
