//! What the tests of a function go through, one after another.

use super::statement::with_inner;
use super::{Block, Case, Id, SharedKind, Split, Statement, Table};
use crate::syntax::Attribute;
use crate::variables::Footprint;
use std::rc::Rc;
use std::slice;

pub enum Step<'a> {
    Shared(Shared<'a>),
    Case(Case<'a>),
    Scope(Scope<'a>),
}

/// A statement that is in no case.
pub struct Shared<'a> {
    pub statement: Rc<Statement<'a>>,
    pub kind: SharedKind,
}

/// A block or a split loop that holds cases.
pub struct Scope<'a> {
    pub statement: Rc<Statement<'a>>,
    pub split: Rc<Split>,
    pub body: Block<'a>,
    /// These also have the attributes on the `let` of its table.
    pub test_attributes: Vec<Attribute>,
}

impl<'a> Step<'a> {
    pub fn statements(&self) -> &[Rc<Statement<'a>>] {
        match self {
            Self::Shared(Shared { statement, .. }) | Self::Scope(Scope { statement, .. }) => {
                slice::from_ref(statement)
            }
            Self::Case(case) => &case.statements,
        }
    }

    pub fn first(&self) -> &Statement<'a> {
        &self.statements()[0]
    }

    /// Its statements at every depth, in source order.
    pub fn all(&self) -> Vec<&Statement<'a>> {
        with_inner(self.statements())
    }

    pub fn id(&self) -> Id {
        self.case().map_or(self.first().id, |case| case.id)
    }

    pub fn footprint(&self) -> &Footprint {
        self.case().map_or(&self.first().footprint, |case| &case.footprint)
    }

    pub fn shared(&self) -> Option<&Shared<'a>> {
        if let Self::Shared(shared) = self { Some(shared) } else { None }
    }

    pub fn case(&self) -> Option<&Case<'a>> {
        if let Self::Case(case) = self { Some(case) } else { None }
    }

    pub fn scope(&self) -> Option<&Scope<'a>> {
        if let Self::Scope(scope) = self { Some(scope) } else { None }
    }

    pub fn is_shared(&self) -> bool {
        self.shared().is_some()
    }

    pub fn is(&self, kind: SharedKind) -> bool {
        self.shared().is_some_and(|shared| shared.kind == kind)
    }

    /// How many tests it gives, up to `usize::MAX`.
    pub fn tests(&self) -> usize {
        match self {
            Self::Shared(_) => 0,
            Self::Case(_) => 1,
            Self::Scope(scope) => scope.tests(),
        }
    }

    /// The cases and shared statements in a scope, or else this step.
    pub fn leaves(&self) -> Vec<&Self> {
        self.scope().map_or_else(|| vec![self], |scope| scope.body.leaves())
    }

    /// Whether some of it runs in the tests of other steps.
    pub fn runs_for_all(&self) -> bool {
        match self {
            Self::Shared(shared) => match shared.kind {
                SharedKind::Input | SharedKind::Action => true,
                SharedKind::ItemOrOk | SharedKind::Table => false,
            },
            Self::Case(case) => case.is_partly_shared(),
            Self::Scope(scope) => scope.split.carried > 0 || scope.may_be_orphaned(),
        }
    }

    /// Whether what it runs for other cases could panic or return an error.
    pub fn can_fail(&self) -> bool {
        self.case().map_or_else(|| self.first().can_fail(), Case::is_partly_shared)
    }
}

impl Scope<'_> {
    pub fn rows(&self) -> Option<&Table> {
        self.split.rows.as_ref()
    }

    pub fn tests(&self) -> usize {
        self.body.tests().saturating_mul(self.split.row_count())
    }

    /// Whether `#[cfg]` could leave its shared code with no case.
    pub fn may_be_orphaned(&self) -> bool {
        self.body.cases().iter().all(|case| case.cfg_count() > self.statement.cfg_count())
            && self.body.has_shared_code()
    }
}
