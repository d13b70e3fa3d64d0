//! What can be wrong with a function that has no helper.

use super::KEEP_TEST;
use super::set_up::repeated;
use crate::lists::push_new;
use crate::syntax::{Class, Function};
use crate::tree::{Role, Step, Tie, Tree};
use proc_macro2::Ident;
use syn::{Error, Result};

pub fn check(function: &Function, tree: &Tree) -> Result<()> {
    repeated(tree)?;
    let name = &function.name;
    let Some(first) = tree.body.cases().next() else {
        let message = format!(
            "no cases in `{name}`: nothing in it looks like a check, so keep `#[test]`\n\
             if each call of some function is a check that needs no other, name that function: `#[ftest(its_name)]`"
        );
        return Err(Error::new(name.span(), message));
    };
    let is_row = tree.body.scopes().iter().any(|scope| scope.statement.is_loop());
    match (tree.body.tests(), function.attribute(Class::ShouldPanic)) {
        (1, _) if checks(first) > 1 && !is_row => {
            Err(Error::new(name.span(), one_case(name, tree, first)))
        }
        (2.., Some(attribute)) => Err(Error::new(
            attribute.span(),
            "this function has several cases, and in a plain test only one of them panics: \
             move `#[should_panic]` onto the first statement of that case, or keep `#[test]`",
        )),
        _ => Ok(()),
    }
}

/// A loop over rows that are only known at run time counts as one.
fn checks(step: &Step) -> usize {
    match &step.role {
        _ if step.is_shared() => 0,
        Role::Scope(scope) if scope.rows.is_some() => step.tests(),
        _ if !step.is_piece() && step.statement.is_loop() => 1,
        _ if step.bodies.is_empty() => step.footprint.checks.max(1),
        _ => step.children().map(checks).fold(0, usize::saturating_add),
    }
}

fn one_case(name: &Ident, tree: &Tree, only: &Step) -> String {
    let ties = match &only.role {
        Role::Piece(ties) => &ties[..],
        _ => &[],
    };
    let variables = &tree.variables;
    let (mut phrases, mut names) = (Vec::new(), Vec::new());
    for &tie in ties {
        let phrase = match tie {
            // A closure ties because of what it captures, and a constant only inside another tie.
            Tie::Variable(id)
                if ties.len() > 1
                    && (variables.is_constant(id) || variables[id].inside.is_some()) =>
            {
                continue;
            }
            Tie::Variable(id) => {
                push_new(&mut names, variables[id].name.as_str());
                format!("`{}`", variables[id].name)
            }
            Tie::Guard(id) => format!("the guard `{}`", variables[id].name),
            Tie::Jump => "a `return` or `break`".into(),
            Tie::Write => "a write to a file, the environment or a `static`".into(),
        };
        push_new(&mut phrases, phrase);
    }
    if phrases.is_empty() {
        return format!(
            "the checks of `{name}` are all in one statement, so it would be one test: keep `#[test]`"
        );
    }
    let mut message = format!(
        "the checks of `{name}` are tied together by {}, so it would be one test\n{KEEP_TEST}",
        phrases.join(" and ")
    );
    // `fresh` would leave any other tie as it is.
    if names.len() == phrases.len() {
        message += &format!(
            "\nif no check changes what a later one sees, not even through `&`, write `#[ftest(fresh({}))]`",
            names.join(", ")
        );
    }
    message
}
