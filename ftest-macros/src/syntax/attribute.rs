//! Attributes, with `cfg_attr` unfolded so that each goes where its contents belong.

use super::call::Callee;
use super::fragment::dissolved;
use super::literal;
use crate::guess;
use crate::tokens::{is, stream};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};

#[derive(Clone)]
pub struct Attribute {
    /// The tokens between the brackets, of which there is at least one.
    pub meta: Vec<TokenTree>,
    pub path: String,
    pub class: Class,
    /// The `cfg` predicates that must all hold: those of the `cfg_attr`s round it, and that no nearer
    /// attribute replaces it.
    pub when: Vec<TokenStream>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Doc,
    /// A lint level, or an attribute for rustfmt or clippy.
    Lint,
    Cfg,
    /// It registers a test, as `#[tokio::test]` does.
    Test,
    Ignore,
    ShouldPanic,
    Other,
}

/// Reads adjacent `#[..]`s.
pub fn parse(attributes: &[TokenTree]) -> Vec<Attribute> {
    let mut parsed = Vec::new();
    for token in attributes {
        if let TokenTree::Group(brackets) = token {
            unfold(&dissolved(brackets), &[], &mut parsed);
        }
    }
    parsed
}

fn unfold(meta: &[TokenTree], when: &[TokenStream], parsed: &mut Vec<Attribute>) {
    match meta {
        [] => {}
        [name, TokenTree::Group(arguments)] if is(name, "cfg_attr") => {
            let arguments = dissolved(arguments);
            let mut parts = arguments.split(|token| is(token, ','));
            let when: Vec<_> = when.iter().cloned().chain(parts.next().map(stream)).collect();
            parts.for_each(|meta| unfold(meta, &when, parsed));
        }
        _ => {
            let path = |input: ParseStream| {
                let path = syn::Path::parse_mod_style(input)?;
                input.parse::<TokenStream>().map(|_| Callee::function(&path).0)
            };
            let path = path.parse2(stream(meta)).unwrap_or_default();

            // As in `#[apply(test!)]`, where a macro named `test` gets the function.
            let applies_test = matches!(&arguments(meta)[..], [.., name, bang] if is(name, "test") && is(bang, '!'));
            let class = if applies_test { Class::Test } else { classify(&path) };
            parsed.push(Attribute { meta: meta.to_vec(), class, path, when: when.to_vec() });
        }
    }
}

fn arguments(meta: &[TokenTree]) -> Vec<TokenTree> {
    if let [.., TokenTree::Group(arguments)] = meta { dissolved(arguments) } else { Vec::new() }
}

fn classify(path: &str) -> Class {
    let last = path.rsplit("::").next().unwrap_or(path);
    match path {
        "doc" => Class::Doc,
        "allow" | "expect" | "warn" | "deny" | "forbid" => Class::Lint,
        "cfg" => Class::Cfg,
        "ignore" => Class::Ignore,
        "should_panic" => Class::ShouldPanic,
        _ if path.starts_with("rustfmt::") || path.starts_with("clippy::") => Class::Lint,
        _ if guess::is_test_attribute(last) => Class::Test,
        _ => Class::Other,
    }
}

impl Attribute {
    /// Whether it stays on the code that it was written on.
    pub fn is_for_code(&self) -> bool {
        matches!(self.class, Class::Lint | Class::Cfg)
    }

    pub fn is_for_tests(&self) -> bool {
        !matches!(self.class, Class::Doc | Class::Lint)
    }

    /// Whether a case that has it cannot be part of another test.
    pub fn is_for_own_test(&self) -> bool {
        self.is_for_tests() && !self.is_cfg()
    }

    pub fn is_cfg(&self) -> bool {
        self.class == Class::Cfg
    }

    pub fn should_panic(&self) -> bool {
        self.class == Class::ShouldPanic
    }

    /// Whether its name has to be in scope.
    pub fn is_macro(&self) -> bool {
        matches!(self.class, Class::Test | Class::Other)
    }

    pub fn is_plain_test(&self) -> bool {
        self.path == "test" && self.meta.len() == 1
    }

    /// The `cfg` predicate under which it is in force.
    pub fn applies(&self) -> TokenStream {
        let when = &self.when;
        quote!(all(#(#when),*))
    }

    /// Whether it changes what counts as passing, or whether the test runs.
    pub fn is_mark(&self) -> bool {
        matches!(self.class, Class::Ignore | Class::ShouldPanic)
    }

    pub fn span(&self) -> Span {
        self.meta[0].span()
    }

    /// What is in the parentheses of `cfg(..)`.
    pub fn arguments(&self) -> Vec<TokenTree> {
        arguments(&self.meta)
    }

    /// The string of `doc = ".."` or of `should_panic(expected = "..")`.
    pub fn text(&self) -> Option<String> {
        self.meta.iter().chain(&self.arguments()).find_map(|token| match token {
            TokenTree::Literal(literal) => literal::text(literal),
            _ => None,
        })
    }

    fn replaces(&self, outer: &Self) -> bool {
        self.class != Class::Cfg
            && (self.path == outer.path || (self.class, outer.class) == (Class::Test, Class::Test))
    }
}

/// The attributes of a test: the `outer` ones, but where an `inner` one takes their place.
pub fn overlay(outer: &[Attribute], inner: &[Attribute]) -> Vec<Attribute> {
    let mut merged = Vec::new();
    for attribute in outer {
        let rivals = || inner.iter().filter(|inner| inner.replaces(attribute));
        if rivals().all(|rival| !rival.when.is_empty()) {
            let mut kept = attribute.clone();
            kept.when.extend(rivals().map(Attribute::applies).map(|rival| quote!(not(#rival))));
            merged.push(kept);
        }
    }
    merged.extend_from_slice(inner);
    merged.retain(Attribute::is_for_tests);
    merged
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spell;
    use crate::testing::tokens;

    #[test]
    fn unfolds_nested_cfg_attr() {
        let written =
            tokens("#[cfg_attr(a, ignore, cfg_attr(b, allow(x)))] #[x::test(y)] #[traced_test]");
        let read: Vec<_> = parse(&written)
            .iter()
            .map(|attribute| (attribute.class, attribute.when.len()))
            .collect();
        assert_eq!(
            read,
            [(Class::Ignore, 1), (Class::Lint, 2), (Class::Test, 0), (Class::Other, 0)]
        );
    }

    #[test]
    fn the_nearer_attribute_wins_while_its_condition_holds() {
        let outer = tokens("#[cfg(a)] #[test] #[ignore] #[serial(x)] #[allow(y)]");
        let inner =
            tokens("#[cfg(b)] #[tokio::test] #[cfg_attr(c, ignore = \"why\")] #[serial(z)]");
        let merged = overlay(&parse(&outer), &parse(&inner));
        let merged: Vec<_> =
            merged.iter().map(|a| format!("{} {}", spell(&a.meta), a.when.len())).collect();
        assert_eq!(
            merged,
            [
                "cfg(a) 0",
                "ignore 1",
                "cfg(b) 0",
                "tokio::test 0",
                "ignore=\"why\" 1",
                "serial(z) 0"
            ]
        );
    }
}
