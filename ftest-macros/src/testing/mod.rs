//! What the unit tests of the steps share.

mod random;
mod table;

pub use random::Random;
pub use table::check_table;

use crate::options::Options;
use crate::syntax::Function;
use crate::tokens::trees;
use crate::tree::Tree;
use proc_macro2::TokenTree;

pub fn tokens(code: &str) -> Vec<TokenTree> {
    trees(code.parse().unwrap())
}

pub struct Found<'a> {
    pub function: &'a Function,
    pub options: &'a Options,
    pub tree: &'a Tree<'a>,
}

pub fn with_tree<R>(options: &str, function: &str, test: impl FnOnce(Found) -> R) -> R {
    let options = Options::parse(options.parse().unwrap()).unwrap();
    let function = Function::parse(function.parse().unwrap()).unwrap();
    let tree = crate::find::find(&function, &options).unwrap();
    test(Found { function: &function, options: &options, tree: &tree })
}
