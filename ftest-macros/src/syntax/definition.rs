//! The parts of the things that define a name: `let`, closures, `fn` and `macro_rules!`.

use super::call::Call;
use super::expression::{is_comparison, position_outside_angles};
use super::keyword::is_keyword;
use super::statement::{self, item_keyword};
use crate::token::{Token, mentions, peel, position, text_at, walk};

/// `pattern: Type = value`, as in a `let`, a `const` or a parameter.
pub struct Declaration<'a> {
    pub pattern: &'a [Token],
    pub ty: &'a [Token],
    pub value: Option<&'a [Token]>,
}

impl<'a> Declaration<'a> {
    pub fn parse(tokens: &'a [Token]) -> Self {
        let equals = position_outside_angles(tokens, |token| token.is("="));
        let left = &tokens[..equals.unwrap_or(tokens.len())];
        let (pattern, ty) = position(left, ":")
            .map_or((left, &[][..]), |colon| (&left[..colon], &left[colon + 1..]));
        Self { pattern, ty, value: equals.map(|equals| peel(&tokens[equals + 1..])) }
    }
}

/// The name, if the pattern is no more than one: `n`, `mut n`, `&n`.
pub fn single_name(pattern: &[Token]) -> Option<&Token> {
    let (name, prefix) = pattern.split_last()?;
    let is_prefix = |token: &Token| matches!(token.text(), "&" | "&&" | "mut" | "ref");
    (name.ident().is_some() && !name.is("_") && prefix.iter().all(is_prefix)).then_some(name)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mutability {
    Mutable,
    Immutable,
}

/// The variables that a pattern binds.
pub fn bound_names(pattern: &[Token]) -> Vec<(&str, Mutability)> {
    let mut names = Vec::new();
    walk(pattern, &mut |list, at| {
        let is_path = list
            .get(at + 1)
            .is_some_and(|next| next.is_group() || matches!(next.text(), "::" | ":" | "!"));
        let follows = text_at(list, at.wrapping_sub(1));
        if let Some(name) = list[at].ident()
            && !is_path
            && follows != "::"
            && name != "_"
            && !is_keyword(list[at].text())
        {
            names.push((
                name,
                if follows == "mut" { Mutability::Mutable } else { Mutability::Immutable },
            ));
        }
    });
    names
}

/// What can be seen of a closure, a `fn` or a macro.
pub struct Callable<'a> {
    return_type: &'a [Token],
    /// One body, or one for each rule of a macro.
    pub bodies: Vec<&'a [Token]>,
}

impl<'a> Callable<'a> {
    /// Reads a closure, which may be behind a reference or in a `Box::new(..)`.
    pub fn closure(value: &'a [Token]) -> Option<Self> {
        if let Some(call) = Call::parse(value) {
            let is_pointer =
                ["Box::new", "Rc::new", "Arc::new"].iter().any(|new| call.callee.ends_with(new));
            let argument = statement::elements(call.arguments.inner()).first()?.code;
            return if is_pointer { Self::closure(argument) } else { None };
        }
        let start = value
            .iter()
            .position(|token| !matches!(token.text(), "&" | "mut" | "async" | "move"))?;
        let after_parameters = match value[start].text() {
            "||" => &value[start + 1..],
            "|" => &value[start + 2 + position(&value[start + 1..], "|")?..],
            _ => return None,
        };
        Some(match after_parameters {
            [arrow, return_type @ .., body] if arrow.is("->") => {
                Self { return_type, bodies: vec![body.inner()] }
            }
            body => Self { return_type: &[], bodies: vec![body] },
        })
    }

    /// Reads a `fn` from its name on.
    pub fn function(tokens: &'a [Token]) -> Self {
        let signature =
            &tokens[..position(tokens, "where").unwrap_or(tokens.len().saturating_sub(1))];
        let arrow = position_outside_angles(signature, |token| token.is("->"));
        Self {
            return_type: arrow.map_or(&[], |arrow| &signature[arrow + 1..]),
            bodies: tokens.last().map(Token::inner).into_iter().collect(),
        }
    }

    pub fn macro_rules(rules: &'a Token) -> Self {
        let bodies =
            rules.inner().windows(2).filter(|pair| pair[0].is("=>")).map(|pair| pair[1].inner());
        Self { return_type: &[], bodies: bodies.collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.bodies.iter().all(|body| value_of(body).is_empty())
    }

    pub fn returns_bool(&self) -> bool {
        match self.return_type {
            [] => {
                !self.bodies.is_empty() && self.bodies.iter().all(|body| ends_with_comparison(body))
            }
            [only] => only.is("bool"),
            _ => false,
        }
    }
}

/// The contents of `{ .. }`, `async { .. }` or `( .. )`, or the tokens themselves.
fn value_of(body: &[Token]) -> &[Token] {
    let is_prefix = |token: &Token| matches!(token.text(), "async" | "move" | "unsafe");
    match body {
        [prefix @ .., group]
            if (group.is_braces() || group.is_parens()) && prefix.iter().all(is_prefix) =>
        {
            value_of(group.inner())
        }
        _ => body,
    }
}

fn ends_with_comparison(body: &[Token]) -> bool {
    let statements = statement::split(value_of(body));
    statements.last().is_some_and(|last| {
        !last.is_terminated()
            && last.shape == statement::Shape::Expression
            && is_comparison(peel(last.code))
    })
}

/// Whether the expansion of a macro's rule leaves a variable or an item for its caller.
pub fn declares_for_caller(body: &[Token], is_declaring_macro: &dyn Fn(&str) -> bool) -> bool {
    (0..body.len()).any(|at| {
        let rest = &body[at..];
        if rest[0].is_parens() && text_at(body, at.wrapping_sub(1)) == "$" {
            return declares_for_caller(rest[0].inner(), is_declaring_macro);
        }
        let follows = body[..at].last();
        let starts_statement = follows
            .is_none_or(|token| token.is_group() || matches!(token.text(), ";" | "*" | "+" | "?"));
        // A `let` is hygienic, unless the caller supplied its name.
        let binds_argument = || mentions(Declaration::parse(&rest[1..]).pattern, &["$"]);
        let is_item = || {
            item_keyword(rest).is_some()
                || (matches!(rest[0].text(), "const" | "static") && text_at(rest, 1) == "$")
        };
        starts_statement
            && ((rest[0].is("let") && binds_argument())
                || is_item()
                || Call::parse(rest).is_some_and(|call| is_declaring_macro(&call.callee)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tokens;

    #[test]
    fn patterns() {
        let pattern = tokens("(a, Some(mut b), S { c, d: e, .. }, x::Y, _, ref f)");
        let names: Vec<_> = bound_names(&pattern).into_iter().map(|(name, _)| name).collect();
        assert_eq!(names, ["a", "b", "c", "e", "f"]);
    }

    #[test]
    fn closures_that_return_bool() {
        let returns_bool = |code| Callable::closure(&tokens(code)).unwrap().returns_bool();
        assert!(returns_bool("|a| -> bool { g(a) }"));
        assert!(returns_bool("move |a, b| { let c = a; c == b }"));
        assert!(returns_bool("Box::new(|a| async move { a > 1 })"));
        assert!(!returns_bool("|a| { a == 1; }"));
        assert!(!returns_bool("|a| move || a == 1"));
    }

    #[test]
    fn macros_that_declare() {
        let declares = |body| declares_for_caller(&tokens(body), &|name| name == "declare!");
        for yes in [
            "let $name = 1;",
            "$(let mut $n: u8 = 1;)*",
            "fn $f() {}",
            "a(); const $N: u8 = 1;",
            "declare!($x);",
        ] {
            assert!(declares(yes), "{yes}");
        }
        for no in [
            "let x = $e; assert!(x);",
            "{ let $n = 1; fn f() {} }",
            "assert!($e as fn())",
            "if let $p = $e {}",
        ] {
            assert!(!declares(no), "{no}");
        }
    }
}
