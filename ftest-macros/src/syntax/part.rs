//! One statement, row or arm, with the tokens that it was read from.

use super::attribute::{self, Attribute};
use super::fragment::dissolved;
use super::split::{Reading, attributes_length};
use super::{Call, Callee, List, runs_no_code};
use crate::tokens::{delimited, ends_with, is, position, regroup, starts_with, stream};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use std::cell::OnceCell;
use std::ops::Range;
use syn::Expr;

/// One part of a [`List`].
pub struct Part {
    /// The attributes, an arm's pattern, the code, and the `;` or `,`. Never empty.
    pub tokens: Vec<TokenTree>,
    code: Range<usize>,
    pub attributes: Vec<Attribute>,
    pub syntax: Syntax,
    /// Whether `syntax` leaves some of the code out, as when it is half typed.
    pub is_partial: bool,
    /// The braces of a block, loop, `if` or `match`, each with its index in `tokens`.
    pub bodies: Vec<(usize, List)>,
    closure_body: OnceCell<Option<List>>,
}

pub enum Syntax {
    Let(Box<syn::Local>),
    Item(Box<syn::Item>),
    Expr(Box<Expr>),
    /// `name(..);` with only literals inside. A macro runs unoptimised, so those are not parsed.
    LiteralCall(syn::Path),
    Arm(Box<syn::Arm>),
    /// An inner attribute or a lone `;`.
    Nothing,
}

impl Part {
    pub(super) fn new(tokens: &[TokenTree], terminator: char, reading: Reading<Syntax>) -> Self {
        let (syntax, is_partial) = match reading {
            Reading::Complete(syntax) => (syntax, false),
            Reading::Outline(syntax) => (syntax, true),
            Reading::Failed => (Syntax::Expr(Expr::Verbatim(TokenStream::new()).into()), true),
        };
        let is_arrow = |pair: &[TokenTree]| is(&pair[0], '=') && is(&pair[1], '>');
        let attributes = attributes_length(tokens);
        let start = match syntax {
            Syntax::Arm(_) => tokens.windows(2).position(is_arrow).map_or(0, |at| at + 2),
            _ => attributes,
        };
        let end = tokens.len() - usize::from(ends_with(tokens, terminator));
        let mut statement = Self {
            tokens: tokens.to_vec(),
            code: start..end.max(start),
            attributes: attribute::parse(&tokens[..attributes]),
            syntax,
            is_partial,
            bodies: Vec::new(),
            closure_body: OnceCell::new(),
        };
        statement.bodies = statement.read_bodies();
        statement
    }

    fn read_bodies(&self) -> Vec<(usize, List)> {
        let read = match self.expr() {
            Some(Expr::Match(_)) => List::arms,
            Some(Expr::Block(_) | Expr::Unsafe(_) | Expr::If(_)) => List::block,
            Some(Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_)) => List::block,
            _ => return Vec::new(),
        };
        let is_if = matches!(self.expr(), Some(Expr::If(_)));
        let is_body =
            |&at: &usize| at + 1 == self.code.end || (is_if && is(&self.tokens[at + 1], "else"));
        let body = |at: usize| Some((at, read(delimited(&self.tokens[at], Delimiter::Brace)?)));
        self.code.clone().filter(is_body).filter_map(body).collect()
    }

    /// The statements of the closure in a call such as `run("name", || { .. })`.
    pub fn closure_body(&self) -> Option<&List> {
        let read = || {
            let Expr::Closure(closure) = self.call()?.argument(1)? else { return None };
            if closure.asyncness.is_some() || !matches!(*closure.body, Expr::Block(_)) {
                return None;
            }
            let code = self.code();
            let arguments = dissolved(delimited(
                &code[position(code, Delimiter::Parenthesis)?],
                Delimiter::Parenthesis,
            )?);
            let last = arguments.iter().rfind(|token| !is(token, ','))?;
            Some(List::block(delimited(last, Delimiter::Brace)?))
        };
        self.closure_body.get_or_init(read).as_ref()
    }

    /// The statement's code, with `body` in place of its [`closure_body`](Self::closure_body).
    pub fn with_closure_body(&self, body: Group) -> TokenStream {
        let mut code = self.code().to_vec();
        if let Some(at) = position(&code, Delimiter::Parenthesis)
            && let TokenTree::Group(parentheses) = &mut code[at]
        {
            let mut arguments = dissolved(parentheses);
            arguments.truncate(arguments.iter().rposition(|token| !is(token, ',')).unwrap_or(0));
            arguments.push(body.into());
            *parentheses = regroup(parentheses, stream(&arguments));
        }
        stream(&code)
    }

    /// A literal call has none.
    pub fn expr(&self) -> Option<&Expr> {
        match &self.syntax {
            Syntax::Expr(expr) => Some(expr),
            Syntax::Arm(arm) => Some(&arm.body),
            _ => None,
        }
    }

    pub fn call(&self) -> Option<Call<'_>> {
        match &self.syntax {
            Syntax::LiteralCall(name) => Some(Call::with_literals(name)),
            _ => Call::of(self.expr()?),
        }
    }

    pub fn calls(&self, is_wanted: impl Fn(&Callee) -> bool) -> bool {
        self.call().is_some_and(|call| is_wanted(&call.callee))
    }

    pub fn item(&self) -> Option<&syn::Item> {
        if let Syntax::Item(item) = &self.syntax { Some(item) } else { None }
    }

    pub fn nested_fn(&self) -> Option<&syn::Signature> {
        if let syn::Item::Fn(function) = self.item()? { Some(&function.sig) } else { None }
    }

    /// The value of a `let`.
    pub fn value(&self) -> Option<&Expr> {
        if let Syntax::Let(local) = &self.syntax { Some(&local.init.as_ref()?.expr) } else { None }
    }

    /// The tokens of a `let`'s value.
    pub fn value_tokens(&self) -> &[TokenTree] {
        let code = self.code();
        position(code, '=').map_or(&[], |equals| &code[equals + 1..])
    }

    pub fn for_loop(&self) -> Option<&syn::ExprForLoop> {
        if let Expr::ForLoop(each) = self.expr()? { Some(each) } else { None }
    }

    pub fn is_loop(&self) -> bool {
        matches!(self.expr(), Some(Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_)))
    }

    /// The attributes, or an arm's pattern and arrow.
    pub fn prefix(&self) -> &[TokenTree] {
        &self.tokens[..self.code.start]
    }

    pub fn code(&self) -> &[TokenTree] {
        &self.tokens[self.code.clone()]
    }

    pub fn terminator(&self) -> Option<&TokenTree> {
        self.tokens.get(self.code.end)
    }

    /// What stands before the first of its bodies.
    pub fn head(&self) -> &[TokenTree] {
        &self.tokens[self.code.start..self.bodies.first().map_or(self.code.end, |(at, _)| *at)]
    }

    /// Whether a `;` drops its value.
    pub fn is_terminated(&self) -> bool {
        starts_with(&self.tokens[self.code.end..], ';')
    }

    pub fn is_literal_call(&self) -> bool {
        matches!(self.syntax, Syntax::LiteralCall(_))
    }

    pub fn is_expression(&self) -> bool {
        self.is_literal_call() || self.expr().is_some()
    }

    /// Whether it is a `let` of a closure or of literals, which runs no code.
    pub fn is_infallible_let(&self) -> bool {
        let Syntax::Let(local) = &self.syntax else { return false };
        let Some(init) = &local.init else { return true };
        init.diverge.is_none() && runs_no_code(&init.expr)
    }

    /// Whether it is an item, an inner attribute or a lone `;`, none of which runs.
    pub fn is_item(&self) -> bool {
        matches!(self.syntax, Syntax::Item(_) | Syntax::Nothing)
    }

    pub fn has_cfg(&self) -> bool {
        self.attributes.iter().any(Attribute::is_cfg)
    }

    /// The word that a message knows it by: what it calls or binds, or else its first token.
    pub fn subject(&self) -> String {
        let first = self
            .code()
            .iter()
            .find(|token| !is(token, ["let", "mut", "_"]) && !is(token, ['*', '=']));
        match self.call() {
            Some(call) => call.callee.0,
            None => first.unwrap_or(&self.tokens[0]).to_string(),
        }
    }

    /// The span of the first token after the attributes.
    pub fn start(&self) -> Span {
        self.code().first().unwrap_or(&self.tokens[0]).span()
    }

    pub fn end(&self) -> Span {
        self.tokens[self.tokens.len() - 1].span()
    }
}
