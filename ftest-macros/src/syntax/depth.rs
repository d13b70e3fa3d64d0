//! How deep code nests. syn recurses, and a macro runs unoptimised on rustc's stack, so code that is
//! too deep must be refused before it is parsed.

use crate::tokens::is;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// The most levels of brackets and closures in an `#[ftest]` function.
pub const MOST_LEVELS: usize = 360;

/// The first brackets or closure that lie more than `levels` deep.
pub fn first_below(code: TokenStream, levels: usize) -> Option<Span> {
    let (mut closures, mut is_in_parameters, mut follows_operand) = (0, false, false);
    code.into_iter().find_map(|token| {
        match &token {
            TokenTree::Group(group) if closures >= levels => return Some(group.span()),
            TokenTree::Group(group) => {
                follows_operand = true;
                return first_below(group.stream(), levels - closures - 1);
            }
            TokenTree::Punct(sign) => match sign.as_char() {
                '|' if is_in_parameters => (is_in_parameters, follows_operand) = (false, false),
                '|' if follows_operand => {}
                '|' => (closures, is_in_parameters) = (closures + 1, true),
                ',' | ';' if !is_in_parameters => (closures, follows_operand) = (0, false),
                other => follows_operand = other == '?',
            },
            _ => follows_operand = !is(&token, "move"),
        }
        (closures > levels).then(|| token.span())
    })
}

/// A stricter test, which also counts chains such as `a + b + ..` and `if .. else if ..`.
pub fn may_be_too_deep(code: TokenStream) -> bool {
    const MOST_TOKENS: usize = 600;
    has_longer_chain(code, MOST_TOKENS)
}

fn has_longer_chain(code: TokenStream, most_tokens: usize) -> bool {
    const TOKENS_PER_BRACKET: usize = 10;
    let (mut length, mut follows_block) = (0, false);
    code.into_iter().any(|token| {
        let starts_anew = is(&token, [';', ',']) || (follows_block && !is(&token, "else"));
        length = if starts_anew { 1 } else { length + 1 };
        follows_block = is(&token, Delimiter::Brace);
        match (token, most_tokens.checked_sub(length + TOKENS_PER_BRACKET)) {
            (_, None) => true,
            (TokenTree::Group(group), Some(rest)) => has_longer_chain(group.stream(), rest),
            _ => false,
        }
    })
}
