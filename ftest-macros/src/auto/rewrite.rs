//! The rules that the function's code means the same, and draws the same warnings, once it is split.

use super::Verdict;
use crate::source::hygiene;
use crate::syntax::{Callee, Class, is_operand_fragment};
use crate::tokens::{contents, ends_with_dot, find_token, starts_with, stream};
use crate::tree::{Step, Tree};
use crate::variables::Effect;
use proc_macro2::TokenTree;
use std::collections::HashMap;

pub fn split_keeps_meaning(tree: &Tree) -> Verdict {
    let steps = tree.body.descendants();
    let blocks = steps.iter().filter(|step| !step.is_piece()).flat_map(|step| step.blocks());
    for block in blocks.chain([&tree.body]) {
        let mut attributes = block.list.inner_attributes().into_iter();
        if let Some(attribute) = attributes.find(|attribute| attribute.class != Class::Lint) {
            stay_whole!("it has the inner attribute `#![{}]`", attribute.path);
        }
        let tokens = contents(&block.list.group);
        if let Some(at) =
            (0..tokens.len()).find(|&at| is_operand_fragment(&tokens[..at], &tokens[at..]))
        {
            stay_whole!("a macro has put `{}` in it as one operand", stream(&tokens[at..=at]));
        }
    }
    for part in tree.body.cases().flat_map(Step::parts) {
        if starts_with(part.written.code(), "macro_rules") {
            stay_whole!("a `macro_rules!` in one case would be out of the others' reach");
        }
        if part.written.calls(Callee::is_panic) {
            stay_whole!("it always comes to a `panic!`");
        }
    }
    declares_nothing_unseen(&steps)?;
    has_one_hygiene(tree)
}

/// An unknown macro in one case may declare a variable, which would be out of another's reach.
fn declares_nothing_unseen(steps: &[&Step]) -> Verdict {
    let has_macro = |step: &&&Step| step.footprint.does(Effect::HasUnknownMacro);
    let mut others = steps.iter().filter(|step| !has_macro(step));
    if let Some(step) = steps.iter().find(has_macro)
        && others.any(|other| other.footprint.does(Effect::UsesUnboundName))
    {
        let subject = step.written.subject();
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
