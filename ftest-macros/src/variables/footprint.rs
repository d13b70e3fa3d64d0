//! What some code binds, uses and does.

use super::VariableId;
use crate::lists::push_new;
use proc_macro2::Span;

#[derive(Clone, Default)]
pub struct Footprint {
    pub binds: Vec<VariableId>,
    /// How the code uses variables from outside it, in order, also through the helpers that it
    /// calls.
    pub uses: Vec<VariableUse>,
    /// The variables that a branch or a failure's message may take by value. A loop may do that on
    /// its way to a panic, and a closure that is called again may not.
    pub moves: Vec<VariableId>,
    /// The changes that its tokens prove, whatever kind of variable they go through. Warnings and
    /// reports read these. `find` must not, or released functions would be cut differently.
    pub proved_changes: Vec<VariableUse>,
    /// The jumps that leave the code.
    pub exits: Vec<Exit>,
    /// How many assertion macros and `panic!`s it holds, outside definitions.
    pub checks: usize,
    effects: Vec<Effect>,
}

#[derive(Clone, Copy)]
pub struct VariableUse {
    pub variable: VariableId,
    pub access: Access,
    pub at: Span,
    /// Whether the code names the variable itself, and not a helper or an alias that leads to it.
    pub is_direct: bool,
    /// Whether the code calls a method on it.
    pub is_receiver: bool,
    /// Whether the code would change it if it could change through `&`, as with `db.put(1)`.
    pub may_change: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// `x(..)`
    Call,
    /// `&x`
    Borrow,
    /// Any other use that leaves it as it was.
    Read,
    Change,
    /// `x = ..`
    Overwrite,
}

#[derive(Clone, PartialEq)]
pub enum Exit {
    Return,
    Break,
    Continue,
    /// A `break` or `continue` with this label.
    Labelled(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    /// It says `assert` or `panic`, or calls a helper that does.
    Asserts,
    Unwraps,
    UsesStatic,
    /// It visibly changes a file, the environment or a `static`.
    Writes,
    /// In a golden test, it writes a file of its row's own, whatever the environment says.
    AlwaysWritesOwnFile,
    /// It visibly changes a `static` such as `metrics::HITS`. A block's shared code that does so runs
    /// for all tests, and a loop stops at its first failing row. But it ties nothing, because
    /// `assert!(metrics::HITS.swap(1)); assert!(b);` was released as two tests.
    WritesStaticInModule,
    ReadsEnvironment,
    /// It uses a name like a variable, and no `let` in sight binds that.
    UsesUnboundName,
    /// It binds or loops over a value that code makes, and that is no closure.
    Computes,
    /// It has a `?`.
    Tries,
    Awaits,
    /// It holds a macro or unparsed code, which may do more than shows.
    HasUnknownMacro,
}

impl VariableUse {
    /// A use that the code does not spell out, but that follows from what it does.
    pub fn implied(variable: VariableId, access: Access, at: Span) -> Self {
        Self { variable, access, at, is_direct: false, is_receiver: false, may_change: true }
    }
}

impl Access {
    pub fn changes(self) -> bool {
        matches!(self, Self::Change | Self::Overwrite)
    }
}

impl Footprint {
    pub fn does(&self, effect: Effect) -> bool {
        self.effects.contains(&effect)
    }

    pub fn note(&mut self, effect: Effect) {
        push_new(&mut self.effects, effect);
    }

    pub fn note_if(&mut self, is_so: bool, effect: Effect) {
        if is_so {
            self.note(effect);
        }
    }

    pub fn add(&mut self, new: VariableUse) {
        let key = |used: &VariableUse| {
            (used.variable, used.access, used.is_direct, used.is_receiver, used.may_change)
        };
        if self.uses.iter().all(|old| key(old) != key(&new)) {
            self.uses.push(new);
        }
    }

    pub fn add_exits(&mut self, exits: &[Exit]) {
        for exit in exits {
            push_new(&mut self.exits, exit.clone());
        }
    }

    /// Adds what a call of a helper does besides using variables.
    pub fn call(&mut self, helper: &Self) {
        for &effect in &helper.effects {
            let stays_inside = matches!(
                effect,
                Effect::Computes | Effect::Tries | Effect::Awaits | Effect::HasUnknownMacro
            );
            self.note_if(!stays_inside, effect);
        }
        self.add_exits(&helper.exits);
    }

    /// Adds code that follows this code.
    pub fn append(&mut self, later: &Self) {
        for used in &later.uses {
            if !self.binds.contains(&used.variable) {
                self.add(*used);
            }
        }
        let is_outer = |change: &&VariableUse| !self.binds.contains(&change.variable);
        self.proved_changes.extend(later.proved_changes.iter().filter(is_outer));
        self.binds.extend(&later.binds);
        self.moves.extend(&later.moves);
        self.add_exits(&later.exits);
        later.effects.iter().for_each(|effect| self.note(*effect));
        self.checks += later.checks;
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.uses.iter().map(|used| used.variable)
    }

    pub fn uses(&self, id: VariableId) -> bool {
        self.variables().any(|used| used == id)
    }

    pub fn changes(&self) -> impl Iterator<Item = &VariableUse> {
        self.uses.iter().filter(|used| used.access.changes())
    }

    /// Whether it may jump, wait or change a `static`.
    pub fn may_bear_on_later_code(&self) -> bool {
        use Effect::*;
        !self.exits.is_empty()
            || [Tries, Awaits, HasUnknownMacro, WritesStaticInModule]
                .iter()
                .any(|&effect| self.does(effect))
            || (self.does(Writes) && self.does(UsesStatic))
    }

    /// Whether it holds a jump that bears on more than the rest of its row.
    pub fn leaves_loop(&self) -> bool {
        self.exits.iter().any(|exit| *exit != Exit::Continue)
    }
}
