//! A function in two views. Its [`Statement`]s are as they were written, and its [`Step`]s sort
//! those into shared code, cases and scopes. `find` writes both, and all later code only reads them.

mod block;
mod case;
mod statement;
mod step;
mod table;

pub use block::Block;
pub use case::{Case, Tie};
pub use statement::{Body, CaseKind, Role, SharedKind, Split, Statement, ValueRule};
pub use step::{Scope, Shared, Step};
pub use table::Table;

use crate::options::Options;
use crate::syntax::Function;
use crate::variables::{VariableId, Variables};
use proc_macro2::Ident;

pub struct Tree<'a> {
    pub function: &'a Function,
    pub options: &'a Options,
    pub code: Body<'a>,
    pub body: Block<'a>,
    pub style: Style,
    /// The callees that count as helpers.
    pub helpers: Vec<String>,
    pub variables: Variables,
    /// This has an entry for each step's id.
    pub what_follows: Vec<WhatFollows>,
    /// Every [`Id`] is below this.
    pub id_count: usize,
}

/// The number of a statement, a written row or a case of several statements, which is unique in its
/// function. A case of one statement has that statement's.
pub type Id = usize;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// The cases are calls of helpers.
    Helpers,
    /// The function is cut wherever nothing ties one side to the other.
    NoHelper,
}

/// What the code from a step to the end of the function means to the cases above it.
#[derive(Clone, Copy, PartialEq)]
pub enum WhatFollows {
    TearDown,
    /// Only other cases and their input are left, so an earlier case stops here.
    OtherCases,
}

impl Tree<'_> {
    /// The name of the tests' module.
    pub fn module(&self) -> &Ident {
        self.options.module.as_ref().unwrap_or(&self.function.name)
    }

    /// Whether its number of tests depends on data, which may be absent.
    pub fn has_files(&self) -> bool {
        self.body.scopes().iter().any(|scope| matches!(scope.rows(), Some(Table::Files { .. })))
    }

    /// The only case, if it holds several checks and is no row. Such a function gains nothing by a split.
    pub fn tied_case(&self) -> Option<&Case<'_>> {
        let [only] = self.body.cases()[..] else { return None };
        let is_row = self.body.scopes().iter().any(|scope| scope.rows().is_some());
        (!is_row && statement::checks(&only.statements) > 1).then_some(only)
    }

    pub fn defines_helper(&self, statement: &Statement) -> bool {
        let is_helper = |&id: &VariableId| self.helpers.contains(&self.variables[id].name);
        statement.is_shared() && statement.footprint.binds.iter().any(is_helper)
    }
}
