//! Looks for the one mistake to report, in a function whose cases have been found.

mod set_up;
mod size;

pub use size::{is_long, size};

use crate::mistake::Mistake;
use crate::options::Options;
use crate::source::Author;
use crate::syntax::attribute::Class;
use crate::syntax::call::{Call, calls_in};
use crate::syntax::function::Function;
use crate::token::{Token, anywhere, mentions, text_at};
use crate::tree::{Sighting, Tree};
use set_up::set_up;
use std::collections::HashMap;

pub fn check(
    function: &Function,
    options: &Options,
    tree: &Tree,
    author: Author,
) -> Result<(), Mistake> {
    // The usual expansion of a test attribute leaves the built-in one behind, by its full path.
    let is_rewritten = author == Author::Macro
        || function.attributes.iter().any(|attribute| attribute.path.ends_with("v1::test"));
    if tree.body.tests == 0 && is_rewritten {
        return Err(Mistake::rewritten(function.name));
    }
    named_helpers(options, tree)?;
    if tree.body.tests == 0 {
        return Err(Mistake::no_cases(function.name, likeliest_stranger(tree)));
    }
    attributes(function)?;
    module_name(function, options)?;
    for sighting in &tree.sightings {
        match sighting {
            Sighting::DroppedBool(at) => return Err(Mistake::dropped_bool(at)),
            Sighting::StrayAttribute(at) => return Err(Mistake::stray_attribute(at)),
            _ => {}
        }
    }
    if options.helpers.is_empty() { set_up(&tree.sightings) } else { Ok(()) }
}

fn named_helpers(options: &Options, tree: &Tree) -> Result<(), Mistake> {
    for helper in &options.helpers {
        let is_helper = |call: &Call| call.callee == helper.callee;
        if !tree.body.cases().any(|case| calls_in(case.statement.code).iter().any(is_helper)) {
            return Err(Mistake::uncalled_helper(
                helper.at,
                &helper.callee,
                likeliest_stranger(tree),
            ));
        }
    }
    Ok(())
}

/// The callee that was most likely meant as a helper: repeated, prominent, frequent, late.
fn likeliest_stranger<'t>(tree: &'t Tree) -> Option<&'t str> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    let mut likeliest = None;
    for sighting in &tree.sightings {
        if let Sighting::Stranger { callee, likelihood } = sighting {
            let count = counts.entry(callee.clone()).or_insert(0);
            *count += 1;
            let rank = (*count > 1, likelihood, *count);
            if likeliest.is_none_or(|(best, _)| rank >= best) {
                likeliest = Some((rank, callee.as_str()));
            }
        }
    }
    likeliest.map(|(_, callee)| callee)
}

fn attributes(function: &Function) -> Result<(), Mistake> {
    let is_driven = function.attributes.iter().any(|attribute| attribute.class == Class::Test);
    if let Some(asyncness) = function.asyncness.filter(|_| !is_driven) {
        return Err(Mistake::undriven_async(asyncness));
    }
    if let Some(parameter) = function.parentheses.inner().first().filter(|_| !is_driven) {
        return Err(Mistake::undriven_parameter(parameter));
    }
    match function.attributes.iter().find(|attribute| attribute.path.ends_with("traced_test")) {
        Some(traced) if mentions(function.body.inner(), &["logs_contain", "logs_assert"]) => {
            Err(Mistake::traced_test_below(&traced.meta[0]))
        }
        _ => Ok(()),
    }
}

/// `fn fmt() { fmt::format(..) }` would find the tests' module, and rustc would blame the path.
fn module_name(function: &Function, options: &Options) -> Result<(), Mistake> {
    let module = options.module.unwrap_or(function.name);
    let name = module.text();
    // rustc falls back on a primitive type when a module of its name lacks the item.
    let is_primitive = matches!(name, "str" | "char" | "bool" | "usize" | "isize")
        || name.strip_prefix(['u', 'i', 'f']).is_some_and(|bits| bits.parse::<u8>().is_ok());
    let is_path = |list: &[Token], at: usize| {
        list[at].is(name)
            && text_at(list, at + 1) == "::"
            && text_at(list, at + 2) != "<"
            && !matches!(text_at(list, at.wrapping_sub(1)), "::" | ".")
    };
    // A `use` or `mod` in the body may bring its own.
    let body = function.body.inner();
    if !is_primitive && anywhere(body, &is_path) && !mentions(body, &["use", "mod", "crate"]) {
        return Err(Mistake::module_hides_path(module));
    }
    Ok(())
}

#[cfg(test)]
mod tests;
