//! Questions about all the steps in a block.

use super::{Block, Role, Step};
use crate::variables::Effect;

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
        self.steps.iter().flat_map(Step::leaves).collect()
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
