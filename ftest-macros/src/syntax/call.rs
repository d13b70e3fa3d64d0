//! Calls of functions and macros, and what their names say.

use super::peel;
use crate::guess;
use crate::tokens::{ends_with, ends_with_colons, ends_with_dot, is, stream, walk, word};
use proc_macro2::{Delimiter, TokenTree};
use syn::Expr;
use syn::parse::{ParseStream, Parser};

/// A path without generics or a leading `::`, and with `!` for a macro: `util::check`.
#[derive(Clone, PartialEq)]
pub struct Callee(pub String);

impl Callee {
    pub fn function(path: &syn::Path) -> Self {
        let mut name = String::new();
        for segment in &path.segments {
            name = if name.is_empty() {
                word(&segment.ident)
            } else {
                name + "::" + &word(&segment.ident)
            };
        }
        Self(name)
    }

    pub fn of_macro(path: &syn::Path) -> Self {
        Self(Self::function(path).0 + "!")
    }

    /// Reads `path` or `path!`, and tells whether the path has type arguments.
    pub fn parse(input: ParseStream) -> syn::Result<(Self, bool)> {
        let path = input.parse::<syn::ExprPath>()?.path;
        Ok(match input.parse::<Option<syn::Token![!]>>()? {
            Some(_) => (Self::of_macro(&path), false),
            None => (Self::function(&path), has_types(&path)),
        })
    }

    /// The last segment.
    pub fn name(&self) -> &str {
        // Most paths have one segment, and this test is quicker than a split.
        if self.0.as_bytes().contains(&b':') {
            self.0.rsplit("::").next().unwrap_or_default()
        } else {
            &self.0
        }
    }

    /// Whether it is a macro whose name, without the `!`, passes `test`.
    pub fn is_macro(&self, test: fn(&str) -> bool) -> bool {
        matches!(self.0.as_bytes(), [.., b'!']) && test(self.name().trim_end_matches('!'))
    }

    pub fn is_assertion(&self) -> bool {
        self.is_macro(|name| name.contains("assert") || guess::is_other_assertion(name))
    }

    pub fn is_check(&self) -> bool {
        self.is_assertion() || self.is_panic()
    }

    pub fn is_panic(&self) -> bool {
        self.name() == "panic!"
    }

    pub fn is_print(&self) -> bool {
        self.is_macro(guess::is_print_macro)
    }

    /// Whether it is a macro that does no more than its arguments show.
    pub fn is_transparent_macro(&self) -> bool {
        self.is_macro(guess::is_transparent_macro)
    }

    /// `Some`, `Point`: a name that builds a value and runs no code.
    pub fn is_constructor(&self) -> bool {
        self.name().starts_with(char::is_uppercase)
    }

    /// The segment before the last.
    pub fn owner(&self) -> &str {
        if self.name().len() == self.0.len() {
            ""
        } else {
            self.0.rsplit("::").nth(1).unwrap_or_default()
        }
    }

    /// Whether it belongs to a type, as `Suit::ALL` and `u8::MAX` do.
    pub fn is_associated(&self) -> bool {
        !self.owner().is_empty() && !guess::names_module(self.owner())
    }
}

/// A call, followed by any of `?`, `.await`, `.method(..)` and `(..)`.
pub struct Call<'a> {
    pub callee: Callee,
    pub arguments: Arguments<'a>,
    /// Whether it has arguments or type arguments.
    pub has_input: bool,
    /// Whether the expression's value is the callee's own.
    pub is_bare: bool,
}

#[derive(Clone, Copy)]
pub enum Arguments<'a> {
    Function(&'a syn::ExprCall),
    Macro(&'a syn::Macro),
    Literals,
}

impl<'a> Call<'a> {
    pub fn of(expr: &'a Expr) -> Option<Self> {
        match peel(expr) {
            Expr::Await(awaited) => Self::chain(&awaited.base),
            expr => Self::chain(expr),
        }
    }

    pub fn with_literals(name: &syn::Path) -> Self {
        Self {
            callee: Callee::function(name),
            arguments: Arguments::Literals,
            has_input: true,
            is_bare: true,
        }
    }

    /// An argument of a function.
    pub fn argument(&self, index: usize) -> Option<&'a Expr> {
        match self.arguments {
            Arguments::Function(call) => call.args.get(index),
            _ => None,
        }
    }

    fn chain(expr: &'a Expr) -> Option<Self> {
        let inner = match expr {
            Expr::Macro(syn::ExprMacro { mac, .. }) => {
                let (callee, has_input) = (Callee::of_macro(&mac.path), !mac.tokens.is_empty());
                return Some(Self {
                    callee,
                    arguments: Arguments::Macro(mac),
                    has_input,
                    is_bare: true,
                });
            }
            Expr::Call(call) => match &*call.func {
                Expr::Path(syn::ExprPath { qself: None, path, .. }) => {
                    let has_input = !call.args.is_empty() || has_types(path);
                    let (callee, arguments) = (Callee::function(path), Arguments::Function(call));
                    return Some(Self { callee, arguments, has_input, is_bare: true });
                }
                func => func,
            },
            Expr::MethodCall(call) => &call.receiver,
            Expr::Try(tried) => &tried.expr,
            Expr::Await(awaited) => &awaited.base,
            _ => return None,
        };
        Some(Self { is_bare: false, ..Self::chain(inner)? })
    }
}

fn has_types(path: &syn::Path) -> bool {
    path.segments.iter().any(|segment| !segment.arguments.is_none())
}

/// The calls in tokens that may not parse, at any depth, each with whether it has input. Methods
/// are left out.
pub fn calls_in(tokens: &[TokenTree]) -> Vec<(Callee, bool)> {
    let mut calls = Vec::new();
    walk(tokens, &mut |before, rest| {
        let is_inner = match before {
            [.., last, _, _] if ends_with_colons(before) => {
                matches!(last, TokenTree::Ident(_)) || is(last, '>')
            }
            _ => ends_with_dot(before) || ends_with(before, "fn"),
        };
        if matches!(rest[0], TokenTree::Ident(_)) && !is_inner {
            calls.extend(leading_call(rest));
        }
    });
    calls
}

fn leading_call(tokens: &[TokenTree]) -> Option<(Callee, bool)> {
    const LONGEST_PATH: usize = 40;
    for end in 1..tokens.len().min(LONGEST_PATH) {
        let (last, TokenTree::Group(arguments)) = (&tokens[end - 1], &tokens[end]) else {
            continue;
        };
        let ends_path = matches!(last, TokenTree::Ident(_)) || is(last, '>');
        if is(last, '!') || (ends_path && arguments.delimiter() == Delimiter::Parenthesis) {
            let (callee, has_types) = Callee::parse.parse2(stream(&tokens[..end])).ok()?;
            return Some((callee, has_types || !arguments.stream().is_empty()));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tokens;

    #[test]
    fn callees() {
        let code = tokens("::a::B::<C, D<E>>::f::<G>(r#g(1), x.h(2), m![], if (y) { i::j() })");
        let callees: Vec<_> = calls_in(&code).into_iter().map(|(callee, _)| callee.0).collect();
        assert_eq!(callees, ["a::B::f", "g", "m!", "i::j"]);
    }

    #[test]
    fn chains() {
        let is_chain = |code| Call::of(&syn::parse_str(code).unwrap()).is_some();
        assert!(is_chain("f(1).await?.g::<A, B>(2)(3)"));
        assert!(!is_chain("f(1).field") && !is_chain("f(1) == 2") && !is_chain("f(1)[0]"));
    }
}
