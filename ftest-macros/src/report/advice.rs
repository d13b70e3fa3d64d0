//! Decides what a report says to write when a test fails because of how its function was split.

use crate::guess;
use crate::scenario::sequels;
use crate::source::Notes;
use crate::syntax::{Callee, calls_in};
use crate::tokens::find_word;
use crate::tree::{Case, Id, Shared, SharedKind, Statement, Step, Style, Tree};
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
    let is_computed = |_: &Case, used: &VariableUse, _| {
        let variable = &tree.variables[used.variable];
        variable.kind != Kind::Constant
            && variable.inside.is_none()
            && (used.is_direct || used.may_change)
    };
    for sequel in sequels(tree, notes, &is_computed).concat() {
        advice[sequel.later.id] = Advice::Sequel(sequel.earlier.id);
    }
    if !tree.body.shared().iter().any(|shared| shared.statement.can_fail()) {
        return advice;
    }
    let steps = tree.body.leaves();
    let heads = tree.body.scopes().into_iter().map(|scope| (&scope.split.head, None));
    let users = heads.chain(steps.iter().map(|step| (step.footprint(), step.case())));
    let mut users_of = vec![Vec::new(); tree.variables.next_id()];
    for (place, (footprint, case)) in users.enumerate() {
        footprint.variables().for_each(|id| users_of[id].push((place, case)));
    }
    let mut follows_case = false;
    for step in steps {
        let Step::Shared(Shared { statement, kind }) = step else {
            follows_case = true;
            continue;
        };
        advice[statement.id] = match kind {
            SharedKind::Input => for_input(statement, &users_of).unwrap_or(Advice::None),
            // Above the first case, only an assertion is more likely a check than set-up.
            SharedKind::Action
                if (follows_case || statement.written.calls(Callee::is_assertion))
                    && is_independent(statement, tree) =>
            {
                Advice::Independent
            }
            SharedKind::Action if follows_case && is_check(statement, tree) => Advice::Check,
            SharedKind::Action | SharedKind::ItemOrOk | SharedKind::Table => Advice::None,
        };
    }
    advice
}

/// What a helper captures counts among the statement's variables, so a helper itself does not.
fn is_independent(Statement { footprint, written, .. }: &Statement, tree: &Tree) -> bool {
    footprint.variables().all(|id| tree.variables[id].inside.is_some())
        && !footprint.does(Effect::UsesStatic)
        && find_word(written.code(), &guess::is_upper_case).is_none()
}

/// `users_of` has, for each variable, the place of each step that uses it, and the step if it is a case.
fn for_input(input: &Statement, users_of: &[Vec<(usize, Option<&Case>)>]) -> Option<Advice> {
    let footprint = &input.footprint;
    let users = || footprint.binds.iter().flat_map(|&id| &users_of[id]);
    let (first, last) =
        (users().min_by_key(|user| user.0)?.1?, users().max_by_key(|user| user.0)?.1?);
    // A block would carry a change or a jump out, and an ignored case's block would never run.
    let stays_inside = footprint.changes().next().is_none()
        && footprint.exits.is_empty()
        && users().all(|(_, case)| case.is_some_and(|case| case.test_attributes.is_empty()));
    stays_inside.then_some(Advice::Block { first: first.id, last: last.id })
}

fn is_check(Statement { footprint, written, .. }: &Statement, tree: &Tree) -> bool {
    let is_helper =
        |(callee, has_input): &(Callee, bool)| *has_input && tree.helpers.contains(&callee.0);
    tree.style == Style::Helpers
        && (footprint.does(Effect::Asserts) || calls_in(written.code()).iter().any(is_helper))
}
