//! The rules that cases cannot meet outside the function.

use super::Verdict;
use crate::guess;
use crate::syntax::{Callee, calls_in};
use crate::tokens::{ends_with, ends_with_colons, find_token, is, starts_with, starts_with_colons};
use crate::tree::{Statement, Tree};
use proc_macro2::TokenTree;
use std::rc::Rc;
use std::slice::from_ref;

/// Cases run in parallel and in any order, so they must not meet in a file, a `static` or the like.
pub fn mentions_no_outside_state(tree: &Tree) -> Verdict {
    let body = tree.function.body_tokens();
    if let Some(word) = find_token(&body, |before, rest| reaches_outside(before, rest, tree)) {
        stay_whole!("it mentions `{word}`");
    }
    Ok(())
}

fn reaches_outside(before: &[TokenTree], rest: &[TokenTree], tree: &Tree) -> bool {
    let [TokenTree::Ident(word), after @ ..] = rest else { return false };
    let word = word.to_string();
    let may_be_static = || match before {
        _ if starts_with_colons(after) => false,
        [.., owner, _, _] if ends_with_colons(before) => {
            // The constants of `std`, such as `f64::consts::PI`, are plain numbers.
            guess::names_module(&owner.to_string()) && !is(owner, "consts")
        }
        _ => {
            (ends_with(before, '&') || starts_with(after, '.')) && !tree.variables.ever_binds(&word)
        }
    };
    (guess::is_outside(&word) && !ends_with(before, '\''))
        || (guess::is_outside_module(&word) && starts_with(after, [':', '!']))
        || (starts_with(after, '!') && guess::OUTSIDE_MACROS.iter().any(|part| word.contains(part)))
        || (guess::is_upper_case(&word) && may_be_static())
}

/// A call such as `next_id()` or `Mock::context()` can only get its value from outside.
pub fn repeats_no_call(tree: &Tree) -> Verdict {
    let mut seen = Vec::new();
    let leaves = tree.body.leaves().into_iter().map(|step| (step.statements(), step.is_shared()));
    let loops = tree.body.scopes().into_iter().filter(|scope| scope.rows().is_some());
    // Shared code and a loop's body run in several tests.
    for (statements, is_repeated) in
        leaves.chain(loops.map(|each| (from_ref(&each.statement), true)))
    {
        let calls = calls_without_input(statements, tree);
        if let Some(callee) = calls.iter().find(|callee| is_repeated || seen.contains(*callee)) {
            stay_whole!("several cases call `{}()`, which may use state from outside", callee.0);
        }
        seen.extend(calls);
    }
    Ok(())
}

fn calls_without_input(statements: &[Rc<Statement>], tree: &Tree) -> Vec<Callee> {
    let calls = statements.iter().flat_map(|statement| calls_in(statement.written.code()));
    let is_outside = |callee: &Callee| {
        let is_constructor = callee.is_associated()
            && (guess::starts_afresh(callee.name()) || guess::names_constant(callee.name()));
        !callee.is_macro(|_| true) && !is_constructor && !tree.variables.ever_binds(&callee.0)
    };
    calls
        .filter(|(callee, has_input)| !has_input && is_outside(callee))
        .map(|call| call.0)
        .collect()
}
