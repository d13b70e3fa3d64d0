//! Whether the shared statements of a block or row carry state out of it.

use crate::syntax::{Callee, Syntax};
use crate::tree::{Body, Role, Statement, ValueRule};
use crate::variables::{
    Access, Effect, Exit, Footprint, Origin, VariableId, VariableUse, Variables,
};
use std::rc::Rc;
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
    pub fn carried_steps(&self, head: &Footprint, Body { statements, .. }: &Body) -> usize {
        let carries = |statements: &[Rc<Statement>]| {
            statements.iter().any(|statement| self.carries(statement, &statement.footprint.exits))
        };
        let past_cases =
            statements.iter().rposition(|last| !last.is_shared()).map_or(0, |last| last + 1);
        let (above, below) = statements.split_at(past_cases);
        let is_carried = carries(above) || self.changes_state(head);
        let is_returned = below.iter().any(|last| last.value_rule == ValueRule::Returned);
        if carries(below) || (is_carried && is_returned) {
            statements.len()
        } else if is_carried {
            past_cases
        } else {
            0
        }
    }

    /// `exits` are those that get out of the scopes between the statement and this one.
    fn carries(&self, statement: &Statement, exits: &[Exit]) -> bool {
        let mut own_exits = statement.footprint.exits.iter();
        let jumps = own_exits.any(|exit| exits.contains(exit) && self.bears_on_others(exit));
        let inside = || statement.children().any(|inner| self.carries(inner, exits));
        match &statement.role {
            Role::Shared(_) => jumps || self.touches_state(statement),
            Role::Case(kind) => kind.is_partly_shared() && (jumps || inside()),
            Role::Scope(split) => self.changes_state(&split.head) || inside(),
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

    fn touches_state(&self, Statement { written, footprint, .. }: &Statement) -> bool {
        // `let _ = ..` and `let _guard = ..` are there for their effect.
        let is_named = |&id: &VariableId| !self.variables[id].name.starts_with('_');
        let only_changes_count = match written.syntax {
            _ if written.is_item() => return false,
            Syntax::Let(_) => footprint.binds.iter().any(is_named),
            _ => written.calls(Callee::is_print),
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
