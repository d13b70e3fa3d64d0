//! What can be wrong with a function that has no helper.

use super::advice::{attribute, run_call};
use super::set_up::{checks, no_repeated_call_may_be_set_up};
use crate::find::find;
use crate::lists::push_new;
use crate::syntax::{Callee, Class};
use crate::tree::{Case, Scope, Step, Tie, Tree};
use crate::variables::Origin;
use proc_macro2::Span;
use syn::{Error, Ident, Result};

const MOST_NAMED: usize = 3;

pub fn has_a_case(tree: &Tree) -> Result<()> {
    let name = &tree.function.name;
    if tree.body.tests() > 0 {
        return Ok(());
    }
    Err(message!(
        name.span(),
        "no cases in `{name}`: it has no assertion and defines no helper\n\
         name the function that does the checking, as in `#[ftest(check)]`, if each call of it is independent\n\
         otherwise put the steps of each test in `{}`, or keep `#[test]`",
        run_call(tree)
    ))
}

/// A function that would be one test, or whose every test would have to panic, is a mistake.
pub fn split_makes_sense(tree: &Tree) -> Result<()> {
    no_repeated_call_may_be_set_up(tree)?;
    has_a_case(tree)?;
    if let Some(only) = tree.tied_case() {
        return Err(Error::new(tree.function.name.span(), one_case(tree, only)));
    }
    match tree.function.attribute(Class::ShouldPanic) {
        Some(attribute) if tree.body.tests() > 1 => Err(message!(
            attribute.span(),
            "`#[should_panic]` here would expect every case to panic: move it onto the first statement of the case that does"
        )),
        _ => Ok(()),
    }
}

fn one_case(tree: &Tree, only: &Case) -> String {
    let keep_test = format!("keep `#[test]` on `{}`: its checks are", tree.function.name);
    let Some(description) = describe_ties(tree, only) else {
        return keep_test + " all in one statement, so it would be one test";
    };
    let mut message =
        format!("{keep_test} tied together by {description}, so it would be one test");
    let (ties, mut tying) = (main_ties(tree, only), Vec::new());
    for tie in &ties {
        if let Tie::Variable(id) = tie {
            push_new(&mut tying, tree.variables[*id].name.clone());
        }
    }
    if tying.len() > MOST_NAMED {
        return message;
    }
    let (run, fresh) = (run_call(tree), attribute(tree, &[], &tying));
    let is_local = |tie: &Tie| matches!(*tie, Tie::Variable(id) if tree.variables[id].origin != Origin::Static);
    if ties.iter().all(is_local) {
        message += &format!(
            "\nor, for several tests, put each block or other group of steps in `{run}`, and write `{fresh}`"
        );
    }
    if ties.contains(&Tie::Write) {
        message += &format!(
            "\nor, if each row or check has a file of its own, put the loop's body, or each check with its steps, in `{run}`"
        );
    }
    if let Some(attribute) = attribute_that_splits(tree, only, tying) {
        message += &format!(
            "\nor, if no check, and no `let` for one, changes what a later check sees, not even through `&`, write only `{attribute}`"
        );
    }
    message
}

/// The attribute under which each of the case's checks is a test, if there is one.
fn attribute_that_splits(tree: &Tree, only: &Case, mut fresh: Vec<String>) -> Option<String> {
    let offer = |helpers: &[String], fresh: &[String]| {
        would_split(tree, helpers, fresh).then(|| attribute(tree, helpers, fresh))
    };
    // A `let .. else { panic!() }` is a check, and so is shared only if the other checks are named.
    if only.statements.iter().any(|own| !own.is_shared() && own.written.value().is_some()) {
        return offer(&checks(tree), &[]);
    }
    offer(&[], &fresh).or_else(|| {
        // A `let` that is not `fresh` ties all that stands between it and its check.
        let set_up = only.statements.iter().take_while(|own| own.is_shared());
        let bound = set_up.flat_map(|own| &own.footprint.binds);
        let computed = bound.filter(|&&id| !tree.variables.is_constant(id));
        fresh.extend(computed.map(|&id| tree.variables[id].name.clone()));
        offer(&[], &fresh)
    })
}

/// What keeps the statements of a case together, if anything does.
pub fn describe_ties(tree: &Tree, case: &Case) -> Option<String> {
    let mut phrases = Vec::new();
    for tie in main_ties(tree, case) {
        let phrase = match tie {
            Tie::Variable(id) => format!("`{}`", tree.variables[id].name),
            Tie::Guard(id) => format!("the guard `{}`", tree.variables[id].name),
            Tie::Jump => "a `return` or `break`".into(),
            Tie::Write => "a write to a file, the environment or a `static`".into(),
        };
        push_new(&mut phrases, phrase);
    }
    if phrases.len() > MOST_NAMED {
        phrases.splice(MOST_NAMED.., ["more".into()]);
    }
    (!phrases.is_empty()).then(|| phrases.join(" and "))
}

/// A closure ties only because of what it captures, and a constant only inside another tie.
fn main_ties(tree: &Tree, case: &Case) -> Vec<Tie> {
    let (variables, ties) = (&tree.variables, &case.ties);
    let is_secondary = |tie: &Tie| matches!(*tie, Tie::Variable(id) if variables.is_constant(id) || variables[id].inside.is_some());
    let has_main = !ties.iter().all(is_secondary);
    ties.iter().filter(|tie| !has_main || !is_secondary(tie)).copied().collect()
}

/// Whether naming these helpers and making these variables `fresh` gives several tests, none of which
/// changes what a later one uses, and cuts no block apart. A block may well be a scenario.
fn would_split(tree: &Tree, helpers: &[String], fresh: &[String]) -> bool {
    let mut options = tree.options.clone();
    options.helpers.extend(helpers.iter().map(|name| (Callee(name.clone()), Span::call_site())));
    options.fresh.extend(fresh.iter().flat_map(|name| syn::parse_str::<Ident>(name)));
    find(tree.function, &options).is_ok_and(|tree| {
        let steps = &tree.body.steps;
        let loses_change = |(at, step): (usize, &Step)| {
            let is_used_later = |id| steps[at + 1..].iter().any(|later| later.footprint().uses(id));
            let mut changes = step.footprint().changes();
            !step.is_shared()
                && changes.any(|used| step.tests() > 1 || is_used_later(used.variable))
        };
        let is_cut = |scope: &&Scope| scope.rows().is_none() && scope.tests() > 1;
        tree.body.tests() > 1
            && !steps.iter().enumerate().any(loses_change)
            && !tree.body.scopes().iter().any(is_cut)
            && super::error(&tree).is_ok()
    })
}
