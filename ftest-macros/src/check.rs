//! Looks for the one mistake to report, in a function whose cases have been found.

use crate::mistake::Mistake;
use crate::options::Options;
use crate::source::Author;
use crate::syntax::attribute::Class;
use crate::syntax::call::{Call, calls_in};
use crate::syntax::function::Function;
use crate::token::{Token, anywhere, mentions, text_at};
use crate::tree::{Checks, Role, Sighting, Tree};
use std::collections::HashMap;

pub const MOST_TESTS: usize = 20_000;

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
    match tree.body.tests {
        0 => return Err(Mistake::no_cases(function.name, likeliest_stranger(tree))),
        count if count > MOST_TESTS => {
            return Err(Mistake::too_many(function.name, count, MOST_TESTS));
        }
        _ => {}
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
        let mut cases =
            tree.body.leaves().into_iter().filter(|step| matches!(step.role, Role::Case(_)));
        if !cases.any(|case| calls_in(case.statement.code).iter().any(is_helper)) {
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

/// A call that asserts nothing, before something that does, may be that check's set-up.
fn set_up(sightings: &[Sighting]) -> Result<(), Mistake> {
    let mut onward = sightings.iter();
    let suspect =
        onward.find(|sighting| matches!(sighting, Sighting::Call { checks: Checks::Nothing, .. }));
    let Some(Sighting::Call { callee: suspect, at, .. }) = suspect else { return Ok(()) };
    if !onward.any(|later| check_in(later).is_some_and(|callee| callee != Some(suspect))) {
        return Ok(());
    }
    let is_case = |sighting: &&Sighting| matches!(sighting, Sighting::Call { .. });
    let calls = distinct(sightings.iter().filter_map(|sighting| match sighting {
        Sighting::Call { callee, .. } => Some(callee),
        _ => None,
    }));
    let mut checks = distinct(
        sightings
            .iter()
            .filter(is_case)
            .filter_map(check_in)
            .flatten()
            .filter(|callee| *callee != suspect),
    );
    if checks.is_empty() {
        checks = distinct(
            sightings.iter().filter_map(check_in).flatten().filter(|callee| *callee != suspect),
        );
    }
    Err(Mistake::set_up_or_case(at, suspect, &checks, &calls))
}

/// If the sighting may assert: the callee that would make it a case, if it has one.
fn check_in<'s>(sighting: &'s Sighting) -> Option<Option<&'s String>> {
    match sighting {
        Sighting::Call { callee, checks: Checks::Asserts | Checks::Unseen, .. } => {
            Some(Some(callee))
        }
        Sighting::Assertion(callee) => Some(callee.as_ref()),
        _ => None,
    }
}

fn distinct<'s>(callees: impl Iterator<Item = &'s String>) -> Vec<&'s str> {
    let mut distinct = Vec::new();
    for callee in callees {
        if !distinct.contains(&callee.as_str()) {
            distinct.push(callee.as_str());
        }
    }
    distinct
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::with_tree;

    fn message(options: &str, body: &str) -> String {
        with_tree(options, &format!("fn t() {{ {body} }}"), |found| {
            check(found.function, found.options, found.tree, Author::User)
                .err()
                .map(|mistake| mistake.message)
                .unwrap_or_default()
        })
    }

    #[test]
    fn suggests_the_likeliest_helper() {
        for (body, helper) in [
            ("init(); check(1); println!(); println!(); check(2);", "check"),
            ("put(1); has(1); put(2); has(2);", "has"),
            ("assert_eq!(Some(parse(1)), x); assert!(parse(2).is_ok());", "parse"),
            ("init(1); assert_eq!(1, 1); assert_eq!(2, 2);", "assert_eq!"),
            ("for n in [1, 2] { util::check(n); }", "util::check"),
        ] {
            assert!(message("", body).contains(&format!("`#[ftest({helper})]`")), "{body}");
        }
    }

    #[test]
    fn set_up_is_suspected_only_before_a_check() {
        let is_suspected = |rest| {
            message("", &format!("let put = |k| db.put(k); let has = |k| assert!(k); {rest}"))
                .contains("set-up")
        };
        for yes in [
            "put(1); has(1);",
            "put(1); assert!(x);",
            "for k in ks { put(k); } has(1);",
            "put(1); ftest::run(\"a\", g);",
            "let g = make(); put(1); g(1);",
        ] {
            assert!(is_suspected(yes), "{yes}");
        }
        for no in [
            "put(1); put(2);",
            "has(1); put(1);",
            "let g = |k| has(k); g(1); has(1);",
            "let g = |_| {}; g(1); has(1);",
            "put(1).assert(); has(1);",
        ] {
            assert!(!is_suspected(no), "{no}");
        }
    }

    #[test]
    fn an_assertion_is_seen_through_fns_defined_later() {
        assert_eq!(
            message(
                "",
                "a(1); c(1); fn a(n: u8) { b(n) } fn b(n: u8) { c(n) } fn c(n: u8) { assert!(n > 0) }"
            ),
            ""
        );
    }
}
