//! A case that drops a `bool` passes even on `false`.

use crate::guess;
use crate::source::Lints;
use crate::strict;
use crate::syntax::{Attribute, Class, closure};
use crate::tokens::{contents, ends_with_dot, is, mentions, position};
use crate::tree::{Id, Role, Step, Tree, ValueRule};
use crate::variables::{Effect, Returns, returns_bool};
use proc_macro2::{Delimiter, TokenTree};
use std::collections::BTreeSet;
use syn::Result;

/// Dropping a `bool` is an error where the tokens show that it is one.
pub fn no_case_drops_a_bool(tree: &Tree) -> Result<()> {
    match tree.body.descendants().into_iter().find(|step| drops_bool(step)) {
        Some(step) => Err(message!(
            step.written.start(),
            "this case drops a `bool`, so it would pass even on `false`: wrap it in `assert!`"
        )),
        None => Ok(()),
    }
}

fn drops_bool(step: &Step) -> bool {
    let returns_bool = match &step.role {
        Role::Call { helper, .. } => helper.returns == Returns::Bool,
        Role::Run(_) => {
            let case = step.written.call().and_then(|run| run.argument(1));
            case.and_then(closure).is_some_and(returns_bool)
        }
        _ => false,
    };
    returns_bool && step.written.call().is_some_and(|call| call.is_bare)
}

/// The cases for which rustc is asked whether their value is a `bool`.
#[derive(Default)]
pub struct BoolCheck {
    pub cases: BTreeSet<Id>,
    pub lints: Lints,
}

pub fn bool_check(tree: &Tree) -> BoolCheck {
    let cases = cases_that_assert_nothing(tree);
    // Looking for lint levels reads files, which most functions do not need.
    if cases.is_empty() || tree.function.attribute(Class::ShouldPanic).is_some() {
        return BoolCheck::default();
    }
    let lints = Lints::at(tree.function);
    if lints.forbid_warning() && !strict::is_on() {
        BoolCheck::default()
    } else {
        BoolCheck { cases, lints }
    }
}

/// The first call that is sure to be compiled stands for all those of its helper and its methods.
fn cases_that_assert_nothing(tree: &Tree) -> BTreeSet<Id> {
    let (mut cases, mut forms) = (BTreeSet::new(), BTreeSet::new());
    for step in tree.body.descendants() {
        if step.value_rule != ValueRule::MustBeUsed
            || step.footprint.does(Effect::Asserts)
            || step.test_attributes.iter().any(Attribute::should_panic)
            || chooses_its_type(step)
        {
            continue;
        }
        let outside_brackets = |token: &TokenTree| match token {
            TokenTree::Group(_) => "()".into(),
            _ => token.to_string(),
        };
        let form: String = step.written.code().iter().map(outside_brackets).collect();
        if matches!(step.role, Role::Run(_)) || (step.is_call() && !forms.contains(&form)) {
            cases.insert(step.id);
            forms.extend((step.cfg_count() == 0).then_some(form));
        }
    }
    cases
}

/// A `bool` from `parses::<bool>("false")` or `round_trip(true)` is the data under test.
fn chooses_its_type(step: &Step) -> bool {
    let (Role::Call { helper, .. }, code) = (&step.role, step.written.code()) else {
        return false;
    };
    let Some(at) = position(code, Delimiter::Parenthesis) else { return false };
    let is_given_bool = matches!(&code[at], TokenTree::Group(arguments)
        if matches!(&contents(arguments)[..], [only] if is(only, ["true", "false"])));
    let keeps_value = (at..code.len())
        .filter(|&at| ends_with_dot(&code[..at]))
        .all(|at| is(&code[at], "await") || guess::is_unwrap(&code[at].to_string()));
    keeps_value
        && (helper.returns == Returns::TypeParameter
            || is_given_bool
            || mentions(&code[..at], &["bool"]))
}
