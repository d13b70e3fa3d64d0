//! Unit tests have no compiler and no package, so they read comments as the editor does.

use super::align;
use super::disk::Candidate;
use super::node::Lexed;
use super::package::Target;
use crate::source::Notes;
use crate::tree::Tree;
use std::sync::Arc;

impl Candidate {
    pub fn from_text(text: &str) -> Self {
        Self {
            file: Arc::new(Lexed {
                text: text.into(),
                nodes: super::node::Node::lex(text).unwrap(),
            }),
            target: Target::Fits,
        }
    }
}

impl Notes {
    pub fn from_text(tree: &Tree, text: &str) -> Self {
        let alignment = align::best(tree.function, &[Candidate::from_text(text)]);
        Self::read(tree, &|list| alignment.notes(list))
    }
}
