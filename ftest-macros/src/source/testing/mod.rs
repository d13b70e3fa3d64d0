//! A source for unit tests, which have no compiler and no package.

use super::disk::Candidate;
use super::node::Lexed;
use super::package::Target;
use super::{Notes, Source, align};
use crate::syntax::Function;
use crate::tree::Tree;
use std::sync::Arc;

impl Source {
    /// A source whose disk holds one file.
    pub fn from_text(function: &Function, text: &str) -> Self {
        Self::Disk(align::best(function, &[Candidate::from_text(text)]))
    }
}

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
    pub fn from_text(function: &Function, tree: &Tree, text: &str) -> Self {
        let source = Source::from_text(function, text);
        Self::read(tree, &|list| source.notes(list))
    }
}
