//! A short cut for the usual case, a call whose arguments are only literals.

use super::statement::Syntax;
use crate::tokens::{delimited, is};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Expr;

/// Reads `name(..);` if only literals are inside. A macro runs unoptimised, so the arguments are not
/// parsed, and an empty [`Expr::Verbatim`] stands for them.
pub fn literal_call(tokens: &[TokenTree]) -> Option<Syntax> {
    let [TokenTree::Ident(name), arguments, _] = tokens else { return None };
    let arguments = delimited(arguments, Delimiter::Parenthesis)?.stream();
    let is_call =
        is(&tokens[2], ';') && !matches!(name.to_string().as_str(), "return" | "break" | "let");
    (is_call && !arguments.is_empty() && is_literal(arguments)).then(|| {
        let func = syn::ExprPath { attrs: Vec::new(), qself: None, path: name.clone().into() };
        Syntax::Expr(Box::new(Expr::Call(syn::ExprCall {
            attrs: Vec::new(),
            func: Expr::Path(func).into(),
            paren_token: syn::token::Paren::default(),
            args: [Expr::Verbatim(TokenStream::new())].into_iter().collect(),
        })))
    })
}

/// A `vec` at the end passes too, although it is a variable there. Released names rest on that; see
/// `VecVariable` in `find/tie.rs`.
pub fn is_literal(tokens: TokenStream) -> bool {
    let mut is_vec = false;
    tokens.into_iter().all(|token| match token {
        _ if std::mem::take(&mut is_vec) => is(&token, '!'),
        TokenTree::Literal(_) => true,
        TokenTree::Group(group) => is_literal(group.stream()),
        TokenTree::Punct(punct) => matches!(punct.as_char(), ',' | '-' | '&'),
        TokenTree::Ident(name) => {
            let name = name.to_string();
            is_vec = name == "vec";
            is_vec || matches!(name.as_str(), "true" | "false" | "None" | "Some" | "Ok" | "Err")
        }
    })
}
