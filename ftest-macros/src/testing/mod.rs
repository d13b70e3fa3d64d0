//! What the unit tests of the steps share.

mod random;
mod table;

pub use random::Random;
pub use table::{check_pins, check_table};

use crate::options::Options;
use crate::syntax::Function;
use crate::tokens::{contents, trees};
use crate::tree::Tree;
use proc_macro2::{Delimiter, TokenTree};

pub fn tokens(code: &str) -> Vec<TokenTree> {
    trees(code.parse().unwrap())
}

pub fn with_tree<R>(options: &str, function: &str, test: impl FnOnce(&Tree) -> R) -> R {
    let options = Options::parse(options.parse().unwrap()).unwrap();
    let function = Function::parse(function.parse().unwrap()).unwrap();
    let tree = crate::find::find(&function, &options).unwrap();
    test(&tree)
}

/// The tokens as one line of text that depends on no spacing in the source.
pub fn spell(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    let mut after_word = false;
    for token in tokens {
        let is_word = matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_));
        if (is_word && after_word) || text.ends_with([',', ';']) {
            text.push(' ');
        }
        after_word = is_word;
        text += &match token {
            TokenTree::Group(group) => {
                let (open, close) = brackets(group.delimiter());
                format!("{open}{}{close}", spell(&contents(group)))
            }
            _ => token.to_string(),
        };
    }
    text
}

fn brackets(delimiter: Delimiter) -> (&'static str, &'static str) {
    match delimiter {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::None => ("", ""),
    }
}

/// Short texts, made of the characters that a lexer can trip over.
pub fn random_texts() -> impl Iterator<Item = String> {
    let pieces = [
        "/", "*", "\"", "'", "\\", "r", "#", "b", "é", "🎉", "\n", " ", "1", ".", "e", "-", "(",
        "}",
    ];
    let mut random = Random(3);
    (0..5000).map(move |_| (0..12).map(|_| random.pick(&pieces)).collect())
}
