//! A short cut for the usual case, a call whose arguments are only literals.

use crate::tokens::{delimited, is};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

/// Whether a call such as `check(&vec);` counts as a use of a variable that is called `vec`.
#[derive(Clone, Copy, PartialEq)]
pub enum VecVariable {
    Counts,
    /// The first release took that `vec` for the macro. It cut `let vec = make(); check(&vec);
    /// check(&vec);` into two tests, and their names must stay.
    IsOverlooked,
}

/// The name in `name(..);`, if only literals are inside.
pub fn literal_call(tokens: &[TokenTree], vec: VecVariable) -> Option<&Ident> {
    let [TokenTree::Ident(name), arguments, end] = tokens else { return None };
    let arguments = delimited(arguments, Delimiter::Parenthesis)?.stream();
    let is_call = is(end, ';') && !matches!(name.to_string().as_str(), "return" | "break" | "let");
    (is_call && !arguments.is_empty() && is_literal(arguments, vec)).then_some(name)
}

fn is_literal(tokens: TokenStream, vec: VecVariable) -> bool {
    let mut follows_vec = false;
    tokens.into_iter().all(|token| match token {
        _ if std::mem::take(&mut follows_vec) => is(&token, '!'),
        TokenTree::Literal(_) => true,
        TokenTree::Group(group) => is_literal(group.stream(), vec),
        TokenTree::Punct(punct) => matches!(punct.as_char(), ',' | '-' | '&'),
        TokenTree::Ident(name) => {
            let name = name.to_string();
            follows_vec = name == "vec";
            follows_vec
                || matches!(name.as_str(), "true" | "false" | "None" | "Some" | "Ok" | "Err")
        }
    }) && (!follows_vec || vec == VecVariable::IsOverlooked)
}
