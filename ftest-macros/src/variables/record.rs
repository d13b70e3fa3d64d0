//! Turns one mention of a variable into what it does, also to the variables behind it.

use super::Access::{self, Change, Read};
use super::operation::Operation;
use super::walk::Walker;
use super::{Effect, Kind, Origin, VariableId, VariableUse};
use crate::guess;
use proc_macro2::Span;

impl Walker<'_> {
    pub fn record(&mut self, id: VariableId, operation: Operation, at: Span) {
        self.variables.file_uses += usize::from(self.variables[id].is_from_file);
        let variable = &self.variables[id];
        let access = match operation {
            Operation::Move if variable.kind == Kind::MutReference => Change,
            Operation::Method(method, _) if !variable.is_only_read_by(method) => Change,
            Operation::Plain(access) => access,
            _ => Read,
        };
        let may_move = match (operation, &variable.inside) {
            (Operation::Move, _) => true,
            (Operation::Method(method, _), _) => !guess::only_reads(method),
            // A closure that moves what it captures is used up by its call.
            (Operation::Plain(Access::Call), Some(inside)) => {
                inside.moves.iter().any(|&id| inside.uses(id))
            }
            _ => false,
        };
        if may_move && self.is_in_branch {
            self.footprint.moves.push(id);
        }
        if variable.origin == Origin::Static {
            self.touch_static(operation);
        }
        let is_receiver = matches!(operation, Operation::Method(..));
        let may_change = access.changes();
        self.add(VariableUse {
            variable: id,
            access,
            at,
            is_direct: true,
            is_receiver,
            may_change,
        });
    }

    fn add(&mut self, used: VariableUse) {
        let variable = &self.variables[used.variable];
        // A call of a `mut` closure changes its captures, which `follow` records, and not the
        // closure.
        let can_change = variable.kind.is_changeable() && variable.inside.is_none();
        let access = match used.access {
            Change if !can_change => Read,
            Access::Call if can_change => Change,
            access => access,
        };
        let may_change = used.may_change || access.changes();
        self.footprint.add(VariableUse { access, may_change, ..used });
        if let Some(alias) = variable.alias {
            let access = if used.access == Change { Change } else { Read };
            self.add(VariableUse { variable: alias, access, is_direct: false, ..used });
        }
        self.follow(used);
    }

    /// Adds what a helper does to the code that uses it.
    fn follow(&mut self, VariableUse { variable: id, access, at, .. }: VariableUse) {
        let helper = &self.variables[id];
        let Some(inside) = &helper.inside else { return };
        // A closure that is called without being `mut` can change nothing but cells.
        let is_fixed = access == Access::Call && helper.origin == Origin::Pattern && !helper.is_mut;
        for inner in &inside.uses {
            let changes = match self.variables[inner.variable].kind {
                _ if self.variables.is_fresh(id) => false,
                Kind::Cell => inner.access.changes(),
                // A closure is `mut` for a reason, whatever the methods in it are called.
                Kind::Mutable | Kind::MutReference
                    if helper.is_mut && inner.is_receiver && inner.is_direct =>
                {
                    true
                }
                _ => inner.access.changes() && !is_fixed,
            };
            let access = if changes { Change } else { Read };
            let may_change = changes || inner.may_change;
            self.footprint.add(VariableUse { access, at, is_direct: false, may_change, ..*inner });
        }
        self.footprint.call(inside);
        if !self.variables.is_fresh(id) {
            for change in inside.proved_changes.clone() {
                self.prove_change(change.variable, at);
            }
        }
    }

    pub fn touch_static(&mut self, operation: Operation) {
        self.footprint.note(Effect::UsesStatic);
        self.footprint.note_if(operation.writes_static(), Effect::Writes);
    }
}
