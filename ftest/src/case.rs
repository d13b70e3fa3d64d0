//! What a test knows about its own case.

use std::fmt;

// The attribute writes one string for a whole function, which is much cheaper to compile than a
// value for each test. Its sections are the function's name, the tests, and the statements inside
// cases. A test's record is a name, then a quote for the call and one for each row. A statement's
// is a number and a quote.
const SECTION_END: char = '\u{1d}';
const RECORD_END: char = '\u{1e}';
const FIELD_END: char = '\u{1f}';

/// The case that a test runs; see [`current_case`](crate::current_case).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Case {
    function: &'static str,
    name: &'static str,
    pub(crate) call: Quote,
    rows: &'static str,
}

/// A piece of the user's source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Quote {
    pub file: &'static str,
    pub line: u32,
    pub column: u32,
    pub text: &'static str,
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
        self.call.file
    }

    /// The line on which the call starts, counted from 1.
    #[must_use]
    pub fn line(&self) -> u32 {
        self.call.line
    }

    pub(crate) fn look_up(listing: &'static str, index: usize) -> Option<Self> {
        let mut sections = listing.split(SECTION_END);
        let function = sections.next()?;
        let mut record = sections.next()?.split(RECORD_END).nth(index)?;
        Some(Self {
            function,
            name: take_field(&mut record)?,
            call: take_quote(&mut record)?,
            rows: record,
        })
    }

    /// The rows of the loops around the call, outermost first.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Quote> {
        let mut rest = self.rows;
        std::iter::from_fn(move || take_quote(&mut rest))
    }
}

impl Quote {
    /// The statement with this number, inside some case.
    pub fn of_step(listing: &'static str, step: usize) -> Option<Self> {
        let number = format!("{step}{FIELD_END}");
        let mut records = listing.split(SECTION_END).nth(2)?.split(RECORD_END);
        take_quote(&mut records.find_map(|record| record.strip_prefix(&number))?)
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

fn take_field(record: &mut &'static str) -> Option<&'static str> {
    let (field, rest) = record.split_once(FIELD_END)?;
    *record = rest;
    Some(field)
}

fn take_quote(record: &mut &'static str) -> Option<Quote> {
    Some(Quote {
        file: take_field(record)?,
        line: take_field(record)?.parse().ok()?,
        column: take_field(record)?.parse().ok()?,
        text: take_field(record)?,
    })
}
