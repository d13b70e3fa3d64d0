//! Turns one mention of a variable into what it does, also to the variables behind it.

use super::Access::{self, Change, Read};
use super::walk::Walker;
use super::{Effect, Id, Kind, Origin, Use};
use crate::guess;
use proc_macro2::Span;

/// What the code round a place such as `x.a[0]` does with it.
#[derive(Clone, Copy)]
pub enum Usage<'m> {
    /// It moves or copies the value, which passes on a `&mut`.
    Move,
    /// A method with this name and so many arguments.
    Method(&'m str, usize),
    /// It is the same whatever the place holds.
    Plain(Access),
}

pub const READ: Usage = Usage::Plain(Read);
pub const CHANGE: Usage = Usage::Plain(Change);

impl Walker<'_> {
    pub fn record(&mut self, id: Id, usage: Usage, at: Span) {
        let variable = &self.variables[id];
        let access = match usage {
            Usage::Move if variable.kind == Kind::MutReference => Change,
            Usage::Method(method, _) if !variable.is_only_read_by(method) => Change,
            Usage::Plain(access) => access,
            _ => Read,
        };
        if variable.origin == Origin::Static {
            self.touch_static(usage);
        }
        self.add(Use { variable: id, access, at, is_direct: true });
    }

    fn add(&mut self, used: Use) {
        let variable = &self.variables[used.variable];
        // What a closure changes is what it captures.
        let can_change = variable.kind.is_changeable() && variable.inside.is_none();
        let access = match used.access {
            Change if !can_change => Read,
            Access::Call if can_change => Change,
            access => access,
        };
        self.footprint.add(Use { access, ..used });
        if let Some(alias) = variable.alias {
            let access = if used.access == Change { Change } else { Read };
            self.add(Use { variable: alias, access, is_direct: false, ..used });
        }
        self.follow(used);
    }

    /// Adds what a helper does to the code that uses it.
    fn follow(&mut self, Use { variable: id, access, at, .. }: Use) {
        let helper = &self.variables[id];
        let Some(inside) = &helper.inside else { return };
        // A closure that is called without being `mut` can change nothing but cells.
        let is_fixed = access == Access::Call && helper.origin == Origin::Pattern && !helper.is_mut;
        for &Use { variable, access, .. } in &inside.uses {
            let is_cell = self.variables[variable].kind == Kind::Cell;
            let changes =
                access.changes() && (is_cell || !is_fixed) && !self.variables.is_fresh(id);
            let access = if changes { Change } else { Read };
            self.footprint.add(Use { variable, access, at, is_direct: false });
        }
        for effect in [Effect::Asserts, Effect::Unwraps, Effect::UsesStatic, Effect::Writes] {
            self.footprint.note_if(inside.does(effect), effect);
        }
        self.footprint.add_exits(&inside.exits);
    }

    pub fn touch_static(&mut self, usage: Usage) {
        self.footprint.note(Effect::UsesStatic);
        let writes = match usage {
            Usage::Method(method, arguments) => guess::writes_static(method, arguments),
            Usage::Plain(access) => access.changes(),
            Usage::Move => false,
        };
        self.footprint.note_if(writes, Effect::Writes);
    }
}
