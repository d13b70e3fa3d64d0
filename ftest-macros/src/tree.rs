//! A function's statements, sorted into cases and shared code. `find` writes this tree, and the
//! later steps only read it.

use crate::syntax::{Attribute, Callee, List, Statement};
use crate::variables::{Access, Effect, Footprint, Helper, VariableId, VariableUse, Variables};
use proc_macro2::Span;

pub struct Tree<'a> {
    pub body: Block<'a>,
    pub style: Style,
    /// The callees that count as helpers.
    pub helpers: Vec<String>,
    pub variables: Variables,
    /// Every [`StepId`] is below this.
    pub id_count: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// The cases are calls of helpers.
    Helpers,
    /// The function has no helper, and is cut where no variable crosses.
    Pieces,
}

pub struct Block<'a> {
    /// The statements that the steps come from.
    pub list: &'a List,
    /// The id of the list's first statement. The others follow in order.
    pub first_id: StepId,
    pub steps: Vec<Step<'a>>,
}

/// The number of a step or of a written row, which is unique in its function.
pub type StepId = usize;

pub struct Step<'a> {
    pub id: StepId,
    /// For a piece, this is its first statement.
    pub statement: &'a Statement,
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
        first_id: StepId,
        /// The loop itself, or the `let` or `const` that it goes through.
        written_in: StepId,
    },
    Range {
        at: Span,
        first: i128,
        count: usize,
    },
    /// The paths below the pattern's fixed part. One more row stands for files that are added later.
    Files {
        at: Span,
        pattern: String,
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
    pub fn defines_helper(&self, step: &Step) -> bool {
        let is_helper = |&id: &VariableId| self.helpers.contains(&self.variables[id].name);
        step.is_shared() && step.footprint.binds.iter().any(is_helper)
    }
}

impl<'a> Step<'a> {
    pub fn new(id: StepId, statement: &'a Statement, footprint: Footprint, role: Role) -> Self {
        Self {
            id,
            statement,
            footprint,
            role,
            bodies: Vec::new(),
            closure: None,
            test_attributes: Vec::new(),
            value_rule: ValueRule::MayBeDropped,
            what_follows: WhatFollows::TearDown,
        }
    }

    /// How many tests the step gives, up to `usize::MAX`.
    pub fn tests(&self) -> usize {
        match self.scope() {
            Some(scope) => self.body().tests().saturating_mul(scope.row_count()),
            None => usize::from(!self.is_shared()),
        }
    }

    /// The only body of a scope, a loop or a piece.
    pub fn body(&self) -> &Block<'a> {
        &self.bodies[0]
    }

    pub fn scope(&self) -> Option<&Scope> {
        if let Role::Scope(scope) = &self.role { Some(scope) } else { None }
    }

    /// The rows of a split loop.
    pub fn table(&self) -> Option<&Table> {
        self.scope()?.rows.as_ref()
    }

    /// For a split loop over a list: the step that the list is written in.
    pub fn table_step(&self) -> Option<StepId> {
        match self.table()? {
            Table::List { written_in, .. } => Some(*written_in),
            _ => None,
        }
    }

    pub fn is_case(&self) -> bool {
        !self.is_shared() && self.scope().is_none()
    }

    /// Its bodies, or the closure of an `ftest::run`.
    pub fn blocks(&self) -> impl Iterator<Item = &Block<'a>> {
        self.bodies.iter().chain(&self.closure)
    }

    pub fn is_call(&self) -> bool {
        matches!(self.role, Role::Call { .. })
    }

    /// The steps of its bodies.
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        self.bodies.iter().flat_map(|body| &body.steps)
    }

    /// The steps inside this one, at every depth, in source order.
    pub fn inner(&self) -> Vec<&Self> {
        self.children().flat_map(Self::with_inner).collect()
    }

    pub fn is_shared(&self) -> bool {
        matches!(self.role, Role::ItemOrOk | Role::Input | Role::Table | Role::Action)
    }

    pub fn is_item_or_ok(&self) -> bool {
        matches!(self.role, Role::ItemOrOk)
    }

    pub fn is_piece(&self) -> bool {
        matches!(self.role, Role::Piece(_))
    }

    /// Whether, inside a case, this is a `for` whose rows a report names.
    pub fn is_run_time_loop(&self) -> bool {
        !self.is_shared()
            && !self.is_piece()
            && !self.bodies.is_empty()
            && self.statement.for_loop().is_some()
    }

    /// What a loop's body changes outside the loop.
    pub fn changes_in_rows(&self) -> impl Iterator<Item = &VariableUse> {
        let changes = self.children().flat_map(|inner| inner.footprint.changes());
        changes.filter(|used| self.footprint.uses(used.variable))
    }

    pub fn with_inner(&self) -> Vec<&Self> {
        if self.bodies.is_empty() { vec![self] } else { [vec![self], self.inner()].concat() }
    }

    /// A piece's steps, or else this one.
    pub fn parts(&self) -> &[Self] {
        if self.is_piece() { &self.body().steps } else { std::slice::from_ref(self) }
    }

    /// Whether, as shared code, it could panic or return an error.
    pub fn can_fail(&self) -> bool {
        match &self.role {
            Role::Action | Role::PartlyShared => true,
            Role::Input | Role::Table => !self.statement.is_infallible_let(),
            Role::Scope(scope) => scope.head.does(Effect::Computes),
            _ => false,
        }
    }

    /// The variables that it gives a new value with `=`, or with an operator such as `+=`.
    pub fn assigned_variables(&self) -> impl Iterator<Item = VariableId> {
        let is_assignment = matches!(self.role, Role::Input) && self.footprint.binds.is_empty();
        let is_assigned = move |used: &&VariableUse| {
            used.access == Access::Overwrite
                || (is_assignment && used.is_direct && !used.is_receiver)
        };
        self.footprint.changes().filter(is_assigned).map(|used| used.variable)
    }

    /// Whether some of it runs in the tests of other steps.
    pub fn runs_for_all(&self) -> bool {
        match &self.role {
            Role::Input | Role::Action | Role::PartlyShared => true,
            Role::Scope(scope) => scope.carried > 0 || self.may_be_orphaned(),
            _ => false,
        }
    }

    /// How many `#[cfg]`s it stands under.
    pub fn cfg_count(&self) -> usize {
        self.test_attributes.iter().filter(|own| own.is_cfg()).count()
    }

    /// Whether this is a scope whose shared code could be left with no case by `#[cfg]`.
    pub fn may_be_orphaned(&self) -> bool {
        matches!(self.role, Role::Scope(_))
            && self.body().cases().all(|case| case.cfg_count() > self.cfg_count())
            && self.body().has_shared_code()
    }
}

impl<'a> Block<'a> {
    /// How many tests one pass through the block gives, up to `usize::MAX`.
    pub fn tests(&self) -> usize {
        self.steps.iter().fold(0, |sum, step| sum.saturating_add(step.tests()))
    }

    /// The cases as written: one in a split loop comes once.
    pub fn cases(&self) -> impl Iterator<Item = &Step<'a>> {
        self.leaves().into_iter().filter(|step| step.is_case())
    }

    /// The cases and shared statements, also in scopes, in source order.
    pub fn leaves(&self) -> Vec<&Step<'a>> {
        let mut leaves = Vec::new();
        for step in &self.steps {
            match step.role {
                Role::Scope(_) => leaves.extend(step.body().leaves()),
                _ => leaves.push(step),
            }
        }
        leaves
    }

    /// The blocks and split loops that hold cases, at every depth.
    pub fn scopes(&self) -> Vec<&Step<'a>> {
        let scopes = self.steps.iter().filter(|step| step.scope().is_some());
        scopes.flat_map(|scope| [vec![scope], scope.body().scopes()].concat()).collect()
    }

    /// The steps at every depth.
    pub fn descendants(&self) -> Vec<&Step<'a>> {
        self.steps.iter().flat_map(Step::with_inner).collect()
    }

    /// Whether any shared statement could fail.
    pub fn has_shared_code(&self) -> bool {
        self.leaves().iter().any(|step| match step.role {
            Role::Action => true,
            Role::Input => {
                step.footprint.does(Effect::Asserts) || step.footprint.does(Effect::Computes)
            }
            _ => false,
        })
    }
}
