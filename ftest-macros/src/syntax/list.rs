//! Reads a block's statements, a list's elements and a `match`'s arms.

use super::attribute::{self, Attribute};
use super::fragment::dissolved;
use super::literal_call::{VecVariable, literal_call};
use super::part::{Part, Syntax};
use super::split::{Parse, Reading, split};
use crate::tokens::is;
use proc_macro2::{Group, TokenTree};
use syn::parse::ParseStream;
use syn::{Expr, Stmt, Token};

pub struct List {
    pub group: Group,
    pub parts: Vec<Part>,
}

impl List {
    pub fn block(braces: &Group) -> Self {
        let mut parts = Vec::new();
        for segment in dissolved(braces).split_inclusive(|token| is(token, ';')) {
            match literal_call(segment, VecVariable::Counts) {
                Some(name) => {
                    let call = Syntax::LiteralCall(name.clone().into());
                    parts.push(Part::new(segment, ';', Reading::Complete(call)));
                }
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

    pub(super) fn arms(braces: &Group) -> Self {
        Self { group: braces.clone(), parts: Self::parts(&dissolved(braces), ',', arm) }
    }

    fn parts(tokens: &[TokenTree], terminator: char, parse: Parse<Syntax>) -> Vec<Part> {
        let parts = split(tokens, terminator, parse).into_iter();
        parts.map(|(tokens, reading)| Part::new(tokens, terminator, reading)).collect()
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

fn arm(input: ParseStream) -> syn::Result<Syntax> {
    let has_inner_attributes = !syn::Attribute::parse_inner(input)?.is_empty();
    if has_inner_attributes { Ok(Syntax::Nothing) } else { input.parse().map(Syntax::Arm) }
}

fn element(input: ParseStream) -> syn::Result<Syntax> {
    let expr = input.parse()?;
    input.parse::<Token![,]>()?;
    Ok(Syntax::Expr(expr))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spell;
    use proc_macro2::Delimiter;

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
