//! Splits a block into statements, a list into elements, and a `match` into arms.

use super::attribute::{self, Class};
use super::call::path_length;
use super::expression::{Construct, block_like, length_to_comma, position_outside_angles};
use super::keyword::is_keyword;
use crate::token::{Token, position, text_at};

/// One part of a block or a list. `tokens` is never empty.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    /// The attributes, the code and the `;` or `,`.
    pub tokens: &'a [Token],
    pub attributes: &'a [Token],
    pub code: &'a [Token],
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Let,
    /// An item, an inner attribute or a lone `;`: nothing that runs.
    Item,
    BlockLike(Construct),
    Expression,
}

impl<'a> Statement<'a> {
    pub fn is_terminated(&self) -> bool {
        self.attributes.len() + self.code.len() < self.tokens.len()
    }

    /// The first token after the attributes.
    pub fn start(&self) -> &'a Token {
        self.code.first().unwrap_or(&self.tokens[0])
    }

    pub fn end(&self) -> &'a Token {
        &self.tokens[self.tokens.len() - 1]
    }

    pub fn has_cfg(&self) -> bool {
        attribute::parse(self.attributes).iter().any(|attribute| attribute.class == Class::Cfg)
    }

    pub fn is_inner_attribute(&self) -> bool {
        is_inner_attribute(self.code)
    }
}

pub fn split(block: &[Token]) -> Vec<Statement<'_>> {
    split_with(block, ";", statement_extent)
}

pub fn elements(list: &[Token]) -> Vec<Statement<'_>> {
    split_with(list, ",", |code| (length_to_comma(code), Shape::Expression))
}

/// The expressions to the right of each `=>`.
pub fn arms(mut body: &[Token]) -> Vec<Statement<'_>> {
    let mut arms = Vec::new();
    while let Some(arrow) = position(body, "=>") {
        body = &body[arrow + 1..];
        let (length, shape) =
            braced_extent(body).unwrap_or_else(|| (length_to_comma(body), Shape::Expression));
        let code = &body[..length];
        if !code.is_empty() {
            arms.push(Statement { tokens: code, attributes: &[], code, shape });
        }
        body = &body[length..];
    }
    arms
}

fn split_with<'a>(
    mut rest: &'a [Token],
    terminator: &str,
    extent: fn(&[Token]) -> (usize, Shape),
) -> Vec<Statement<'a>> {
    let mut statements = Vec::new();
    while !rest.is_empty() {
        let (attributes, after) = rest.split_at(attributes_length(rest));
        let (length, shape) = extent(after);
        let total = attributes.len() + length + usize::from(text_at(after, length) == terminator);
        statements.push(Statement {
            tokens: &rest[..total],
            attributes,
            code: &after[..length],
            shape,
        });
        rest = &rest[total..];
    }
    statements
}

pub fn attributes_length(tokens: &[Token]) -> usize {
    let mut length = 0;
    while text_at(tokens, length) == "#" && tokens.get(length + 1).is_some_and(Token::is_brackets) {
        length += 2;
    }
    length
}

fn is_inner_attribute(tokens: &[Token]) -> bool {
    matches!(tokens, [hash, bang, _, ..] if hash.is("#") && bang.is("!"))
}

fn statement_extent(code: &[Token]) -> (usize, Shape) {
    let to_semicolon = || position(code, ";").unwrap_or(code.len());
    if code.is_empty() || code[0].is(";") {
        return (0, Shape::Item);
    }
    // The usual statement is a call, and nothing else has parentheses as its second token.
    if code.get(1).is_some_and(Token::is_parens)
        && !is_keyword(code[0].text())
        && !code[0].is_group()
    {
        return (to_semicolon(), Shape::Expression);
    }
    if code[0].is("let") {
        return (to_semicolon(), Shape::Let);
    }
    if is_inner_attribute(code) {
        return (3, Shape::Item);
    }
    match item_keyword(code).map(|at| code[at].text()) {
        Some("use" | "type" | "static" | "const" | "crate") => (to_semicolon(), Shape::Item),
        Some(_) => {
            let end = position_outside_angles(code, |token| token.is(";") || token.is_braces());
            (end.map_or(code.len(), |end| end + usize::from(code[end].is_braces())), Shape::Item)
        }
        None => braced_extent(code).unwrap_or_else(|| (to_semicolon(), Shape::Expression)),
    }
}

/// The extent of an expression that its closing brace ends.
fn braced_extent(code: &[Token]) -> Option<(usize, Shape)> {
    let (length, shape) = match block_like(code) {
        Some(block_like) => (block_like.length, Shape::BlockLike(block_like.construct)),
        None => match &code[path_length(code)..] {
            [bang, body, after @ ..]
                if bang.is("!") && body.is_braces() && after.len() + 2 < code.len() =>
            {
                (code.len() - after.len(), Shape::Expression)
            }
            _ => return None,
        },
    };
    (!matches!(text_at(code, length), "." | "?")).then_some((length, shape))
}

/// The index of the word that says what kind of item `code` is, if it is one.
pub fn item_keyword(code: &[Token]) -> Option<usize> {
    let mut at = 0;
    loop {
        let next = code.get(at + 1)?;
        match code[at].text() {
            "pub" => at += 1 + usize::from(next.is_parens()),
            "const" if matches!(next.text(), "fn" | "async" | "unsafe" | "extern") => at += 1,
            "async" | "unsafe" => at += 1,
            "extern" if next.is("crate") => return Some(at + 1),
            "extern" => {
                let after_abi = at + 1 + usize::from(next.text().starts_with('"'));
                return Some(if text_at(code, after_abi) == "fn" { after_abi } else { at });
            }
            "fn" | "struct" | "enum" | "trait" | "impl" | "mod" | "use" | "type" => {
                return Some(at);
            }
            "const" | "static" | "union" if next.ident().is_some() => return Some(at),
            "macro_rules" if next.is("!") => return Some(at),
            _ => return None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, tokens};
    use crate::token::spell;
    use quote::ToTokens;
    use syn::parse::Parser;

    const EXPRESSIONS: &[&str] = &[
        "a",
        "1",
        "f(@)",
        "(@, @)",
        "-(@)",
        "x < y",
        "x > y",
        "x << 2",
        "x >= y",
        "x | y",
        "x || y",
        "&mut x",
        "A::<B, C>::new()",
        "<A as B<C, D>>::e()",
        "x.y::<A, B<C, D>>()?",
        "x as A<B, C>",
        "x as usize <= y",
        "x as *const A<B, C>",
        "x as fn(A) -> B<C, D>",
        "x as &dyn A<B, C>",
        "|a, b| @",
        "move |a: A<B, C>| @",
        "|| -> A<B, C> { @ }",
        "async move { @ }",
        "for<'a> |a: &'a A, b| @",
        "m! { @ }",
        "m![@]",
        "(S { a: @ })",
        "{ @ }",
        "unsafe { @ }",
        "const { @ }",
        "if @ { @ } else if @ { @ } else { @ }",
        "match @ { _ => @ }",
        "if let S { a } | T { a } = x && b { @ }",
        "while let A(1..=2) = x { @ }",
        "loop { @ }",
        "'a: loop { @ }",
        "for S { a } in @ { @ }",
        "for i in 0.. { @ }",
        "x.await",
        "match x { _ => 1 }.y(@)",
        "(@).z",
    ];
    const STATEMENTS: &[&str] = &[
        "@;",
        "#[a] #[b(c)] f(@);",
        "let a = @;",
        "let a: A<B, C> = @;",
        "let S { a } = x else { return };",
        "{ @ }",
        "if @ { @ }",
        "match @ { _ => @ }",
        "for a in @ { @ }",
        "'a: { @ }",
        "unsafe { @ }",
        "m! { @ }",
        "a::m! { @ }",
        "fn f<const N: usize>() -> A<{ N }> where B: Fn() -> C { @ }",
        "pub(crate) const unsafe fn f() {}",
        "async fn f() {}",
        "extern \"C\" fn f() {}",
        "unsafe extern \"C\" {}",
        "extern crate a;",
        "struct A(B);",
        "struct A<B = C> { d: B }",
        "enum A {}",
        "union A { b: C }",
        "union.a();",
        "impl A<{ 1 }> for B {}",
        "unsafe impl A for B {}",
        "const A: B = S { a: 1 };",
        "static mut A: B = { @ };",
        "use a::{b, c};",
        "type A = B;",
        "mod a {}",
        "macro_rules! m { () => {} }",
        "macro_rules! m(() => {});",
        "*a = @;",
        "(a, b) = @;",
        "S { a: 1 }.b();",
        "[a].b();",
        "!{ a };",
    ];

    fn fill(template: &str, random: &mut Random, depth: usize) -> String {
        let mut pieces = template.split('@');
        let first = pieces.next().unwrap().to_owned();
        pieces.fold(first, |text, piece| {
            let hole = if depth == 0 {
                "a".into()
            } else {
                fill(random.pick(EXPRESSIONS), random, depth - 1)
            };
            text + &hole + piece
        })
    }

    fn spelled(node: impl ToTokens) -> String {
        spell(&tokens(&node.to_token_stream().to_string()))
    }

    #[test]
    fn statements_end_where_syn_ends_them() {
        let mut random = Random(1);
        let mut compared = 0;
        for _ in 0..1500 {
            let text: String =
                (0..4).map(|_| fill(random.pick(STATEMENTS), &mut random, 2) + " ").collect();
            let Ok(reference) = syn::Block::parse_within.parse_str(&text) else { continue };
            let ours: Vec<_> =
                split(&tokens(&text)).iter().map(|statement| spell(statement.tokens)).collect();
            assert_eq!(ours, reference.iter().map(spelled).collect::<Vec<_>>(), "{text}");
            compared += 1;
        }
        assert!(compared > 1000, "only {compared} samples were valid Rust");
    }

    #[test]
    fn elements_end_where_syn_ends_them() {
        let mut random = Random(2);
        for _ in 0..1500 {
            let text = fill("@, @, .., @", &mut random, 2);
            let reference: syn::ExprArray = syn::parse_str(&format!("[{text}]")).expect(&text);
            let ours: Vec<_> =
                elements(&tokens(&text)).iter().map(|element| spell(element.code)).collect();
            assert_eq!(ours, reference.elems.iter().map(spelled).collect::<Vec<_>>(), "{text}");
        }
    }

    #[test]
    fn arms_with_and_without_commas() {
        let body = tokens(
            "A | B if x > 1 => f::<A, B>(1), C => { g(2) } D { e } => if e { h(3) } _ => {}",
        );
        let arms: Vec<_> = arms(&body).iter().map(|arm| spell(arm.code)).collect();
        assert_eq!(arms, ["f::<A, B>(1)", "{g(2)}", "if e{h(3)}", "{}"]);
    }
}
