//! Questions about all the steps in a function or a scope.

use super::{Case, Scope, Shared, SharedKind, Step};
use crate::syntax::List;
use crate::variables::Effect;

pub struct Block<'a> {
    pub list: &'a List,
    pub steps: Vec<Step<'a>>,
}

impl<'a> Block<'a> {
    /// How many tests one pass through the block gives, up to `usize::MAX`.
    pub fn tests(&self) -> usize {
        self.steps.iter().map(Step::tests).fold(0, usize::saturating_add)
    }

    /// The cases and shared statements, also in scopes, in source order.
    pub fn leaves(&self) -> Vec<&Step<'a>> {
        let mut leaves = Vec::new();
        for step in &self.steps {
            match step {
                Step::Shared(_) | Step::Case(_) => leaves.push(step),
                Step::Scope(scope) => leaves.extend(scope.body.leaves()),
            }
        }
        leaves
    }

    /// The cases as written: one in a split loop comes once.
    pub fn cases(&self) -> Vec<&Case<'a>> {
        self.leaves().into_iter().filter_map(Step::case).collect()
    }

    pub fn shared(&self) -> Vec<&Shared<'a>> {
        self.leaves().into_iter().filter_map(Step::shared).collect()
    }

    /// The scopes at every depth.
    pub fn scopes(&self) -> Vec<&Scope<'a>> {
        let scopes = self.steps.iter().filter_map(Step::scope);
        scopes.flat_map(|scope| [vec![scope], scope.body.scopes()].concat()).collect()
    }

    /// Whether any shared statement could fail.
    pub fn has_shared_code(&self) -> bool {
        self.shared().iter().any(|Shared { statement, kind }| match kind {
            SharedKind::Action => true,
            SharedKind::Input => {
                statement.footprint.does(Effect::Asserts)
                    || statement.footprint.does(Effect::Computes)
            }
            SharedKind::ItemOrOk | SharedKind::Table => false,
        })
    }
}
