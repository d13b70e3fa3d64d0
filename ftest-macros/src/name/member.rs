//! The named tests and modules: what naming hands to emitting.

use super::identifier::identifier;
use super::unique::Wish;
use crate::source::Excerpt;
use crate::token::Token;
use crate::tree::Case;
use std::rc::Rc;

/// A test or a module. Tests come in the order in which the function reaches their cases.
#[derive(Clone)]
pub struct Member<'t> {
    pub(super) label: Label<'t>,
    /// The first and last token of the code that an editor should show it at.
    pub extent: (&'t Token, &'t Token),
    pub content: Content<'t>,
}

#[derive(Clone)]
pub enum Content<'t> {
    Test(Test<'t>),
    Module(Vec<Member<'t>>),
}

#[derive(Clone)]
pub struct Test<'t> {
    pub case: &'t Case<'t>,
    pub call: Quote<'t>,
    /// The rows of the loops round it, outermost first.
    pub rows: Vec<Quote<'t>>,
}

/// Code for a failure report to show.
#[derive(Clone)]
pub struct Quote<'t> {
    pub code: &'t [Token],
    pub excerpt: Option<Rc<Excerpt>>,
}

#[derive(Clone)]
pub(super) struct Label<'t> {
    pub wish: Wish<'t>,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// A comment or `ftest::run` gave the name.
    Chosen,
    Words,
    /// It is padded once the widest is known.
    Line(usize),
}

impl<'t> Label<'t> {
    pub fn chosen(words: &str) -> Self {
        Self { wish: Wish { name: identifier(words), code: [&[], &[]] }, origin: Origin::Chosen }
    }

    pub fn words(words: &str, code: [&'t [Token]; 2]) -> Self {
        Self { wish: Wish { name: identifier(words), code }, origin: Origin::Words }
    }
}

impl Member<'_> {
    pub fn name(&self) -> &str {
        &self.label.wish.name
    }

    pub(super) fn is_unnamed_test(&self) -> bool {
        matches!(self.content, Content::Test(_)) && self.label.origin != Origin::Chosen
    }
}
