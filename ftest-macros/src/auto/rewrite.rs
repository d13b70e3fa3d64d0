//! The rules that the function's code means the same, and draws the same warnings, once it is split.

use super::Verdict;
use crate::source::hygiene;
use crate::syntax::{Callee, Class, is_operand_fragment};
use crate::tokens::{contents, ends_with_dot, find_token, starts_with, stream};
use crate::tree::{Statement, Tree};
use crate::variables::Effect;
use proc_macro2::TokenTree;
use std::collections::HashMap;

/// Gates put each case in a block of its own, and its statements are taken apart and put together again.
pub fn split_keeps_meaning(tree: &Tree) -> Verdict {
    let all = tree.code.all();
    for body in all.iter().flat_map(|statement| statement.tracked_bodies()).chain([&tree.code]) {
        let mut attributes = body.list.inner_attributes().into_iter();
        if let Some(attribute) = attributes.find(|attribute| attribute.class != Class::Lint) {
            stay_whole!("it has the inner attribute `#![{}]`", attribute.path);
        }
        let tokens = contents(&body.list.group);
        if let Some(at) =
            (0..tokens.len()).find(|&at| is_operand_fragment(&tokens[..at], &tokens[at..]))
        {
            stay_whole!("a macro has put `{}` in it as one operand", stream(&tokens[at..=at]));
        }
    }
    for statement in tree.body.cases().into_iter().flat_map(|case| &case.statements) {
        if starts_with(statement.written.code(), "macro_rules") {
            stay_whole!("a `macro_rules!` in one case would be out of the others' reach");
        }
        if statement.written.calls(Callee::is_panic) {
            stay_whole!("it always comes to a `panic!`");
        }
    }
    declares_nothing_unseen(&all)?;
    has_one_hygiene(tree)
}

/// An unknown macro in one case may declare a variable, which would be out of another's reach.
fn declares_nothing_unseen(statements: &[&Statement]) -> Verdict {
    let has_macro = |statement: &&&Statement| statement.footprint.does(Effect::HasUnknownMacro);
    let mut others = statements.iter().filter(|statement| !has_macro(statement));
    if let Some(statement) = statements.iter().find(has_macro)
        && others.any(|other| other.footprint.does(Effect::UsesUnboundName))
    {
        let subject = statement.written.subject();
        stay_whole!("a macro in the statement `{subject}` may declare a name that other code uses");
    }
    Ok(())
}

/// ftest tells variables apart by their names, but a macro's `x` is not its caller's `x`.
fn has_one_hygiene(tree: &Tree) -> Verdict {
    let mut first_hygiene: HashMap<_, _> =
        tree.variables.names().map(|name| (name, None)).collect();
    let differs = |before: &[TokenTree], rest: &[TokenTree]| {
        let TokenTree::Ident(name) = &rest[0] else { return false };
        first_hygiene.get_mut(name.to_string().as_str()).is_some_and(|first| {
            let own = hygiene(name.span());
            !ends_with_dot(before) && *first.get_or_insert_with(|| own.clone()) != own
        })
    };
    if let Some(name) = find_token(&tree.function.body_tokens(), differs) {
        stay_whole!("a macro and its caller both use the name `{name}`");
    }
    Ok(())
}
