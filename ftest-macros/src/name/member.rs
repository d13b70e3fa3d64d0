//! The named tests and modules: what naming hands to emitting.

use super::identifier::identifier;
use super::words::code_words;
use crate::source::Excerpt;
use crate::syntax::Attribute;
use crate::tree::StepId;
use proc_macro2::{Span, TokenTree};
use std::rc::Rc;

pub struct Names {
    pub members: Vec<Member>,
    /// The statements inside cases, of which a report gives the one that failed.
    pub inner: Vec<(StepId, Rc<Excerpt>)>,
    /// Whether the compiler may give other names than the editor can know of.
    pub is_in_doubt: bool,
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
    /// Those of its case and its rows.
    pub attributes: Vec<Attribute>,
    pub call: Rc<Excerpt>,
    /// The rows of the loops round it, outermost first.
    pub rows: Vec<Rc<Excerpt>>,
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
    /// A comment or `ftest::run`.
    Chosen,
    Words,
    /// It is padded once the widest is known.
    Line(usize),
}

impl Label {
    pub fn new(words: &str, basis: Basis) -> Self {
        Self { name: identifier(words), basis, code: Vec::new() }
    }

    pub fn chosen(words: &str) -> Self {
        Self::new(words, Basis::Chosen)
    }

    pub fn of_code(code: Vec<TokenTree>) -> Self {
        Self { name: identifier(&code_words(&code)), basis: Basis::Words, code }
    }
}

impl Member {
    pub fn module(label: Label, at: Span, members: Vec<Self>) -> Self {
        Self { label, extent: (at, at), content: Content::Module(members) }
    }

    pub fn is_test(&self) -> bool {
        matches!(self.content, Content::Test(_))
    }

    pub fn is_unnamed_test(&self) -> bool {
        self.is_test() && self.label.basis != Basis::Chosen
    }
}
