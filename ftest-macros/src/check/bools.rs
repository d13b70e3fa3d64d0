//! A case that drops a `bool` passes even on `false`.

use crate::guess;
use crate::source::Lints;
use crate::strict;
use crate::syntax::{Attribute, Class, closure};
use crate::tokens::{contents, ends_with_dot, is, mentions, position};
use crate::tree::{CaseKind, Id, Statement, Step, Tree, ValueRule};
use crate::variables::{Effect, Helper, Returns, returns_bool};
use proc_macro2::{Delimiter, TokenTree};
use std::collections::BTreeSet;
use syn::Result;

/// Dropping a `bool` is an error where the tokens show that it is one.
pub fn no_case_drops_a_bool(tree: &Tree) -> Result<()> {
    match tree.code.all().into_iter().find(|statement| drops_bool(statement)) {
        Some(case) => Err(message!(
            case.written.start(),
            "this case drops a `bool`, so it would pass even on `false`: wrap it in `assert!`"
        )),
        None => Ok(()),
    }
}

fn drops_bool(statement: &Statement) -> bool {
    let call = || statement.written.call().filter(|call| call.is_bare);
    match statement.case_kind() {
        Some(CaseKind::Call { helper, .. }) => helper.returns == Returns::Bool && call().is_some(),
        Some(CaseKind::Run { .. }) => {
            call().and_then(|run| closure(run.argument(1)?)).is_some_and(returns_bool)
        }
        Some(CaseKind::Check | CaseKind::Unsplit | CaseKind::PartlyShared) | None => false,
    }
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
    let should_panic = |attributes: &[Attribute]| attributes.iter().any(Attribute::should_panic);
    let mut steps = tree.body.leaves();
    steps.retain(|step| !step.case().is_some_and(|case| should_panic(&case.test_attributes)));
    for statement in steps.into_iter().flat_map(Step::all) {
        if statement.value_rule != ValueRule::MustBeUsed
            || statement.footprint.does(Effect::Asserts)
            || should_panic(&statement.test_attributes)
        {
            continue;
        }
        let is_asked = match statement.case_kind() {
            Some(CaseKind::Call { helper, .. }) => {
                let (code, form) = (statement.written.code(), form(statement.written.code()));
                let is_asked = !forms.contains(&form) && !chooses_its_type(code, helper);
                forms.extend((is_asked && statement.cfg_count() == 0).then_some(form));
                is_asked
            }
            Some(CaseKind::Run { .. }) => true,
            Some(CaseKind::Check | CaseKind::Unsplit | CaseKind::PartlyShared) | None => false,
        };
        cases.extend(is_asked.then_some(statement.id));
    }
    cases
}

/// The call without what is in its brackets.
fn form(code: &[TokenTree]) -> String {
    let outside_brackets = |token: &TokenTree| match token {
        TokenTree::Group(_) => "()".into(),
        _ => token.to_string(),
    };
    code.iter().map(outside_brackets).collect()
}

/// A `bool` from `parses::<bool>("false")` or `round_trip(true)` is the data under test.
fn chooses_its_type(code: &[TokenTree], helper: &Helper) -> bool {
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
