//! The top level of an expression: its operators, and where block-like expressions end.

use crate::token::{Kind, Token, position, text_at};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A binary operator, `as` or a comma.
    Infix(&'static str),
    /// The start of a closure's parameters.
    Closure,
    /// Braces after an operand: a struct literal's, or the body that ends a condition.
    Braces,
}

/// The marks of an expression and their indices, passing over generics, closure parameters,
/// patterns and nested block-like expressions.
pub fn marks(tokens: &[Token]) -> impl Iterator<Item = (usize, Mark)> {
    let mut next = 0;
    let mut after_operand = false;
    std::iter::from_fn(move || {
        while next < tokens.len() {
            let at = next;
            let rest = &tokens[at..];
            let follows = text_at(tokens, at.wrapping_sub(1));
            let (length, mark, ends_operand) =
                if after_operand { past_operand(rest, follows) } else { at_operand(rest, follows) };
            next += length;
            after_operand = ends_operand;
            if let Some(mark) = mark {
                return Some((at, mark));
            }
        }
        None
    })
}

/// How many tokens to pass, what they mark, and whether an operand has then ended.
type Stride = (usize, Option<Mark>, bool);

fn at_operand(rest: &[Token], follows: &str) -> Stride {
    if follows == ".." && rest[0].is_braces() {
        return (1, Some(Mark::Braces), true);
    }
    if let Some(block_like) = block_like(rest) {
        return (block_like.length, None, true);
    }
    let past = |text| position(&rest[1..], text).map_or(rest.len(), |at| at + 2);
    match rest[0].text() {
        "<" => (angles_length(rest), None, true),
        "|" => (past("|"), Some(Mark::Closure), false),
        "||" => (1, Some(Mark::Closure), false),
        "->" => (rest.iter().position(Token::is_braces).unwrap_or(rest.len()), None, false),
        "let" => (past("="), None, false),
        "for" => (1 + angles_length(&rest[1..]), None, false),
        "'" | "#" => (2, None, false),
        "," => (1, Some(Mark::Infix(",")), false),
        ".." | "..=" => (1, Some(Mark::Infix("..")), false),
        "move" | "async" | "static" | "mut" | "return" | "break" => (1, None, false),
        _ => (1, None, !matches!(rest[0].kind, Kind::Punct(_))),
    }
}

fn past_operand(rest: &[Token], follows: &str) -> Stride {
    let infix = |length, operator| (length, Some(Mark::Infix(operator)), false);
    match (&rest[0].kind, text_at(rest, 1), text_at(rest, 2)) {
        (Kind::Punct("::"), "<", _) => (1 + angles_length(&rest[1..]), None, true),
        (Kind::Punct("::" | "." | "?" | "!"), ..) => (1, None, true),
        (Kind::Punct("<"), "<=", _) => infix(2, "<<="),
        (Kind::Punct("<"), "<", _) => infix(2, "<<"),
        (Kind::Punct(">"), ">", "=") => infix(3, ">>="),
        (Kind::Punct(">"), ">", _) => infix(2, ">>"),
        (Kind::Punct(">"), "=", _) => infix(2, ">="),
        (Kind::Punct(operator), ..) => infix(1, operator),
        _ if rest[0].is("as") => (1 + type_length(&rest[1..]), Some(Mark::Infix("as")), true),
        _ => (1, (rest[0].is_braces() && follows != "!").then_some(Mark::Braces), true),
    }
}

/// The length of the `<..>` that `tokens` starts with, or 0.
pub fn angles_length(tokens: &[Token]) -> usize {
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        match token.text() {
            "<" => depth += 1,
            _ if depth == 0 => return 0,
            ">" if depth == 1 => return index + 1,
            ">" => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}

/// The index of the first token outside angle brackets that passes `test`.
pub fn position_outside_angles(tokens: &[Token], test: impl Fn(&Token) -> bool) -> Option<usize> {
    let mut index = 0;
    while !test(tokens.get(index)?) {
        index += angles_length(&tokens[index..]).max(1);
    }
    Some(index)
}

fn type_length(tokens: &[Token]) -> usize {
    let mut length = 0;
    while length < tokens.len() {
        match tokens[length].text() {
            "'" => length += 2,
            "&" | "&&" | "*" | "::" | "->" | "mut" | "const" | "dyn" | "unsafe" | "extern" => {
                length += 1
            }
            "for" => length += 1 + angles_length(&tokens[length + 1..]),
            abi if abi.starts_with('"') => length += 1,
            first => {
                length += usize::from(first != "<");
                length += angles_length(&tokens[length..]);
                length += usize::from(tokens.get(length).is_some_and(Token::is_parens));
                if !matches!(text_at(tokens, length), "::" | "->") {
                    break;
                }
            }
        }
    }
    length.min(tokens.len())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    /// `{ .. }` or `unsafe { .. }`.
    Block,
    Const,
    If,
    Match,
    For,
    /// `while` or `loop`.
    Loop,
}

pub struct BlockLike<'a> {
    pub construct: Construct,
    pub length: usize,
    /// Its pairs of braces: one, or one for each branch of an `if`.
    pub bodies: Vec<&'a Token>,
}

/// Reads the block-like expression that `tokens` starts with, label and all.
pub fn block_like(tokens: &[Token]) -> Option<BlockLike<'_>> {
    let start = if text_at(tokens, 0) == "'" && text_at(tokens, 2) == ":" { 3 } else { 0 };
    let body_after = |head: usize| {
        let body = marks(&tokens[head..]).find(|(_, mark)| *mark == Mark::Braces)?;
        Some(head + body.0)
    };
    let (construct, mut body) = match tokens.get(start)?.text() {
        "" => (Construct::Block, start),
        "unsafe" => (Construct::Block, start + 1),
        "const" => (Construct::Const, start + 1),
        "loop" => (Construct::Loop, start + 1),
        "while" => (Construct::Loop, body_after(start + 1)?),
        "if" => (Construct::If, body_after(start + 1)?),
        "match" => (Construct::Match, body_after(start + 1)?),
        "for" if text_at(tokens, start + 1) != "<" => {
            (Construct::For, body_after(position(tokens, "in")? + 1)?)
        }
        _ => return None,
    };
    let mut bodies = vec![tokens.get(body).filter(|body| body.is_braces())?];
    while construct == Construct::If && text_at(tokens, body + 1) == "else" {
        body = if text_at(tokens, body + 2) == "if" { body_after(body + 3)? } else { body + 2 };
        bodies.push(tokens.get(body).filter(|body| body.is_braces())?);
    }
    Some(BlockLike { construct, length: body + 1, bodies })
}

/// The length of the expression that `tokens` starts with, up to a comma.
pub fn length_to_comma(tokens: &[Token]) -> usize {
    marks(tokens).find(|(_, mark)| *mark == Mark::Infix(",")).map_or(tokens.len(), |(at, _)| at)
}

/// The infix operators that belong to the expression itself, and not to a closure in it.
fn operators(tokens: &[Token]) -> impl Iterator<Item = &'static str> {
    marks(tokens).take_while(|(_, mark)| *mark != Mark::Closure).filter_map(
        |(_, mark)| match mark {
            Mark::Infix(operator) => Some(operator),
            _ => None,
        },
    )
}

pub fn is_assignment_operator(operator: &str) -> bool {
    operator.ends_with('=') && !matches!(operator, "==" | "!=" | "<=" | ">=" | "..=")
}

pub fn is_assignment(tokens: &[Token]) -> bool {
    operators(tokens).any(is_assignment_operator)
}

/// Whether the expression's value is plainly a `bool`.
pub fn is_comparison(tokens: &[Token]) -> bool {
    let compares =
        |operator| matches!(operator, "==" | "!=" | "<" | ">" | "<=" | ">=" | "&&" | "||");
    let is_matches = matches!(tokens, [.., name, bang, _] if name.is("matches") && bang.is("!"));
    !is_assignment(tokens)
        && (operators(tokens).any(compares) || (is_matches && marks(tokens).next().is_none()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tokens;

    #[test]
    fn comparisons() {
        for yes in
            ["a == b", "a.len() < 2", "a >= b", "a as usize <= b", "x && y", "matches!(a, B)"]
        {
            assert!(is_comparison(&tokens(yes)), "{yes}");
        }
        for no in [
            "a << 2",
            "a >> 2",
            "s.parse::<u8>()",
            "move || a == b",
            "if a == b { c() }",
            "x = a == b",
            "<A as B>::c()",
        ] {
            assert!(!is_comparison(&tokens(no)), "{no}");
        }
    }

    #[test]
    fn assignments() {
        for yes in ["a = 1", "a.b[0] += 1", "*a = |x| x", "a <<= 1", "a >>= 1", "(a, b) = (b, a)"] {
            assert!(is_assignment(&tokens(yes)), "{yes}");
        }
        for no in ["a >= 1", "f(a = 1)", "|| a = 1", "if let A = b { c = 1 }", "0..=1"] {
            assert!(!is_assignment(&tokens(no)), "{no}");
        }
    }
}
