//! The code that messages offer, in a form that fits the function as it is.

use crate::lists::push_new;
use crate::tokens::stream;
use crate::tree::{Style, Tree};
use crate::variables::Effect;

/// The call of `ftest::run` that can hold any of the function's statements.
pub fn run_call(tree: &Tree) -> String {
    let function = tree.function;
    let does = |effect| tree.body.steps.iter().any(|step| step.footprint().does(effect));
    let awaits = function.asyncness.is_some() && does(Effect::Awaits);
    let (asyncness, wait) = if awaits { ("async ", ".await") } else { ("", "") };
    if function.output.is_empty() || !does(Effect::Tries) {
        return format!("ftest::run(\"name\", {asyncness}|| {{ .. }}){wait};");
    }
    // Tokens print with spaces between them.
    let mut ty = stream(function.return_type()).to_string();
    for spaced in [" <", "< ", " >", " ,", " :: "] {
        ty = ty.replace(spaced, spaced.trim());
    }
    format!("ftest::run(\"name\", {asyncness}|| -> {ty} {{ ..; Ok(()) }}){wait}?;")
}

/// What must follow an offer of `ftest::run`, which makes the assertions beside it shared code.
pub fn other_checks(tree: &Tree) -> &'static str {
    match tree.style {
        Style::NoHelper => " Every other check then needs an `ftest::run` too.",
        Style::Helpers => "",
    }
}

/// `#[ftest(..)]` with these helpers, and these variables added to those that are `fresh` already.
pub fn attribute(tree: &Tree, helpers: &[String], added: &[String]) -> String {
    let mut fresh: Vec<_> = tree.options.fresh.iter().map(ToString::to_string).collect();
    added.iter().for_each(|name| push_new(&mut fresh, name.clone()));
    let mut arguments = helpers.to_vec();
    arguments.extend((!fresh.is_empty()).then(|| format!("fresh({})", fresh.join(", "))));
    format!("#[ftest({})]", arguments.join(", "))
}
