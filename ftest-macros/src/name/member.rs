//! The named tests and modules: what naming hands to emitting.

use super::identifier::identifier;
use super::words::code_words;
use crate::syntax::Attribute;
use crate::tree::Id;
use proc_macro2::{Span, TokenTree};

pub struct Names {
    pub members: Vec<Member>,
}

/// A test or a module. Tests come in the order in which the function reaches their cases.
#[derive(Clone)]
pub struct Member {
    pub label: Label,
    /// The first and last token of the code that an editor should show it at.
    pub extent: (Span, Span),
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    Test(Test),
    Module(Vec<Member>),
}

#[derive(Clone)]
pub struct Test {
    /// These come from the test's case and from its rows.
    pub attributes: Vec<Attribute>,
    pub case: Id,
    /// The rows of the loops round it, outermost first.
    pub rows: Vec<TestRow>,
}

/// The row of a split loop that a test is for.
#[derive(Clone)]
pub struct TestRow {
    /// The row, or its loop if it is not written out.
    pub id: Id,
    /// What stands for a row that is not written out: an integer of a range, or a file.
    pub text: Option<String>,
}

impl Names {
    pub fn lack_a_line(&self) -> bool {
        self.members.iter().any(Member::lacks_line)
    }

    /// Whether a case or a row has an attribute for its own test.
    pub fn have_own_attributes(&self) -> bool {
        self.tests().iter().flat_map(|(_, test)| &test.attributes).any(Attribute::is_for_own_test)
    }

    /// Every test in order, with its path below the function.
    pub fn tests(&self) -> Vec<(String, &Test)> {
        let mut tests = Vec::new();
        collect_tests(&self.members, "", &mut tests);
        tests
    }
}

fn collect_tests<'m>(members: &'m [Member], module: &str, tests: &mut Vec<(String, &'m Test)>) {
    for member in members {
        let path = module.to_owned() + &member.label.name;
        match &member.content {
            Content::Test(test) => tests.push((path, test)),
            Content::Module(members) => collect_tests(members, &(path + "::"), tests),
        }
    }
}

#[derive(Clone)]
pub struct Label {
    pub name: String,
    pub basis: Basis,
    /// What tells it from a sibling of the same name. Empty if the name is not the words of code.
    pub code: Vec<TokenTree>,
}

/// What a name comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Basis {
    /// The user chose it, in a comment or in `ftest::run`.
    Chosen,
    Words,
    Input,
    /// The number is padded once the widest is known.
    Line(usize),
    /// The name should be a line's number, but words stand in because that is not known.
    UnknownLine,
}

impl Label {
    pub fn new(words: &str, basis: Basis) -> Self {
        Self { name: identifier(words), basis, code: Vec::new() }
    }

    pub fn chosen(words: &str) -> Self {
        Self::new(words, Basis::Chosen)
    }

    pub fn of_code(code: Vec<TokenTree>) -> Self {
        let label = Self::new(&code_words(&code), Basis::Words);
        Self { code, ..label }
    }
}

impl Member {
    pub fn module(label: Label, at: Span, members: Vec<Self>) -> Self {
        Self { label, extent: (at, at), content: Content::Module(members) }
    }

    pub fn is_test(&self) -> bool {
        matches!(self.content, Content::Test(_))
    }

    fn lacks_line(&self) -> bool {
        match &self.content {
            Content::Test(_) => self.label.basis == Basis::UnknownLine,
            Content::Module(members) => members.iter().any(Self::lacks_line),
        }
    }

    pub fn is_unnamed_test(&self) -> bool {
        self.is_test() && self.label.basis != Basis::Chosen
    }
}
