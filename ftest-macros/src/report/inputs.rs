//! Finds the input of each statement: the `let` or assignment that surely gave each variable it names
//! its value.

use crate::lists::push_new;
use crate::tree::{Id, SharedKind, Statement, Step, Tree};
use crate::variables::{Access, Effect, Footprint};

/// For each statement's id, the statements that set its input.
pub fn of_each_statement(tree: &Tree) -> Vec<Vec<Id>> {
    let mut search = Search {
        tree,
        set_by: vec![None; tree.variables.next_id()],
        inputs: vec![Vec::new(); tree.id_count],
    };
    search.steps(&tree.body.steps);
    search.inputs
}

struct Search<'s> {
    tree: &'s Tree<'s>,
    /// The statement that gave each variable its present value, if that is sure.
    set_by: Vec<Option<Id>>,
    inputs: Vec<Vec<Id>>,
}

impl Search<'_> {
    /// A scope or a case may run several times or not at all, so its changes hold only inside it.
    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            match step {
                Step::Shared(shared) => self.statement(&shared.statement),
                Step::Case(case) => {
                    if case.alone().is_none() {
                        self.forget_changes(&case.footprint, false);
                    }
                    case.statements.iter().for_each(|statement| self.statement(statement));
                    self.forget_changes(&case.footprint, false);
                }
                Step::Scope(scope) => {
                    self.forget_changes(step.footprint(), false);
                    self.note_inputs(&scope.statement);
                    self.steps(&scope.body.steps);
                    self.forget_changes(step.footprint(), false);
                }
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let footprint = &statement.footprint;
        let may_bind_anew = statement.is_shared() && footprint.does(Effect::HasUnknownMacro);
        if statement.tracked_bodies().next().is_some() {
            self.forget_changes(footprint, may_bind_anew);
        }
        self.note_inputs(statement);
        for body in statement.tracked_bodies() {
            body.statements.iter().for_each(|inner| self.statement(inner));
            self.forget_changes(footprint, may_bind_anew);
        }
        self.forget_changes(footprint, may_bind_anew);
        self.note_setter(statement);
    }

    fn note_inputs(&mut self, statement: &Statement) {
        let footprint = statement.split().map_or(&statement.footprint, |split| &split.head);
        for used in footprint.uses.iter().filter(|used| used.is_direct) {
            if !matches!(used.access, Access::Call | Access::Overwrite)
                && let Some(setter) = self.set_by[used.variable]
            {
                push_new(&mut self.inputs[statement.id], setter);
            }
        }
    }

    fn forget_changes(&mut self, footprint: &Footprint, may_bind_anew: bool) {
        for used in footprint.uses.iter().chain(&footprint.proved_changes) {
            if may_bind_anew || used.access.changes() {
                self.set_by[used.variable] = None;
            }
        }
    }

    /// Input sets the variables that it binds, or else the one that it assigns to.
    fn note_setter(&mut self, input: &Statement) {
        if !input.is(SharedKind::Input)
            || input.written.has_cfg()
            || self.tree.defines_helper(input)
        {
            return;
        }
        let binds = &input.footprint.binds;
        let changed: Vec<_> = input.footprint.changes().map(|used| used.variable).collect();
        for &id in if binds.is_empty() && changed.len() == 1 { &changed } else { binds } {
            self.set_by[id] = Some(input.id);
        }
    }
}
