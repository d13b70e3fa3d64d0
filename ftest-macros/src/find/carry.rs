//! Whether the shared statements of a block or row carry state out of it.

use crate::syntax::{Callee, Syntax};
use crate::tree::{Block, Role, Step, ValueRule};
use crate::variables::{
    Access, Effect, Exit, Footprint, Origin, VariableId, VariableUse, Variables,
};
use syn::Expr;

pub struct ScopeBoundary<'c> {
    pub variables: &'c Variables,
    /// The first of the scope's own variables.
    pub first: VariableId,
    /// The block or the loop.
    pub expr: &'c Expr,
}

impl ScopeBoundary<'_> {
    /// How many of the scope's first steps must run for every case.
    pub fn carried_steps(&self, head: &Footprint, body: &Block) -> usize {
        let carries =
            |steps: &[Step]| steps.iter().any(|step| self.carries(step, &step.footprint.exits));
        let past_cases =
            body.steps.iter().rposition(|step| !step.is_shared()).map_or(0, |last| last + 1);
        let (above, below) = body.steps.split_at(past_cases);
        let is_carried = carries(above) || self.changes_state(head);
        let is_returned = below.iter().any(|step| step.value_rule == ValueRule::Returned);
        if carries(below) || (is_carried && is_returned) {
            body.steps.len()
        } else if is_carried {
            past_cases
        } else {
            0
        }
    }

    /// `exits` are those that get out of the scopes between the step and this one.
    fn carries(&self, step: &Step, exits: &[Exit]) -> bool {
        let jumps = step
            .footprint
            .exits
            .iter()
            .any(|exit| exits.contains(exit) && self.bears_on_others(exit));
        let inside = || step.children().any(|inner| self.carries(inner, exits));
        match &step.role {
            Role::PartlyShared => jumps || inside(),
            Role::Scope(scope) => self.changes_state(&scope.head) || inside(),
            _ => step.is_shared() && (jumps || self.touches_state(step)),
        }
    }

    /// A `continue` ends only its own row, and a `break` from a block only that block.
    fn bears_on_others(&self, exit: &Exit) -> bool {
        match (self.expr, exit) {
            (Expr::ForLoop(_), Exit::Continue) => false,
            (Expr::Block(block), Exit::Labelled(label)) => {
                block.label.as_ref().is_none_or(|own| own.name.ident != label)
            }
            _ => true,
        }
    }

    fn is_state(&self, used: &VariableUse) -> bool {
        let variable = &self.variables[used.variable];
        let is_outer = used.variable < self.first || variable.depth == 0;
        let is_first_value =
            used.access == Access::Overwrite && variable.origin == Origin::Deferred;
        is_outer && (is_first_value || !self.variables.is_constant(used.variable))
    }

    fn changes_state(&self, code: &Footprint) -> bool {
        code.changes().any(|used| self.is_state(used))
    }

    fn touches_state(&self, Step { written: statement, footprint, .. }: &Step) -> bool {
        // `let _ = ..` and `let _guard = ..` are there for their effect.
        let is_named = |&id: &VariableId| !self.variables[id].name.starts_with('_');
        let only_changes_count = match statement.syntax {
            _ if statement.is_item() => return false,
            Syntax::Let(_) => footprint.binds.iter().any(is_named),
            _ => statement.calls(Callee::is_print),
        };
        if only_changes_count {
            self.changes_state(footprint)
        } else {
            footprint.does(Effect::UsesStatic)
                || footprint.does(Effect::WritesStaticInModule)
                || footprint.uses.iter().any(|used| self.is_state(used))
        }
    }
}
