//! The named tests and modules: what naming hands to emitting.

use super::identifier::identifier;
use super::unique::Wish;
use super::words::push_code;
use crate::source::Excerpt;
use crate::syntax::Attribute;
use crate::tree::StepId;
use proc_macro2::{Span, TokenTree};
use std::borrow::Cow;
use std::rc::Rc;

pub struct Names<'t> {
    pub members: Vec<Member<'t>>,
    /// The statements inside cases, of which a report gives the one that failed.
    pub inner: Vec<(StepId, Quote<'t>)>,
    /// Whether the compiler may give other names than the editor can know of.
    pub is_in_doubt: bool,
}

/// A test or a module. Tests come in the order in which the function reaches their cases.
#[derive(Clone)]
pub struct Member<'t> {
    pub label: Label<'t>,
    /// The first and last token of the code that an editor should show it at.
    pub extent: (Span, Span),
    pub content: Content<'t>,
}

#[derive(Clone)]
pub enum Content<'t> {
    Test(Test<'t>),
    Module(Vec<Member<'t>>),
}

#[derive(Clone)]
pub struct Test<'t> {
    /// Those of its case and its rows.
    pub attributes: Vec<Attribute>,
    pub call: Quote<'t>,
    /// The rows of the loops round it, outermost first.
    pub rows: Vec<Quote<'t>>,
}

/// Code for a failure report to show.
#[derive(Clone)]
pub struct Quote<'t> {
    pub code: &'t [TokenTree],
    pub excerpt: Option<Rc<Excerpt>>,
}

#[derive(Clone)]
pub struct Label<'t> {
    pub wish: Wish<'t>,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// A comment or `ftest::run` gave the name.
    Chosen,
    Words,
    /// It is padded once the widest is known.
    Line(usize),
}

impl<'t> Label<'t> {
    pub fn chosen(words: &str) -> Self {
        Self { origin: Origin::Chosen, ..Self::words(words) }
    }

    pub fn words(words: &str) -> Self {
        Self {
            wish: Wish { name: identifier(words), code: Cow::Borrowed(&[]) },
            origin: Origin::Words,
        }
    }

    /// The words of `shown`. If they repeat, `code` tells the cases apart.
    pub fn of_code(shown: &[TokenTree], code: Cow<'t, [TokenTree]>) -> Self {
        let mut words = String::new();
        push_code(&mut words, shown);
        Self { wish: Wish { name: identifier(&words), code }, origin: Origin::Words }
    }

    pub fn of_tokens(tokens: Vec<TokenTree>) -> Self {
        let label = Self::of_code(&tokens, Cow::Borrowed(&[]));
        Self { wish: Wish { code: Cow::Owned(tokens), ..label.wish }, ..label }
    }
}

impl Member<'_> {
    pub fn name(&self) -> &str {
        &self.label.wish.name
    }

    pub fn is_unnamed_test(&self) -> bool {
        matches!(self.content, Content::Test(_)) && self.label.origin != Origin::Chosen
    }
}
