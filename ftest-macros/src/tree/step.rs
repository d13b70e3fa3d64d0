//! Questions about one step.

use super::{Block, Id, Role, Scope, Step, Table, ValueRule, WhatFollows};
use crate::syntax::{Part, iterated, runs_no_code};
use crate::variables::{Effect, Footprint, VariableId, VariableUse};

impl<'a> Step<'a> {
    pub fn new(id: Id, statement: &'a Part, footprint: Footprint, role: Role) -> Self {
        Self {
            id,
            written: statement,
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

    /// How many checks it holds. A loop over rows that are only known at run time counts as one.
    pub fn checks(&self) -> usize {
        match &self.role {
            _ if self.is_shared() => 0,
            Role::Scope(scope) if scope.rows.is_some() => self.tests(),
            _ if !self.is_piece() && self.written.is_loop() => 1,
            _ if self.bodies.is_empty() => self.footprint.checks.max(1),
            _ => self.children().map(Self::checks).fold(0, usize::saturating_add),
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
    pub fn table_step(&self) -> Option<Id> {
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
            && self.written.for_loop().is_some()
    }

    /// What a loop's body changes outside the loop.
    pub fn changes_in_rows(&self) -> impl Iterator<Item = &VariableUse> {
        let changes = self.children().flat_map(|inner| inner.footprint.changes());
        changes.filter(|used| self.footprint.uses(used.variable))
    }

    pub fn with_inner(&self) -> Vec<&Self> {
        if self.bodies.is_empty() { vec![self] } else { [vec![self], self.inner()].concat() }
    }

    /// The cases and shared statements in a scope, or else this step.
    pub fn leaves(&self) -> Vec<&Self> {
        if self.scope().is_some() { self.body().leaves() } else { vec![self] }
    }

    /// A piece's steps, or else this one.
    pub fn parts(&self) -> &[Self] {
        if self.is_piece() { &self.body().steps } else { std::slice::from_ref(self) }
    }

    /// Whether, as shared code, it could panic or return an error.
    pub fn can_fail(&self) -> bool {
        match &self.role {
            Role::Action | Role::PartlyShared => true,
            Role::Input | Role::Table => !self.written.is_infallible_let(),
            Role::Scope(scope) => {
                let is_computed = |each: &syn::ExprForLoop| {
                    self.table_step() == Some(self.id) && !runs_no_code(iterated(&each.expr))
                };
                scope.head.does(Effect::Computes)
                    || self.written.for_loop().is_some_and(is_computed)
            }
            _ => false,
        }
    }

    /// For input: the variables that it binds, or else the one that it assigns to.
    pub fn variables_set(&self) -> Vec<VariableId> {
        let changed: Vec<_> = self.footprint.changes().map(|used| used.variable).collect();
        match changed[..] {
            [_] if self.footprint.binds.is_empty() => changed,
            _ => self.footprint.binds.clone(),
        }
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
