//! A function's statements, sorted into cases and shared code. `find` writes this tree, and the
//! later steps only read it.

mod block;
mod step;

use crate::options::Options;
use crate::syntax::{Attribute, Callee, Function, List, Part};
use crate::variables::{Footprint, Helper, VariableId, Variables};
use proc_macro2::{Ident, Span};

pub struct Tree<'a> {
    pub function: &'a Function,
    pub options: &'a Options,
    pub body: Block<'a>,
    pub style: Style,
    /// The callees that count as helpers.
    pub helpers: Vec<String>,
    pub variables: Variables,
    /// Every [`Id`] is below this.
    pub id_count: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// The cases are calls of helpers.
    Helpers,
    /// The function has no helper, and is cut where no variable crosses.
    NoHelper,
}

pub struct Block<'a> {
    /// The statements that the steps come from.
    pub list: &'a List,
    /// The id of the list's first statement. The others follow in order.
    pub first_id: Id,
    pub steps: Vec<Step<'a>>,
}

/// The number of a step or of a written row, which is unique in its function.
pub type Id = usize;

pub struct Step<'a> {
    pub id: Id,
    /// For a piece, this is its first statement.
    pub written: &'a Part,
    pub footprint: Footprint,
    pub role: Role,
    /// There is a block for each pair of the statement's braces. A piece has one, with its own
    /// statements.
    pub bodies: Vec<Block<'a>>,
    /// The statements of the closure that is written in an `ftest::run`, which are all one case.
    pub closure: Option<Block<'a>>,
    /// The attributes for the step's tests come from it and from the scopes round it, but not from
    /// the function.
    pub test_attributes: Vec<Attribute>,
    pub value_rule: ValueRule,
    pub what_follows: WhatFollows,
}

pub enum Role {
    // Shared code
    /// An item, or the closing `Ok(())`.
    ItemOrOk,
    /// A `let` that binds something, or an assignment.
    Input,
    /// The `let` of a table that only the next loop uses. It runs for that loop's cases alone.
    Table,
    /// Any other statement: set-up, tear-down or an assertion.
    Action,

    // Cases
    Call {
        callee: Callee,
        helper: Helper,
    },
    /// An assertion on a helper's value or, without helpers, any statement that holds a check.
    Check,
    /// `ftest::run`, and its name if that is a literal.
    Run(Option<String>),
    /// An `if`, `match` or loop that is not split.
    Unsplit,
    /// An unsplit statement whose jumps or assignments other cases need. It runs for them without
    /// its calls.
    PartlyShared,
    /// Statements that cannot be cut apart, and why.
    Piece(Vec<Tie>),

    /// A block or a split loop that holds cases.
    Scope(Box<Scope>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum ValueRule {
    /// The step is the function's tail expression.
    Returned,
    /// To drop a `#[must_use]` value here is an error.
    MustBeUsed,
    /// The user has chosen the level of `unused_must_use`, or the statement is no call.
    MayBeDropped,
}

/// What the code from some point to the end of the function means to the cases above it.
#[derive(Clone, Copy, PartialEq)]
pub enum WhatFollows {
    TearDown,
    /// Only other cases and their input are left, so an earlier case stops here.
    OtherCases,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tie {
    Variable(VariableId),
    Jump,
    Guard(VariableId),
    Write,
}

pub struct Scope {
    pub rows: Option<Table>,
    /// The footprint of what a loop goes through.
    pub head: Footprint,
    /// Variables from this one on are bound inside.
    pub first_variable: VariableId,
    /// How many of its first steps carry state out of it, and so run for every case. The others run
    /// only for the cases of the scope, or of the row.
    pub carried: usize,
}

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

impl Scope {
    pub fn row_count(&self) -> usize {
        self.rows.as_ref().map_or(1, Table::len)
    }
}

impl Tree<'_> {
    /// The name of the tests' module.
    pub fn module(&self) -> &Ident {
        self.options.module.as_ref().unwrap_or(&self.function.name)
    }

    /// Whether its number of tests depends on data, which may be absent.
    pub fn has_files(&self) -> bool {
        self.body.scopes().iter().any(|scope| matches!(scope.table(), Some(Table::Files { .. })))
    }

    /// The only case, if it holds several checks and is no row. Such a function gains nothing by a split.
    pub fn tied_case(&self) -> Option<&Step<'_>> {
        let is_row = || self.body.scopes().iter().any(|scope| scope.written.is_loop());
        let only = self.body.cases().next().filter(|_| self.body.tests() == 1)?;
        (only.checks() > 1 && !is_row()).then_some(only)
    }

    pub fn defines_helper(&self, step: &Step) -> bool {
        let is_helper = |&id: &VariableId| self.helpers.contains(&self.variables[id].name);
        step.is_shared() && step.footprint.binds.iter().any(is_helper)
    }
}
