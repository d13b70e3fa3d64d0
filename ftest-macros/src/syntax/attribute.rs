//! Attributes, with `cfg_attr` unfolded so that each goes where its contents belong.

use super::call::{path_length, path_name};
use super::literal;
use crate::token::Token;

/// Attributes that register a test although their last segment is not `test`.
const TEST_ATTRIBUTES: [&str; 7] = [
    "wasm_bindgen_test",
    "async_test",
    "gtest",
    "rstest",
    "quickcheck",
    "proptest",
    "property_test",
];

/// `cfg` predicates that must all hold.
pub type Condition<'a> = Vec<&'a [Token]>;

#[derive(Clone, Debug)]
pub struct Attribute<'a> {
    /// What stands between the brackets. Never empty.
    pub meta: &'a [Token],
    pub path: String,
    pub class: Class,
    /// From the `cfg_attr`s around it.
    pub when: Condition<'a>,
    /// The conditions of the nearer attributes that replace it.
    pub unless: Vec<Condition<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
pub fn parse(attributes: &[Token]) -> Vec<Attribute<'_>> {
    let mut parsed = Vec::new();
    for brackets in attributes {
        unfold(brackets.inner(), &Vec::new(), &mut parsed);
    }
    parsed
}

fn unfold<'a>(meta: &'a [Token], when: &Condition<'a>, parsed: &mut Vec<Attribute<'a>>) {
    match meta {
        [] => {}
        [name, arguments] if name.is("cfg_attr") => {
            let mut parts = arguments.inner().split(|token| token.is(","));
            let when = when.iter().copied().chain(parts.next()).collect();
            parts.for_each(|meta| unfold(meta, &when, parsed));
        }
        _ => {
            let path = path_name(&meta[..path_length(meta)]);
            parsed.push(Attribute {
                meta,
                class: classify(&path),
                path,
                when: when.clone(),
                unless: Vec::new(),
            });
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
        _ if last == "test" || TEST_ATTRIBUTES.contains(&last) => Class::Test,
        _ => Class::Other,
    }
}

impl<'a> Attribute<'a> {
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

    /// What is in the parentheses of `cfg(..)`.
    pub fn arguments(&self) -> &'a [Token] {
        self.meta.last().map_or(&[], Token::inner)
    }

    /// The string of `doc = ".."` or of `should_panic(expected = "..")`.
    pub fn text(&self) -> Option<String> {
        self.meta.iter().chain(self.arguments()).find_map(literal::text)
    }

    fn replaces(&self, outer: &Self) -> bool {
        self.class != Class::Cfg
            && (self.path == outer.path || (self.class, outer.class) == (Class::Test, Class::Test))
    }
}

/// The attributes of a test: the `outer` ones, but where an `inner` one takes their place.
pub fn overlay<'a>(outer: &[Attribute<'a>], inner: &[Attribute<'a>]) -> Vec<Attribute<'a>> {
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
    use crate::token::spell;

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
            merged.iter().map(|a| format!("{} {}", spell(a.meta), a.unless.len())).collect();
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
