//! What other crates' macros need, or have done to the function.

use super::{Severity, Warning};
use crate::source::{are_same, is_generated};
use crate::syntax::{List, Part};
use crate::tokens::{contents, find_word, is, mentions, position, starts_with, walk};
use crate::tree::{Step, Style, Tree};
use crate::variables::Effect;
use proc_macro2::{Delimiter, Group, TokenTree};
use syn::Result;

/// An attribute above `#[ftest]` runs first, and may move the body to where no case can be found.
pub fn no_macro_has_moved_the_body(tree: &Tree) -> Result<()> {
    let (function, statements) = (tree.function, &tree.function.body.parts);
    let mut nested = statements.iter().filter_map(Part::nested_fn).map(|nested| &nested.ident);
    let has_copy =
        nested.any(|name| *name == function.name && are_same(name.span(), function.name.span()));

    // The usual expansion of a test attribute leaves the built-in one behind, by its full path.
    let is_suspect = is_generated(function)
        || function.attributes.iter().any(|attribute| attribute.path.ends_with("v1::test"))
        || statements.last().is_some_and(|last| starts_with(last.code(), "$crate"));
    let fewest_tests = if tree.style == Style::NoHelper && !tree.has_files() { 2 } else { 1 };
    let tests = tree.body.tests();
    if (is_suspect && tests < fewest_tests) || (tests < 2 && has_copy) {
        // The error is the same for each copy that the other macro made, so rustc shows it once.
        return Err(message!(
            function.name.span(),
            "another macro has rewritten this function, so ftest cannot find its cases: put `#[ftest]` first\n\
             if that macro is on the module, move it onto each function; inside a call such as `proptest! {{ .. }}`, use `#[test]`"
        ));
    }
    Ok(())
}

pub fn other_macros_can_work(tree: &Tree) -> Result<()> {
    let function = tree.function;
    let named =
        |end: &str| function.attributes.iter().find(|attribute| attribute.path.ends_with(end));
    if let Some(traced) = named("traced_test")
        && mentions(&function.body_tokens(), &["logs_contain", "logs_assert"])
    {
        return Err(message!(
            traced.span(),
            "the body uses names that `#[traced_test]` adds to it: put `#[traced_test]` above `#[ftest]`"
        ));
    }
    let mut on_parameters = function.parameters.iter().flat_map(|parameter| &parameter.attributes);
    if let Some(future) =
        on_parameters.find(|attribute| attribute.path == "future" && attribute.meta.len() == 1)
        && named("awt").is_none()
    {
        return Err(message!(
            future.span(),
            "a plain `#[future]` does not work below `#[ftest]`: \
            write `#[future(awt)]`, and use the parameter without `.await`"
        ));
    }
    // A rejection would count as a failure, and a failed `prop_assert!` needs a `Result` to return.
    let steps = if function.may_say("prop_ass") { &tree.body.steps[..] } else { &[] };
    for step in steps {
        let lacks_result = function.output.is_empty() && step.footprint().does(Effect::Tries);
        let is_unsupported =
            |word: &str| word == "prop_assume" || (lacks_result && word.starts_with("prop_assert"));
        if let Some(name) =
            step.statements().iter().find_map(|own| find_word(own.written.code(), &is_unsupported))
        {
            let instead =
                if name == "prop_assume" { "a filter on the strategy" } else { "`assert!`" };
            return Err(message!(
                name.span(),
                "`{name}!` cannot return to proptest from inside a case: write {instead} in its place"
            ));
        }
    }
    Ok(())
}

/// insta names a snapshot's file after its function, and lets an inline one be reached only once.
pub fn snapshot(tree: &Tree) -> Option<Warning> {
    let function = tree.function;
    if !function.may_say("snapshot") || function.may_say("current_case") || tree.body.tests() < 2 {
        return None;
    }
    let is_contested = |step: &Step, arguments: &Group| {
        let is_redactions =
            |part: &Part| part.code().iter().all(|token| is(token, Delimiter::Brace));
        if position(&contents(arguments), '@').is_some() {
            step.is_shared() && !function.may_say("allow_duplicates")
        } else {
            let is_unnamed = List::elements(arguments).parts.iter().skip(1).all(is_redactions);
            is_unnamed && !function.may_say("snapshot_suffix")
        }
    };
    let mut first = None;
    for step in tree.body.leaves() {
        for statement in step.statements() {
            walk(statement.written.code(), &mut |_, rest| {
                if let [name, bang, TokenTree::Group(arguments), ..] = rest
                    && is(bang, '!')
                    && name.to_string().starts_with("assert")
                    && name.to_string().ends_with("_snapshot")
                    && is_contested(step, arguments)
                {
                    first.get_or_insert(name.clone());
                }
            });
        }
    }
    let name = first?;
    let message = message!(
        name.span(),
        "all the tests of this function would share this snapshot. \
         Give each its own: `{name}!(ftest::current_case().unwrap().id(), value)`."
    );
    // A name such as `set_suffix!` may be the user's own way to give each test its file.
    let severity = if function.may_say("_suffix") { Severity::Hint } else { Severity::Mistake };
    Some(Warning { message, severity })
}
