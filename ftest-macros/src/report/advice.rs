//! Decides what a report says to write when shared code fails in a test that it is not meant for.

use crate::syntax::{Syntax, calls_in};
use crate::tree::{Role, Step, StepId, Style, Tree};
use crate::variables::{Access, Effect};

#[derive(Clone, Copy)]
pub enum Advice {
    None,
    /// The statement is a check, and `ftest::run` would make it a case.
    OwnTest,
    /// The `let` is input for the cases from `first` to `last`, and a block would keep it to them.
    Block {
        first: StepId,
        last: StepId,
    },
    /// The same holds for an assignment, but it must become a `let` or the block would carry it out.
    LetInBlock {
        first: StepId,
        last: StepId,
    },
}

/// The code that needs a variable's present value.
#[derive(Clone, Copy, PartialEq)]
enum Users {
    Nobody,
    /// The indices, among the function's leaves, of the first and the last case.
    Cases(usize, usize),
    SharedCode,
}

impl Users {
    fn and(self, others: Self) -> Self {
        match (self, others) {
            (Self::Cases(first, last), Self::Cases(other_first, other_last)) => {
                Self::Cases(first.min(other_first), last.max(other_last))
            }
            (users, Self::Nobody) | (Self::Nobody, users) => users,
            _ => Self::SharedCode,
        }
    }
}

/// The advice for each step's id. The function is read backwards, from each use to its `let`.
pub fn for_each_step(tree: &Tree) -> Vec<Advice> {
    let mut advice = vec![Advice::None; tree.id_count];
    let steps = tree.body.leaves();
    if !steps.iter().any(|step| step.is_shared() && step.can_fail()) {
        return advice;
    }
    let first_case = steps.iter().position(|step| step.is_case()).unwrap_or(0);
    let mut users_of = users_through_loops(tree, &steps);
    for (index, step) in steps.iter().enumerate().rev() {
        let footprint = &step.footprint;
        let set = footprint.binds.iter().chain(footprint.changes().map(|used| &used.variable));
        let users = match set.fold(Users::Nobody, |users, &id| users.and(users_of[id])) {
            _ if step.is_case() => Users::Cases(index, index),
            Users::Nobody if matches!(step.role, Role::Action) => Users::SharedCode,
            users => users,
        };
        advice[step.id] = match (&step.role, users) {
            (Role::Input, Users::Cases(first, last)) => {
                for_input(step, steps[first].id, steps[last].id)
            }
            _ if step.is_shared() && index > first_case && is_check(step, tree) => Advice::OwnTest,
            _ => Advice::None,
        };
        for used in &footprint.uses {
            let is_replaced = used.access == Access::Overwrite && matches!(step.role, Role::Input);
            let earlier = &mut users_of[used.variable];
            *earlier = if is_replaced { Users::Nobody } else { earlier.and(users) };
        }
    }
    advice
}

/// What a split loop goes through is input for all the cases in it.
fn users_through_loops(tree: &Tree, steps: &[&Step]) -> Vec<Users> {
    let mut index_of = vec![0; tree.id_count];
    for (index, step) in steps.iter().enumerate() {
        index_of[step.id] = index;
    }
    let mut users_of = vec![Users::Nobody; tree.variables.next_id()];
    for step in tree.body.scopes() {
        let cases = step.body().cases().map(|case| index_of[case.id]);
        let users = cases.fold(Users::Nobody, |users, index| users.and(Users::Cases(index, index)));
        for id in step.scope().iter().flat_map(|scope| scope.head.variables()) {
            users_of[id] = users_of[id].and(users);
        }
    }
    users_of
}

fn for_input(step: &Step, first: StepId, last: StepId) -> Advice {
    let is_let = matches!(step.statement.syntax, Syntax::Let(_));
    // A block would carry a jump, or a change to any other variable, out to the other cases.
    let changes_others = step.footprint.changes().count() > usize::from(!is_let);
    if changes_others || !step.footprint.exits.is_empty() {
        Advice::None
    } else if is_let {
        Advice::Block { first, last }
    } else {
        Advice::LetInBlock { first, last }
    }
}

fn is_check(step: &Step, tree: &Tree) -> bool {
    let calls_helper = || {
        let calls = calls_in(step.statement.code());
        calls.iter().any(|(callee, has_input)| *has_input && tree.helpers.contains(&callee.0))
    };
    tree.style == Style::Helpers && (step.footprint.does(Effect::Asserts) || calls_helper())
}
