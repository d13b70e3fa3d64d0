//! What tokens do not say: comments, blank lines, where code stands, and which files there are.

mod above;
mod compiler;
mod files;
mod gap;
mod lex;
mod lints;
mod notes;
mod shorten;
mod spans;

pub use above::has_test_above;
pub use compiler::runtime_name;
pub use files::{file_table, variables_at_build};
pub use gap::{After, Gap};
pub use lex::{Lexeme, lexemes};
pub use lints::{Level, Lints};
pub use notes::{Excerpt, Line, Note, Notes};
pub use shorten::{NEXT_LINE, at_margin, shorten};
pub use spans::{Columns, SpanReader};

use crate::syntax::Function;
use crate::tokens::is;
use proc_macro2::Span;

/// Stable Rust cannot compare spans, but it can print them.
pub fn printed(span: Span) -> String {
    format!("{span:?}")
}

pub fn are_same(first: Span, second: Span) -> bool {
    proc_macro::is_available() && printed(first) == printed(second)
}

/// This is the same for two spans if a variable's name means the same at both.
pub fn hygiene(span: Span) -> String {
    printed(Span::call_site().resolved_at(span))
}

pub fn file_and_line(span: Span) -> String {
    format!("{}:{}", span.unwrap().file(), span.unwrap().line())
}

/// Whether a macro wrote the function, or its body: the tokens that one makes all have its span.
pub fn is_generated(function: &Function) -> bool {
    let first = function.body.parts.first().map(|first| &first.tokens[..]);
    are_same(function.keyword, function.parentheses.span())
        || matches!(first, Some([first, second, ..]) if !is(first, '#') && are_same(first.span(), second.span()))
}

/// Whether another attribute added this `fn` to the user's function.
pub fn is_injected(function: &Function, nested: &syn::Signature) -> bool {
    are_same(nested.fn_token.span, nested.ident.span())
        && !are_same(function.keyword, function.parentheses.span())
}
