//! A statement, and the role that it has when it is seen alone.

use super::{Id, Table};
use crate::syntax::{Attribute, Callee, List, Part, iterated, runs_no_code};
use crate::variables::{Effect, Footprint, Helper, VariableId, VariableUse};
use std::rc::Rc;

/// The statements between a pair of braces. The code of a `match`'s arm counts as one.
pub struct Body<'a> {
    pub list: &'a List,
    /// The id of the first statement. The others follow in order.
    pub first_id: Id,
    /// The steps hold these too.
    pub statements: Vec<Rc<Statement<'a>>>,
}

pub struct Statement<'a> {
    pub id: Id,
    pub written: &'a Part,
    pub footprint: Footprint,
    pub role: Role<'a>,
    /// A block, a loop, an `if` or a `match` has one for each pair of its braces.
    pub bodies: Vec<Body<'a>>,
    /// These come from the statement and from those round it, but not from the function.
    pub test_attributes: Vec<Attribute>,
    pub value_rule: ValueRule,
}

/// The step that a statement makes, unless it is inside a case or tied to one.
pub enum Role<'a> {
    Shared(SharedKind),
    Case(CaseKind<'a>),
    Scope(Rc<Split>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum SharedKind {
    /// An item, or the closing `Ok(())`.
    ItemOrOk,
    /// A `let` that binds something, or an assignment.
    Input,
    /// The `let` of a table that only the next loop uses. It runs for that loop's cases alone.
    Table,
    /// Any other statement: set-up, tear-down or an assertion.
    Action,
}

pub enum CaseKind<'a> {
    Call {
        callee: Callee,
        helper: Helper,
    },
    /// An assertion on a helper's value or, with no helper, any statement that holds a check.
    Check,
    /// A call of `ftest::run`.
    Run {
        /// Its name, if that is a literal.
        name: Option<String>,
        /// The statements of its closure, if that is written in place.
        closure: Option<Body<'a>>,
    },
    /// An `if`, a `match` or a loop that holds cases, and is not split.
    Unsplit,
    /// An unsplit statement whose jumps or assignments other cases need. It runs for them without
    /// its calls.
    PartlyShared,
}

/// How a block or a loop that holds cases is split.
pub struct Split {
    /// A block has none.
    pub rows: Option<Table>,
    /// The footprint of what a loop goes through.
    pub head: Footprint,
    /// Variables from this one on are bound inside.
    pub first_variable: VariableId,
    /// How many of its first steps carry state out of it, and so run for every case. The others run
    /// only for the cases of the block, or of the row.
    pub carried: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ValueRule {
    /// The statement is the function's tail expression.
    Returned,
    /// To drop a `#[must_use]` value here is an error.
    MustBeUsed,
    /// The user has chosen the level of `unused_must_use`, or the statement is no call.
    MayBeDropped,
}

impl Split {
    pub fn row_count(&self) -> usize {
        self.rows.as_ref().map_or(1, Table::len)
    }

    /// The statement in which a list of rows is written.
    pub fn table_id(&self) -> Option<Id> {
        if let Some(Table::List { written_in, .. }) = self.rows { Some(written_in) } else { None }
    }
}

impl<'a> Body<'a> {
    /// The statements at every depth, in source order.
    pub fn all(&self) -> Vec<&Statement<'a>> {
        with_inner(&self.statements)
    }
}

impl<'a> Statement<'a> {
    pub fn is_shared(&self) -> bool {
        matches!(self.role, Role::Shared(_))
    }

    pub fn is(&self, kind: SharedKind) -> bool {
        matches!(self.role, Role::Shared(own) if own == kind)
    }

    pub fn case_kind(&self) -> Option<&CaseKind<'a>> {
        if let Role::Case(kind) = &self.role { Some(kind) } else { None }
    }

    pub fn split(&self) -> Option<&Split> {
        if let Role::Scope(split) = &self.role { Some(split) } else { None }
    }

    pub fn is_call(&self) -> bool {
        self.helper_call().is_some()
    }

    /// The helper that the statement is a plain call of.
    pub fn helper_call(&self) -> Option<(&Callee, &Helper)> {
        match self.case_kind()? {
            CaseKind::Call { callee, helper } => Some((callee, helper)),
            CaseKind::Check | CaseKind::Run { .. } | CaseKind::Unsplit | CaseKind::PartlyShared => {
                None
            }
        }
    }

    pub fn is_run(&self) -> bool {
        matches!(self.role, Role::Case(CaseKind::Run { .. }))
    }

    /// The statements of the closure in an `ftest::run`.
    pub fn closure(&self) -> Option<&Body<'a>> {
        if let CaseKind::Run { closure, .. } = self.case_kind()? { closure.as_ref() } else { None }
    }

    /// The bodies in which a report can point at a statement.
    pub fn tracked_bodies(&self) -> impl Iterator<Item = &Body<'a>> {
        self.bodies.iter().chain(self.closure())
    }

    /// The statements of its bodies.
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        self.bodies.iter().flat_map(|body| &body.statements).map(Rc::as_ref)
    }

    /// The statements inside this one, at every depth, in source order.
    pub fn inner(&self) -> Vec<&Self> {
        self.bodies.iter().flat_map(Body::all).collect()
    }

    /// How many tests it would give if nothing tied its cases together, up to `usize::MAX`.
    pub fn tests(&self) -> usize {
        let Some(split) = self.split() else { return usize::from(!self.is_shared()) };
        let in_row = self.children().map(Self::tests).fold(0, usize::saturating_add);
        in_row.saturating_mul(split.row_count())
    }

    /// Whether, inside a case, this is a `for` whose rows a report names.
    pub fn is_run_time_loop(&self) -> bool {
        !self.is_shared() && !self.bodies.is_empty() && self.written.for_loop().is_some()
    }

    /// What a loop's body changes outside the loop.
    pub fn changes_in_rows(&self) -> impl Iterator<Item = &VariableUse> {
        let changes = self.children().flat_map(|inner| inner.footprint.changes());
        changes.filter(|used| self.footprint.uses(used.variable))
    }

    /// Whether what it runs for other cases could panic or return an error.
    pub fn can_fail(&self) -> bool {
        match &self.role {
            Role::Shared(SharedKind::ItemOrOk) => false,
            Role::Shared(SharedKind::Input | SharedKind::Table) => {
                !self.written.is_infallible_let()
            }
            Role::Shared(SharedKind::Action) => true,
            Role::Case(kind) => kind.is_partly_shared(),
            Role::Scope(split) => {
                let is_computed = |each: &syn::ExprForLoop| {
                    split.table_id() == Some(self.id) && !runs_no_code(iterated(&each.expr))
                };
                split.head.does(Effect::Computes)
                    || self.written.for_loop().is_some_and(is_computed)
            }
        }
    }

    /// How many `#[cfg]`s it stands under.
    pub fn cfg_count(&self) -> usize {
        cfg_count(&self.test_attributes)
    }
}

impl CaseKind<'_> {
    /// Whether some of it runs in the tests of other cases.
    pub fn is_partly_shared(&self) -> bool {
        match self {
            Self::PartlyShared => true,
            Self::Call { .. } | Self::Check | Self::Run { .. } | Self::Unsplit => false,
        }
    }
}

pub fn cfg_count(attributes: &[Attribute]) -> usize {
    attributes.iter().filter(|own| own.is_cfg()).count()
}

/// Each statement, and after it those inside it.
pub fn with_inner<'s, 'a>(statements: &'s [Rc<Statement<'a>>]) -> Vec<&'s Statement<'a>> {
    let mut all = Vec::new();
    for statement in statements {
        all.push(&**statement);
        for body in &statement.bodies {
            all.extend(body.all());
        }
    }
    all
}

/// How many checks they hold. A loop over rows that are known only at run time counts as one.
pub fn checks(statements: &[Rc<Statement>]) -> usize {
    let count = |statement: &Rc<Statement>| match statement.split() {
        _ if statement.is_shared() => 0,
        Some(split) if split.rows.is_some() => statement.tests(),
        _ if statement.written.is_loop() => 1,
        _ if statement.bodies.is_empty() => statement.footprint.checks.max(1),
        _ => statement
            .bodies
            .iter()
            .map(|body| checks(&body.statements))
            .fold(0, usize::saturating_add),
    };
    statements.iter().map(count).fold(0, usize::saturating_add)
}
