//! Reads the listing: the string in which the attribute tells a function's tests their names and
//! their source. One string is much cheaper to compile than a value for each test.
//!
//! This is the one statement of its layout. The attribute's tests use this file to read back what
//! they write. There are three sections of records, and a record has these fields:
//!
//! | Section | A record for | Fields |
//! |---|---|---|
//! | 0 | the function | its name, the usual file, the `ftest::run` to offer, its number of parameters, variables for `files` |
//! | 1 | each test | its name, its case's id, and for each of its rows an id and a text |
//! | 2 | each id | file, line, column, text, the ids of its inputs, advice |
//!
//! An empty file is the usual one, and a row's empty text is that of its id. Spaces part the ids in a
//! field. Advice is empty, or the name of an [`Advice`] in lower case and then its ids.

const SECTION_END: char = '\u{1d}';
const RECORD_END: char = '\u{1e}';
const FIELD_END: char = '\u{1f}';

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Listing(pub &'static str);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Test {
    pub function: &'static str,
    pub name: &'static str,
    pub case: Statement,
    /// The fields that describe its rows.
    rows: &'static str,
}

/// A statement or a row of the user's function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Statement {
    pub file: &'static str,
    pub line: u32,
    pub column: u32,
    pub text: &'static str,
    inputs: &'static str,
    advice: &'static str,
}

/// What the attribute saw in a statement that may explain its failure.
pub enum Advice {
    /// The statement is shared, but is a check.
    Check,
    /// The statement is shared, and shows no way to see what a case did.
    Independent,
    /// The case may build on the earlier one that has this id.
    Sequel(usize),
    /// The statement is input for the cases with the ids from `first` to `last`.
    Block { first: usize, last: usize },
}

impl Listing {
    pub fn test(self, number: usize) -> Option<Test> {
        let mut fields = self.records(1).nth(number)?.splitn(3, FIELD_END);
        Some(Test {
            function: self.header(0)?,
            name: fields.next()?,
            case: self.statement(fields.next()?.parse().ok()?)?,
            rows: fields.next()?,
        })
    }

    /// The name of the first test of the case that has this id.
    pub fn test_name(self, case: usize) -> Option<&'static str> {
        self.records(1).find_map(|record| {
            let mut fields = record.split(FIELD_END);
            fields.next().filter(|_| fields.next() == Some(&case.to_string()))
        })
    }

    pub fn statement(self, id: usize) -> Option<Statement> {
        let mut fields = self.records(2).nth(id)?.split(FIELD_END);
        Some(Statement {
            file: fields.next().filter(|file| !file.is_empty()).unwrap_or(self.header(1)?),
            line: fields.next()?.parse().ok()?,
            column: fields.next()?.parse().ok()?,
            text: fields.next()?,
            inputs: fields.next()?,
            advice: fields.next()?,
        })
    }

    /// The rows of the loops round a test's case, outermost first.
    pub fn rows(self, test: Test) -> impl Iterator<Item = Statement> {
        let mut fields = test.rows.split(FIELD_END);
        std::iter::from_fn(move || {
            let row = self.statement(fields.next()?.parse().ok()?)?;
            // A range's integer or a file is not written out, so it has its own text, at its loop.
            let own_text = fields.next().filter(|text| !text.is_empty());
            Some(Statement { text: own_text.unwrap_or(row.text), ..row })
        })
    }

    /// The statements that set the variables that `statement` names, in source order.
    pub fn inputs(self, statement: Statement) -> Vec<Statement> {
        let ids = statement.inputs.split(' ').flat_map(str::parse);
        let mut inputs: Vec<_> = ids.filter_map(|id| self.statement(id)).collect();
        inputs.sort_by_key(Statement::place);
        inputs
    }

    /// The call of `ftest::run` that fits the function, which may be `async` or return a `Result`.
    pub fn run_call(self) -> &'static str {
        self.header(2).unwrap_or_default()
    }

    pub fn has_parameters(self) -> bool {
        self.header(3) != Some("0")
    }

    /// The values that the variables for `ftest::files` had during the build.
    #[cfg(feature = "files")]
    pub fn at_build(self) -> &'static str {
        self.header(4).unwrap_or_default()
    }

    fn header(self, field: usize) -> Option<&'static str> {
        self.records(0).next()?.split(FIELD_END).nth(field)
    }

    fn records(self, section: usize) -> impl Iterator<Item = &'static str> {
        self.0.split(SECTION_END).nth(section).unwrap_or_default().split(RECORD_END)
    }
}

impl Statement {
    pub fn place(&self) -> (u32, u32) {
        (self.line, self.column)
    }

    pub fn advice(&self) -> Option<Advice> {
        Some(match self.advice.split(' ').collect::<Vec<_>>()[..] {
            ["check"] => Advice::Check,
            ["independent"] => Advice::Independent,
            ["sequel", earlier] => Advice::Sequel(earlier.parse().ok()?),
            ["block", first, last] => {
                Advice::Block { first: first.parse().ok()?, last: last.parse().ok()? }
            }
            _ => return None,
        })
    }
}
