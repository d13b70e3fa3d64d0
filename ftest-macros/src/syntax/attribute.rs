//! Attributes, with `cfg_attr` unfolded so that each goes where its contents belong.

use super::call::Callee;
use super::fragment::dissolved;
use super::literal;
use crate::guess;
use crate::tokens::{contents, is, stream};
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

/// `cfg` predicates that must all hold.
pub type Condition = Vec<TokenStream>;

#[derive(Clone)]
pub struct Attribute {
    /// What stands between the brackets. Never empty.
    pub meta: Vec<TokenTree>,
    pub path: String,
    pub class: Class,
    /// From the `cfg_attr`s around it.
    pub when: Condition,
    /// The conditions of the nearer attributes that replace it.
    pub unless: Vec<Condition>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Doc,
    /// A lint level, or an attribute for rustfmt or clippy.
    Lint,
    Cfg,
    /// Registers a test.
    Test,
    Ignore,
    ShouldPanic,
    Other,
}

/// Reads a run of `#[..]`.
pub fn parse(attributes: &[TokenTree]) -> Vec<Attribute> {
    let mut parsed = Vec::new();
    for token in attributes {
        if let TokenTree::Group(brackets) = token {
            unfold(&dissolved(brackets), &Vec::new(), &mut parsed);
        }
    }
    parsed
}

fn unfold(meta: &[TokenTree], when: &Condition, parsed: &mut Vec<Attribute>) {
    match meta {
        [] => {}
        [name, TokenTree::Group(arguments)] if is(name, "cfg_attr") => {
            let arguments = dissolved(arguments);
            let mut parts = arguments.split(|token| is(token, ','));
            let when = when.iter().cloned().chain(parts.next().map(stream)).collect();
            parts.for_each(|meta| unfold(meta, &when, parsed));
        }
        _ => {
            let path = |input: ParseStream| {
                let path = syn::Path::parse_mod_style(input)?;
                input.parse::<TokenStream>().map(|_| Callee::function(&path).0)
            };
            let path = path.parse2(stream(meta)).unwrap_or_default();
            let (meta, when) = (meta.to_vec(), when.clone());
            // As in `#[apply(test!)]`, where a macro named `test` gets the function.
            let applies_test = matches!(meta.last(), Some(TokenTree::Group(group))
                if matches!(&contents(group)[..], [.., name, bang] if is(name, "test") && is(bang, '!')));
            let class = if applies_test { Class::Test } else { classify(&path) };
            parsed.push(Attribute { meta, class, path, when, unless: Vec::new() });
        }
    }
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

    pub fn is_plain_test(&self) -> bool {
        self.path == "test" && self.meta.len() == 1
    }

    pub fn is_conditional(&self) -> bool {
        !self.when.is_empty() || !self.unless.is_empty()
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
        match self.meta.last() {
            Some(TokenTree::Group(arguments)) => dissolved(arguments),
            _ => Vec::new(),
        }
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
        let mut kept = attribute.clone();
        kept.unless.extend(
            inner.iter().filter(|inner| inner.replaces(attribute)).map(|inner| inner.when.clone()),
        );
        if !kept.unless.iter().any(Vec::is_empty) {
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
    use crate::testing::tokens;
    use crate::tokens::spell;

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
            merged.iter().map(|a| format!("{} {}", spell(&a.meta), a.unless.len())).collect();
        assert_eq!(
            merged,
            [
                "cfg(a) 0",
                "ignore 1",
                "cfg(b) 0",
                "tokio::test 0",
                "ignore=\"why\" 0",
                "serial(z) 0"
            ]
        );
    }
}
