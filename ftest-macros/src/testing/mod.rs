//! What the unit tests of the steps share.

mod random;

pub use random::Random;

use crate::input::Input;
use crate::options::Options;
use crate::syntax::function::Function;
use crate::token::Token;
use crate::tree::Tree;

pub fn tokens(code: &str) -> Vec<Token> {
    Input::default().read(code.parse().unwrap())
}

pub struct Found<'a> {
    pub input: &'a Input,
    pub function: &'a Function<'a>,
    pub options: &'a Options<'a>,
    pub tree: &'a Tree<'a>,
}

pub fn with_tree<R>(options: &str, function: &str, test: impl FnOnce(Found) -> R) -> R {
    let mut input = Input::default();
    let (options, function) =
        (input.read(options.parse().unwrap()), input.read(function.parse().unwrap()));
    let (options, function) =
        (Options::parse(&options).unwrap(), Function::parse(&function).unwrap());
    let tree = crate::find::find(&function, &options, &|_, _| false);
    test(Found { input: &input, function: &function, options: &options, tree: &tree })
}
