//! Finds the input of each statement: the `let` or assignment that surely gave each variable it names
//! its value.

use crate::lists::push_new;
use crate::tree::{Id, Role, Step, Tree};
use crate::variables::{Access, Effect};

/// For each step's id, the steps that set its input.
pub fn of_each_step(tree: &Tree) -> Vec<Vec<Id>> {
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
    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            // A block may run several times or not at all, so its changes hold only inside it.
            if step.blocks().next().is_some() {
                self.forget_changes(step);
            }
            self.note_inputs(step);
            for block in step.blocks() {
                self.steps(&block.steps);
                self.forget_changes(step);
            }
            self.forget_changes(step);
            self.note_setter(step);
        }
    }

    fn note_inputs(&mut self, step: &Step) {
        let footprint = step.scope().map_or(&step.footprint, |scope| &scope.head);
        // A case of several statements shows its own input.
        for used in footprint.uses.iter().filter(|used| used.is_direct && !step.is_piece()) {
            if !matches!(used.access, Access::Call | Access::Overwrite)
                && let Some(setter) = self.set_by[used.variable]
            {
                push_new(&mut self.inputs[step.id], setter);
            }
        }
    }

    fn forget_changes(&mut self, step: &Step) {
        let footprint = &step.footprint;
        let may_bind_anew = step.is_shared() && footprint.does(Effect::HasUnknownMacro);
        for used in footprint.uses.iter().chain(&footprint.proved_changes) {
            if may_bind_anew || used.access.changes() {
                self.set_by[used.variable] = None;
            }
        }
    }

    fn note_setter(&mut self, step: &Step) {
        let is_sure = matches!(step.role, Role::Input | Role::Table) && !step.written.has_cfg();
        if is_sure && !self.tree.defines_helper(step) {
            step.variables_set().into_iter().for_each(|id| self.set_by[id] = Some(step.id));
        }
    }
}
