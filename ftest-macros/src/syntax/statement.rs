//! A block's statements, a list's elements and a `match`'s arms.

use super::Call;
use super::attribute::{self, Attribute};
use super::fragment::dissolved;
use super::split::{Parse, Reading, attributes_length, split};
use crate::tokens::{delimited, ends_with, is, position, regroup, starts_with, stream};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use std::cell::OnceCell;
use std::ops::Range;
use syn::parse::ParseStream;
use syn::{Expr, Stmt, Token};

pub struct List {
    pub group: Group,
    pub parts: Vec<Statement>,
}

/// One part of a [`List`].
pub struct Statement {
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
    Arm(Box<syn::Arm>),
    /// An inner attribute or a lone `;`.
    Nothing,
}

impl List {
    pub fn block(braces: &Group) -> Self {
        let mut parts = Vec::new();
        for segment in dissolved(braces).split_inclusive(|token| is(token, ';')) {
            match literal_call(segment) {
                Some(call) => parts.push(Statement::new(segment, ';', Reading::Whole(call))),
                None => parts.extend(Self::parts(segment, ';', statement)),
            }
        }
        Self { group: braces.clone(), parts }
    }

    /// The `#![..]`s at the start of a block.
    pub fn inner_attributes(&self) -> Vec<Attribute> {
        let start = self.parts.iter().take_while(|part| matches!(part.syntax, Syntax::Nothing));
        start.flat_map(|part| attribute::parse(&part.tokens)).collect()
    }

    pub fn elements(brackets: &Group) -> Self {
        Self { group: brackets.clone(), parts: Self::parts(&dissolved(brackets), ',', element) }
    }

    fn arms(braces: &Group) -> Self {
        let arm = |input: ParseStream| input.parse().map(Syntax::Arm);
        Self { group: braces.clone(), parts: Self::parts(&dissolved(braces), ',', arm) }
    }

    fn parts(tokens: &[TokenTree], terminator: char, parse: Parse<Syntax>) -> Vec<Statement> {
        let parts = split(tokens, terminator, parse).into_iter();
        parts.map(|(tokens, reading)| Statement::new(tokens, terminator, reading)).collect()
    }
}

fn statement(input: ParseStream) -> syn::Result<Syntax> {
    if input.parse::<Option<Token![;]>>()?.is_some()
        || !syn::Attribute::parse_inner(input)?.is_empty()
    {
        return Ok(Syntax::Nothing);
    }
    Ok(match input.parse()? {
        Stmt::Local(local) => Syntax::Let(local.into()),
        Stmt::Item(item) => Syntax::Item(item.into()),
        Stmt::Expr(expr, _) => Syntax::Expr(expr.into()),
        Stmt::Macro(syn::StmtMacro { attrs, mac, .. }) => {
            Syntax::Expr(Expr::Macro(syn::ExprMacro { attrs, mac }).into())
        }
    })
}

fn element(input: ParseStream) -> syn::Result<Syntax> {
    let expr = input.parse()?;
    input.parse::<Token![,]>()?;
    Ok(Syntax::Expr(expr))
}

/// `name(..);` with only literals inside. It is the usual case, and a macro runs unoptimised, so its
/// arguments stay unparsed, as an empty [`Expr::Verbatim`].
fn literal_call(tokens: &[TokenTree]) -> Option<Syntax> {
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

/// A last `vec` passes too, although it is a variable. Such a call ties no checks, since names stay.
fn is_literal(tokens: TokenStream) -> bool {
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

impl Statement {
    fn new(tokens: &[TokenTree], terminator: char, reading: Reading<Syntax>) -> Self {
        let (syntax, is_partial) = match reading {
            Reading::Whole(syntax) => (syntax, false),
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

    pub fn expr(&self) -> Option<&Expr> {
        match &self.syntax {
            Syntax::Expr(expr) => Some(expr),
            Syntax::Arm(arm) => Some(&arm.body),
            _ => None,
        }
    }

    pub fn call(&self) -> Option<Call<'_>> {
        Call::of(self.expr()?)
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

    /// Whether it is a call whose arguments are only literals.
    pub fn has_literal_arguments(&self) -> bool {
        let Some(Expr::Call(call)) = self.expr() else { return false };
        matches!(call.args.first(), Some(Expr::Verbatim(rest)) if rest.is_empty())
    }

    /// Whether it is a `let` of a closure or of literals, which runs no code.
    pub fn is_infallible_let(&self) -> bool {
        let Syntax::Let(local) = &self.syntax else { return false };
        let Some(init) = &local.init else { return true };
        match *init.expr {
            _ if init.diverge.is_some() => false,
            Expr::Closure(_) | Expr::Lit(_) => true,
            _ => is_literal(stream(self.value_tokens())),
        }
    }

    pub fn is_item(&self) -> bool {
        matches!(self.syntax, Syntax::Item(_) | Syntax::Nothing)
    }

    pub fn has_cfg(&self) -> bool {
        self.attributes.iter().any(Attribute::is_cfg)
    }

    /// The word that a message knows it by: what it calls or binds, or else its first token.
    pub fn subject(&self) -> String {
        let first = self.code().iter().find(|token| !is(token, ["let", "mut"]) && !is(token, '*'));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spell;

    fn parts(read: fn(&Group) -> List, code: &str) -> Vec<String> {
        let list = read(&Group::new(Delimiter::Brace, code.parse().unwrap()));
        list.parts.iter().map(|part| spell(part.code())).collect()
    }

    #[test]
    fn statements_end_where_rust_ends_them() {
        let code = "#![a] #[b] f(1); if a {} else {} m! {} fn g() {} ; match a {}.b(); *c";
        let expected =
            ["#![a]", "f(1)", "if a{}else{}", "m!{}", "fn g(){}", "", "match a{}.b()", "*c"];
        assert_eq!(parts(List::block, code), expected);
    }

    #[test]
    fn what_does_not_parse_disturbs_no_neighbour() {
        let code = "f(1); let = 2; for a in b { . } f(3); f(4)";
        assert_eq!(parts(List::block, code), ["f(1)", "let=2", "for a in b{.}", "f(3)", "f(4)"]);
        assert_eq!(
            parts(List::elements, "g::<A, B>(), @ 1, |a, b| a"),
            ["g::<A, B>()", "@1", "|a, b|a"]
        );
    }

    #[test]
    fn arms_with_and_without_commas() {
        let code = "A | B if x > 1 => f::<A, B>(1), C => { g(2) } _ => h(3)";
        assert_eq!(parts(List::arms, code), ["f::<A, B>(1)", "{g(2)}", "h(3)"]);
    }
}
