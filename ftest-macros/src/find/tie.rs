//! What keeps one statement of a function with no helper in the same test as another.

use crate::lists::push_new;
use crate::syntax::{VecVariable, literal_call};
use crate::tree::{SharedKind, Statement, Tie};
use crate::variables::{Effect, Origin, Variables};
use std::ops::Range;
use std::rc::Rc;

/// A tie from one statement of a block to a later one.
#[derive(Clone, Copy)]
pub struct Link {
    until: usize,
    tie: Tie,
    /// If this is false, the tie holds only among statements that include a check.
    holds_in_shared_code: bool,
}

/// For each variable, the first and the last statement that binds or uses it.
pub type Extents = [Option<(usize, usize)>];

pub fn extents(statements: &[Rc<Statement>], variables: usize, vec: VecVariable) -> Box<Extents> {
    let mut extents = vec![None; variables];
    for (index, statement) in statements.iter().enumerate() {
        let footprint = &statement.footprint;
        let is_overlooked = vec == VecVariable::IsOverlooked
            && statements[..index].last().is_none_or(|above| above.written.is_terminated())
            && literal_call(&statement.written.tokens, vec).is_some();
        for id in footprint.variables().chain(footprint.binds.clone()) {
            let (_, last) = extents[id].get_or_insert((index, index));
            if !(is_overlooked && statements[*last].is_shared()) {
                *last = index;
            }
        }
    }
    extents.into()
}

/// For each statement, the ties that start there.
pub fn links(
    variables: &Variables,
    statements: &[Rc<Statement>],
    extents: &Extents,
) -> Vec<Vec<Link>> {
    let last =
        statements.iter().rposition(|statement| !statement.is(SharedKind::ItemOrOk)).unwrap_or(0);
    let mut links = vec![Vec::new(); statements.len()];
    for (id, extent) in extents.iter().enumerate() {
        let Some((from, until)) = *extent else { continue };
        let is_declared = statements[from].footprint.binds.contains(&id);
        let (tie, holds_in_shared_code) = (Tie::Variable(id), !variables.is_constant(id));
        if holds_in_shared_code && variables[id].origin == Origin::Static {
            links[0].push(Link { until: last, tie, holds_in_shared_code });
        } else if holds_in_shared_code || is_declared {
            links[from].push(Link { until, tie, holds_in_shared_code });
        }
        if is_declared
            && variables[id].name.starts_with('_')
            && !statements[from].is(SharedKind::ItemOrOk)
        {
            links[from].push(Link {
                until: last,
                tie: Tie::Guard(id),
                holds_in_shared_code: false,
            });
        }
    }
    let last_write =
        statements.iter().rposition(|statement| statement.footprint.does(Effect::Writes));
    for (index, statement) in statements.iter().enumerate() {
        let mut link =
            |tie| links[index].push(Link { until: last, tie, holds_in_shared_code: false });
        if !statement.footprint.exits.is_empty() {
            link(Tie::Jump);
        }
        if Some(index) <= last_write {
            link(Tie::Write);
        }
    }
    links
}

/// The shortest ranges of statements that no tie leaves and that hold a check.
pub fn case_ranges(statements: &[Rc<Statement>], links: &[Vec<Link>]) -> Vec<Range<usize>> {
    let mut cases = Vec::new();
    let (mut start, mut shared_end, mut case_end, mut has_check) = (0, 0, 0, false);
    for (index, statement) in statements.iter().enumerate() {
        for link in &links[index] {
            case_end = case_end.max(link.until);
            if link.holds_in_shared_code {
                shared_end = shared_end.max(link.until);
            }
        }
        has_check |= !statement.is_shared();
        let end = if has_check { case_end } else { shared_end };
        if index >= end {
            cases.extend(has_check.then_some(start..index + 1));
            (start, shared_end, case_end, has_check) = (index + 1, 0, 0, false);
        }
    }
    cases
}

/// The ties that keep a check from the next. `start` is the index of the case's first statement.
pub fn ties(case: &[Rc<Statement>], links: &[Vec<Link>], start: usize) -> Vec<Tie> {
    let mut ties = Vec::new();
    for (from, links) in links.iter().enumerate() {
        for link in links {
            let until = link.until.saturating_sub(start).clamp(from, case.len() - 1);
            let (before, last) = (&case[from..until], &case[until]);
            let parts_checks = before.iter().any(|statement| !statement.is_shared())
                || last.tests().max(last.footprint.checks) > 1;
            if parts_checks && !before.is_empty() {
                push_new(&mut ties, link.tie);
            }
        }
    }
    ties
}
