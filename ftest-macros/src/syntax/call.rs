//! Paths, and calls of functions and macros.

use super::expression::angles_length;
use super::keyword::is_keyword;
use crate::token::{Token, anywhere, text_at, walk};

pub struct Call<'a> {
    /// The path without generics or a leading `::`, and with `!` for a macro: `util::check`.
    pub callee: String,
    pub arguments: &'a Token,
    pub has_type_arguments: bool,
    /// What follows the arguments.
    pub rest: &'a [Token],
}

impl<'a> Call<'a> {
    /// Reads the call that `tokens` starts with.
    pub fn parse(tokens: &'a [Token]) -> Option<Self> {
        let (path, after) = tokens.split_at(path_length(tokens));
        let (bang, arguments, rest) = match after {
            _ if path.is_empty() => return None,
            [arguments, rest @ ..] if arguments.is_parens() => ("", arguments, rest),
            [bang, arguments, rest @ ..] if bang.is("!") && arguments.is_group() => {
                ("!", arguments, rest)
            }
            _ => return None,
        };
        let has_type_arguments = path.len() > 1 && path.iter().any(|token| token.is("<"));
        Some(Self { callee: path_name(path) + bang, arguments, has_type_arguments, rest })
    }

    pub fn is_macro(&self) -> bool {
        self.callee.ends_with('!')
    }

    pub fn is_assertion(&self) -> bool {
        self.is_macro()
            && self.callee.rsplit("::").next().is_some_and(|name| name.contains("assert"))
    }

    pub fn has_input(&self) -> bool {
        self.has_type_arguments || !self.arguments.inner().is_empty()
    }

    /// Whether only `?`, `.await`, `.method(..)` and `(..)` follow.
    pub fn is_chain(&self) -> bool {
        let mut rest = self.rest;
        loop {
            rest = match rest {
                [] => return true,
                [first, rest @ ..] if first.is("?") || first.is_parens() => rest,
                [dot, word, rest @ ..] if dot.is(".") && word.is("await") => rest,
                [dot, method @ ..] if dot.is(".") => match Call::parse(method) {
                    Some(call) => call.rest,
                    None => return false,
                },
                _ => return false,
            };
        }
    }

    /// Whether the statement's value is the callee's own.
    pub fn is_bare(&self) -> bool {
        self.rest.is_empty() || (self.rest.len() == 2 && self.rest[1].is("await"))
    }
}

/// Every call in `tokens`, at any depth, other than of methods.
pub fn calls_in(tokens: &[Token]) -> Vec<Call<'_>> {
    let mut calls = Vec::new();
    walk(tokens, &mut |list, at| {
        if list[at].ident().is_some() && starts_path(list, at) {
            calls.extend(Call::parse(&list[at..]));
        }
    });
    calls
}

/// Whether the code calls a macro that might ask for the name of its function, as insta's do.
pub fn may_ask_where_it_is(code: &[Token]) -> bool {
    const DO_NOT_ASK: [&str; 10] = [
        "assert",
        "assert_eq",
        "assert_ne",
        "concat",
        "format",
        "include_str",
        "matches",
        "panic",
        "println",
        "vec",
    ];
    anywhere(code, &|list, at| {
        text_at(list, at + 1) == "!"
            && list[at].ident().is_some_and(|name| !is_keyword(name) && !DO_NOT_ASK.contains(&name))
    })
}

/// Whether the identifier at `at` stands for itself, and is no field, method or later segment.
pub fn starts_path(list: &[Token], at: usize) -> bool {
    match text_at(list, at.wrapping_sub(1)) {
        "." | "'" | "fn" => false,
        "::" => list
            .get(at.wrapping_sub(2))
            .is_none_or(|before| before.ident().is_none() && !before.is(">")),
        _ => true,
    }
}

/// The length of the path that `tokens` starts with, turbofishes included, or 0.
pub fn path_length(tokens: &[Token]) -> usize {
    let mut length = 0;
    let mut next = usize::from(text_at(tokens, 0) == "::");
    while let Some(segment) = tokens.get(next) {
        length = match segment.text() {
            "<" if length > 0 => next + angles_length(&tokens[next..]),
            "self" | "super" | "crate" | "Self" => next + 1,
            word if segment.ident().is_some() && !is_keyword(word) => next + 1,
            _ => break,
        };
        if text_at(tokens, length) != "::" {
            break;
        }
        next = length + 1;
    }
    length
}

pub fn path_name(mut path: &[Token]) -> String {
    let mut name = String::new();
    while let [first, ..] = path {
        if let Some(segment) = first.ident() {
            if !name.is_empty() {
                name += "::";
            }
            name += segment;
        }
        path = &path[angles_length(path).max(1)..];
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tokens;

    #[test]
    fn callees() {
        let code = tokens("::a::B::<C, D<E>>::f::<G>(r#g(1), x.h(2), m![], if (y) { i::j() })");
        let callees: Vec<_> = calls_in(&code).into_iter().map(|call| call.callee).collect();
        assert_eq!(callees, ["a::B::f", "g", "m!", "i::j"]);
    }

    #[test]
    fn chains() {
        let is_chain = |code| Call::parse(&tokens(code)).unwrap().is_chain();
        assert!(is_chain("f(1).await?.g::<A, B>(2)(3)"));
        assert!(!is_chain("f(1).field"));
        assert!(!is_chain("f(1) == 2"));
        assert!(!is_chain("f(1)[0]"));
    }
}
