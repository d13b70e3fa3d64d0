//! Changes through a variable whose `let` does not show that it is a `&mut`. How a variable is used
//! is proof enough, because rustc checks it.

use super::walk::Walker;
use super::{Access, Footprint, Kind, VariableId, VariableUse};
use crate::guess;
use crate::syntax::{base, lone_name, peel};
use crate::tokens::word;
use proc_macro2::Span;
use syn::Expr;

impl Walker<'_> {
    /// The code assigns to `place`, or lends it with `&mut`.
    pub fn prove_write(&mut self, place: &Expr) {
        if let Some(pointer) = base(place) {
            self.prove_write_through(pointer);
        }
    }

    /// The code writes to what `pointer` refers to.
    pub fn prove_write_through(&mut self, pointer: &Expr) {
        match peel(pointer) {
            Expr::MethodCall(call) if !guess::only_reads(&word(&call.method)) => {
                self.prove_write_through(&call.receiver)
            }
            Expr::Try(tried) => self.prove_write_through(&tried.expr),
            place => match (self.variables.named(place), lone_name(place)) {
                (Some(id), Some(name)) => self.prove_change(id, name.span()),
                _ => self.prove_write(place),
            },
        }
    }

    /// The change also reaches the variable that this one has borrowed from.
    pub fn prove_change(&mut self, id: VariableId, at: Span) {
        let changes = &mut self.footprint.proved_changes;
        if !self.variables.is_fresh(id) && changes.iter().all(|change| change.variable != id) {
            changes.push(VariableUse::implied(id, Access::Change, at));
            if let Some(lender) = self.variables[id].lender {
                self.prove_change(lender, at);
            }
        }
    }

    /// A closure is `mut` only if it changes something that it captures. If no such change shows,
    /// it is one of the variables that the closure calls a method on or hands on.
    pub fn prove_captures_change(&self, inside: &mut Footprint) {
        let is_known = inside.changes().next().is_some()
            || !inside.proved_changes.is_empty()
            || inside.variables().any(|id| self.variables.is_fresh(id));
        if !is_known {
            let may_change = |used: &&VariableUse| {
                self.variables[used.variable].kind != Kind::Constant
                    && inside.moves.contains(&used.variable)
            };
            let suspects = inside.uses.iter().filter(may_change);
            inside.proved_changes =
                suspects.map(|used| VariableUse { access: Access::Change, ..*used }).collect();
        }
    }
}
