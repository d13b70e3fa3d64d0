//! What other crates' macros need, or have done to the function.

use crate::mistake::Mistake;
use crate::source::{are_same, is_generated};
use crate::syntax::{Function, List, Statement};
use crate::tokens::{find_word, is, mentions, position, starts_with, trees, walk};
use crate::tree::{Style, Tree};
use crate::variables::Deed;
use proc_macro2::{Delimiter, Group, TokenTree};

/// An attribute above `#[ftest]` runs first, and may move the body to where no case can be found.
pub fn rewritten(function: &Function, tree: &Tree) -> Result<(), Mistake> {
    let statements = &function.body.parts;
    let mut nested = statements.iter().filter_map(Statement::nested_fn).map(|nested| &nested.ident);
    let has_copy =
        nested.any(|name| *name == function.name && are_same(name.span(), function.name.span()));
    let is_macros_own = |statement: &Statement| starts_with(statement.code(), "$crate");
    // The usual expansion of a test attribute leaves the built-in one behind, by its full path.
    let is_suspect = is_generated(function)
        || function.attributes.iter().any(|attribute| attribute.path.ends_with("v1::test"))
        || statements.last().is_some_and(is_macros_own);
    let fewest_tests = if tree.style == Style::Pieces { 2 } else { 1 };
    let tests = tree.body.tests();
    if (is_suspect && tests < fewest_tests) || (tests < 2 && has_copy) {
        return Err(Mistake::rewritten(&function.name));
    }
    Ok(())
}

pub fn unsupported(function: &Function, tree: &Tree) -> Result<(), Mistake> {
    let named =
        |end: &str| function.attributes.iter().find(|attribute| attribute.path.ends_with(end));
    if let Some(traced) = named("traced_test")
        && mentions(&function.body_tokens(), &["logs_contain", "logs_assert"])
    {
        return Err(Mistake::traced_test_below(traced));
    }
    let mut on_parameters = function.parameters.iter().flat_map(|parameter| &parameter.attributes);
    if let Some(future) =
        on_parameters.find(|attribute| attribute.path == "future" && attribute.meta.len() == 1)
        && named("awt").is_none()
    {
        return Err(Mistake::future_parameter(future));
    }
    // A rejection would count as a failure, and a failed `prop_assert!` needs a `Result` to return.
    let steps = if function.may_say("prop_ass") { &tree.body.steps[..] } else { &[] };
    for step in steps {
        let lacks_result = function.output.is_empty() && step.footprint.does(Deed::Tries);
        let is_unsupported =
            |word: &str| word == "prop_assume" || (lacks_result && word.starts_with("prop_assert"));
        if let Some(name) =
            step.parts().iter().find_map(|part| find_word(part.statement.code(), &is_unsupported))
        {
            return Err(Mistake::property_macro(&name));
        }
    }
    Ok(())
}

/// insta names a snapshot's file after its function, and lets an inline one be reached only once.
pub fn snapshots(function: &Function, tree: &Tree) -> Vec<Mistake> {
    let mut warnings = Vec::new();
    if !function.may_say("snapshot") || function.may_say("current_case") || tree.body.tests() < 2 {
        return warnings;
    }
    let has_suffix = function.may_say("_suffix");
    let repeats_inline = |is_shared: bool| is_shared && !function.may_say("allow_duplicates");
    for step in tree.body.leaves() {
        for part in step.parts() {
            walk(part.statement.code(), &mut |_, rest| {
                let [TokenTree::Ident(name), bang, TokenTree::Group(arguments), ..] = rest else {
                    return;
                };
                let text = name.to_string();
                let is_contested = || match Snapshot::of(arguments) {
                    Snapshot::Inline => repeats_inline(step.is_shared()),
                    Snapshot::Unnamed => !has_suffix,
                    Snapshot::Named => false,
                };
                if is(bang, '!')
                    && text.starts_with("assert")
                    && text.ends_with("_snapshot")
                    && is_contested()
                {
                    warnings.push(Mistake::shared_snapshot(name));
                }
            });
        }
    }
    warnings.truncate(1);
    warnings
}

enum Snapshot {
    Inline,
    Unnamed,
    Named,
}

impl Snapshot {
    fn of(arguments: &Group) -> Self {
        let is_redactions =
            |part: &Statement| part.code().iter().all(|token| is(token, Delimiter::Brace));
        if position(&trees(arguments.stream()), '@').is_some() {
            Self::Inline
        } else if List::elements(arguments).parts.iter().skip(1).all(is_redactions) {
            Self::Unnamed
        } else {
            Self::Named
        }
    }
}
