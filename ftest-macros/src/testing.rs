//! What the unit tests of the steps share.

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

/// A seeded generator, so that a failure repeats.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
