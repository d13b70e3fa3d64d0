//! The statements that one test runs, and that all other tests leave out.

use super::statement::{cfg_count, with_inner};
use super::{CaseKind, Id, Statement};
use crate::syntax::Attribute;
use crate::variables::{Footprint, VariableId};
use std::rc::Rc;

pub struct Case<'a> {
    pub id: Id,
    /// With a helper there is always one.
    pub statements: Vec<Rc<Statement<'a>>>,
    /// What keeps its checks from being cases of their own.
    pub ties: Vec<Tie>,
    pub footprint: Footprint,
    /// These come from the case and from the scopes round it, but not from the function.
    pub test_attributes: Vec<Attribute>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tie {
    Variable(VariableId),
    Jump,
    Guard(VariableId),
    Write,
}

impl<'a> Case<'a> {
    /// The case that is no more than this statement.
    pub fn of(statement: &Rc<Statement<'a>>) -> Self {
        Self {
            id: statement.id,
            statements: vec![statement.clone()],
            ties: Vec::new(),
            footprint: statement.footprint.clone(),
            test_attributes: statement.test_attributes.clone(),
        }
    }

    pub fn first(&self) -> &Statement<'a> {
        &self.statements[0]
    }

    pub fn last(&self) -> &Statement<'a> {
        &self.statements[self.statements.len() - 1]
    }

    /// Its statements at every depth, in source order.
    pub fn all(&self) -> Vec<&Statement<'a>> {
        with_inner(&self.statements)
    }

    /// Its only statement, unless something has tied statements or rows together.
    pub fn alone(&self) -> Option<&Statement<'a>> {
        Some(self.first()).filter(|first| first.id == self.id)
    }

    pub fn kind(&self) -> Option<&CaseKind<'a>> {
        self.alone()?.case_kind()
    }

    pub fn is_partly_shared(&self) -> bool {
        self.kind().is_some_and(CaseKind::is_partly_shared)
    }

    pub fn cfg_count(&self) -> usize {
        cfg_count(&self.test_attributes)
    }
}
