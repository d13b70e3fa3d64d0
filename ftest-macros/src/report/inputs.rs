//! Finds the input of each statement: the `let` or assignment that last set each variable it names.

use crate::lists::push_new;
use crate::tree::{Role, Step, StepId, Tree};
use crate::variables::{Access, VariableId};

/// For each step's id, the steps that set its input.
pub fn of_each_step(tree: &Tree) -> Vec<Vec<StepId>> {
    let mut search = Search {
        tree,
        last_set_by: vec![None; tree.variables.next_id()],
        replaced: Vec::new(),
        inputs: vec![Vec::new(); tree.id_count],
    };
    search.steps(&tree.body.steps);
    search.inputs
}

struct Search<'s> {
    tree: &'s Tree<'s>,
    /// The statement that last set each variable, if a report can show one.
    last_set_by: Vec<Option<StepId>>,
    /// The earlier values of `last_set_by`, which are put back after code that other tests skip.
    replaced: Vec<(VariableId, Option<StepId>)>,
    inputs: Vec<Vec<StepId>>,
}

impl Search<'_> {
    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            self.note_inputs(step);
            match &step.role {
                Role::Scope(scope) => {
                    let (carried, private) = step.body().steps.split_at(scope.carried);
                    self.steps(carried);
                    self.private_steps(private);
                }
                _ if step.is_shared() => self.note_setter(step),
                _ => self.case(step),
            }
        }
    }

    fn case(&mut self, case: &Step) {
        for body in case.blocks() {
            self.private_steps(&body.steps);
        }
        // Other tests run this case's assignments too, so the `let` above no longer tells the value.
        if let Role::PartlyShared = case.role {
            for used in case.footprint.changes() {
                self.set(used.variable, None);
            }
        }
    }

    fn private_steps(&mut self, steps: &[Step]) {
        let start = self.replaced.len();
        self.steps(steps);
        for (variable, earlier) in self.replaced.drain(start..).rev() {
            self.last_set_by[variable] = earlier;
        }
    }

    fn note_inputs(&mut self, step: &Step) {
        // A case of several statements shows its own input.
        if step.is_piece() {
            return;
        }
        let footprint = step.scope().map_or(&step.footprint, |scope| &scope.head);
        for used in &footprint.uses {
            let is_input =
                used.is_direct && !matches!(used.access, Access::Call | Access::Overwrite);
            if is_input && let Some(setter) = self.last_set_by[used.variable] {
                push_new(&mut self.inputs[step.id], setter);
            }
        }
    }

    fn note_setter(&mut self, step: &Step) {
        if !step.is_item_or_ok() && !self.tree.defines_helper(step) {
            for &variable in &step.footprint.binds {
                self.set(variable, Some(step.id));
            }
        }
        for variable in step.assigned_variables() {
            self.set(variable, Some(step.id));
        }
    }

    fn set(&mut self, variable: VariableId, setter: Option<StepId>) {
        self.replaced.push((variable, self.last_set_by[variable]));
        self.last_set_by[variable] = setter;
    }
}
