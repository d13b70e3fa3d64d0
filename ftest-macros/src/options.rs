//! What stands between the attribute's parentheses.

use crate::mistake::Mistake;
use crate::syntax::call::{path_length, path_name};
use crate::syntax::literal;
use crate::token::Token;

#[derive(Default)]
pub struct Options<'a> {
    /// None named means: whatever the body defines.
    pub helpers: Vec<NamedHelper<'a>>,
    pub names: Names,
    pub crate_path: Option<&'a [Token]>,
    pub module: Option<&'a Token>,
}

pub struct NamedHelper<'a> {
    /// Spelled as [`Call::callee`](crate::syntax::call::Call::callee) is.
    pub callee: String,
    pub at: &'a Token,
}

/// What names a case that has no comment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Names {
    #[default]
    Words,
    LineNumber,
}

impl<'a> Options<'a> {
    pub fn parse(tokens: &'a [Token]) -> Result<Self, Mistake> {
        let mut options = Self::default();
        let mut keys = Vec::new();
        for argument in tokens.split(|token| token.is(",")) {
            match argument {
                [] => {}
                [key, equals, value @ ..] if equals.is("=") => {
                    options.set(key, value)?;
                    if keys.contains(&key.text()) {
                        return Err(Mistake::repeated_option(key));
                    }
                    keys.push(key.text());
                }
                [at, ..] => {
                    let (path, rest) = argument.split_at(path_length(argument));
                    let bang = match rest {
                        [] => "",
                        [bang] if bang.is("!") && !path.is_empty() => "!",
                        [stray, ..] => return Err(Mistake::unreadable_argument(stray)),
                    };
                    options.helpers.push(NamedHelper { callee: path_name(path) + bang, at });
                }
            }
        }
        Ok(options)
    }

    fn set(&mut self, key: &Token, value: &'a [Token]) -> Result<(), Mistake> {
        let expected = |example| Err(Mistake::option_value(key, value.first(), example));
        let is_path = !value.is_empty() && path_length(value) == value.len();
        match (key.text(), value) {
            ("names", [text]) if literal::text(text).is_some_and(|text| text == "line_number") => {
                self.names = Names::LineNumber;
            }
            ("names", _) => return expected("\"line_number\""),
            ("crate", _) if is_path => self.crate_path = Some(value),
            ("crate", _) => return expected("some::path"),
            ("module", [name]) if is_path => self.module = Some(name),
            ("module", _) => return expected("some_name"),
            _ => return Err(Mistake::unknown_option(key)),
        }
        Ok(())
    }

    pub fn names_helper(&self, callee: &str) -> bool {
        self.helpers.iter().any(|helper| helper.callee == callee)
    }

    /// Whether `callee` is the path of `ftest::run`.
    pub fn is_run(&self, callee: &str) -> bool {
        callee == "ftest::run"
            || self.crate_path.is_some_and(|path| callee == path_name(path) + "::run")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tokens;

    #[test]
    fn helpers_and_options_mix() {
        let written = tokens(
            "check, names = \"line_number\", ::util::trip, crate = a::b, assert_eq!, module = m,",
        );
        let options = Options::parse(&written).unwrap();
        let helpers: Vec<_> = options.helpers.iter().map(|helper| helper.callee.as_str()).collect();
        assert_eq!(helpers, ["check", "util::trip", "assert_eq!"]);
        assert_eq!(
            (options.names, options.module.map(Token::text)),
            (Names::LineNumber, Some("m"))
        );
        assert!(
            options.is_run("a::b::run") && options.is_run("ftest::run") && !options.is_run("run")
        );
    }
}
