//! Decides what a report says to write when a test fails because of how its function was split.

use crate::guess;
use crate::scenario::sequels;
use crate::source::Notes;
use crate::syntax::calls_in;
use crate::tokens::find_word;
use crate::tree::{Id, Role, Step, Style, Tree};
use crate::variables::{Effect, Kind, VariableUse};

#[derive(Clone, Copy)]
pub enum Advice {
    None,
    /// The statement is a check, and `ftest::run` would make it a case.
    Check,
    /// The statement shows no way to see what a case did, so it would fail in a test of its own too.
    Independent,
    /// The `let` is input for the cases from `first` to `last`, and a block would keep it to them.
    Block {
        first: Id,
        last: Id,
    },
    /// The case may build on this earlier one.
    Sequel(Id),
}

/// The advice for each step's id.
pub fn for_each_step(tree: &Tree, notes: &Notes) -> Vec<Advice> {
    let mut advice = vec![Advice::None; tree.id_count];
    let is_computed = |used: &VariableUse, _| {
        let variable = &tree.variables[used.variable];
        variable.kind != Kind::Constant
            && variable.inside.is_none()
            && (used.is_direct || used.may_change)
    };
    for sequel in sequels(tree, notes, is_computed).concat() {
        advice[sequel.later.id] = Advice::Sequel(sequel.earlier.id);
    }
    let steps = tree.body.leaves();
    if !steps.iter().any(|step| step.is_shared() && step.can_fail()) {
        return advice;
    }
    let mut users_of = vec![Vec::new(); tree.variables.next_id()];
    for (place, step) in tree.body.scopes().into_iter().chain(steps.clone()).enumerate() {
        let footprint = step.scope().map_or(&step.footprint, |scope| &scope.head);
        footprint.variables().for_each(|id| users_of[id].push((place, step)));
    }
    let mut follows_case = false;
    for step in steps {
        follows_case |= step.is_case();
        advice[step.id] = match step.role {
            Role::Input => for_input(step, &users_of).unwrap_or(Advice::None),
            Role::Action if follows_case && is_independent(step, tree) => Advice::Independent,
            Role::Action if follows_case && is_check(step, tree) => Advice::Check,
            _ => continue,
        };
    }
    advice
}

/// What a helper captures counts among the statement's variables, so a helper itself does not.
fn is_independent(step: &Step, tree: &Tree) -> bool {
    step.footprint.variables().all(|id| tree.variables[id].inside.is_some())
        && !step.footprint.does(Effect::UsesStatic)
        && find_word(step.written.code(), &guess::is_upper_case).is_none()
}

/// `users_of` has the steps that use each variable, each after its place in the source.
fn for_input(input: &Step, users_of: &[Vec<(usize, &Step)>]) -> Option<Advice> {
    let footprint = &input.footprint;
    let users = || footprint.binds.iter().flat_map(|&id| &users_of[id]);
    let (&(_, first), &(_, last)) =
        (users().min_by_key(|(place, _)| place)?, users().max_by_key(|(place, _)| place)?);
    // A block would carry a change or a jump out, and an ignored case's block would never run.
    let stays_inside = footprint.changes().next().is_none()
        && footprint.exits.is_empty()
        && users().all(|(_, user)| user.is_case() && user.test_attributes.is_empty());
    stays_inside.then_some(Advice::Block { first: first.id, last: last.id })
}

fn is_check(step: &Step, tree: &Tree) -> bool {
    let calls_helper = || {
        let calls = calls_in(step.written.code());
        calls.iter().any(|(callee, has_input)| *has_input && tree.helpers.contains(&callee.0))
    };
    tree.style == Style::Helpers && (step.footprint.does(Effect::Asserts) || calls_helper())
}
