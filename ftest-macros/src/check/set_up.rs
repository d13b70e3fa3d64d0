//! A call that asserts nothing, before something that does, may be that check's set-up.

use crate::mistake::Mistake;
use crate::tree::{Checks, Sighting};

pub fn set_up(sightings: &[Sighting]) -> Result<(), Mistake> {
    let mut onward = sightings.iter();
    let suspect =
        onward.find(|sighting| matches!(sighting, Sighting::Call { checks: Checks::Nothing, .. }));
    let Some(Sighting::Call { callee: suspect, at, .. }) = suspect else { return Ok(()) };
    if !onward.any(|later| check_in(later).is_some_and(|callee| callee != Some(suspect))) {
        return Ok(());
    }
    let is_case = |sighting: &&Sighting| matches!(sighting, Sighting::Call { .. });
    let calls = distinct(sightings.iter().filter_map(|sighting| match sighting {
        Sighting::Call { callee, .. } => Some(callee),
        _ => None,
    }));
    let mut checks = distinct(
        sightings
            .iter()
            .filter(is_case)
            .filter_map(check_in)
            .flatten()
            .filter(|callee| *callee != suspect),
    );
    if checks.is_empty() {
        checks = distinct(
            sightings.iter().filter_map(check_in).flatten().filter(|callee| *callee != suspect),
        );
    }
    Err(Mistake::set_up_or_case(at, suspect, &checks, &calls))
}

/// If the sighting may assert: the callee that would make it a case, if it has one.
fn check_in<'s>(sighting: &'s Sighting) -> Option<Option<&'s String>> {
    match sighting {
        Sighting::Call { callee, checks: Checks::Asserts | Checks::Unseen, .. } => {
            Some(Some(callee))
        }
        Sighting::Assertion(callee) => Some(callee.as_ref()),
        _ => None,
    }
}

fn distinct<'s>(callees: impl Iterator<Item = &'s String>) -> Vec<&'s str> {
    let mut distinct = Vec::new();
    for callee in callees {
        if !distinct.contains(&callee.as_str()) {
            distinct.push(callee.as_str());
        }
    }
    distinct
}
