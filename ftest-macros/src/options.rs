//! What stands between the attribute's parentheses.

use crate::syntax::Callee;
use crate::tokens::{is, stream, trees, until};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Error, LitStr, Path, Result, Token};

#[derive(Clone, Default)]
pub struct Options {
    /// If this is empty, the helpers are whatever the body defines.
    pub helpers: Vec<(Callee, Span)>,
    pub fresh: Vec<Ident>,
    pub names: Naming,
    pub crate_path: Option<(Callee, Vec<TokenTree>)>,
    pub module: Option<Ident>,
    pub mode: Mode,
}

/// Which attribute the function has.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    /// `#[ftest]`
    #[default]
    Explicit,
    /// `ftest::auto::test`, which adds no error and no warning.
    Auto,
}

/// What names a case that has no comment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Naming {
    #[default]
    Words,
    Short,
    LineNumber,
    /// Auto mode names a case for its input.
    Input,
}

impl Options {
    pub fn for_auto_mode() -> Self {
        Self { mode: Mode::Auto, names: Naming::Input, ..Self::default() }
    }

    pub fn parse(arguments: TokenStream) -> Result<Self> {
        let mut options = Self::default();
        let mut keys = Vec::new();
        let unreadable = |error: Error| {
            message!(
                error.span(),
                "expected a helper or an option: write a name or a path, as in `#[ftest(check, fresh(db))]`"
            )
        };
        for argument in each_argument(&trees(arguments)) {
            match argument {
                [] => {}
                [TokenTree::Ident(key), equals, value @ ..] if is(equals, '=') => {
                    options.set(key, value)?;
                    if keys.contains(key) {
                        return Err(message!(
                            key.span(),
                            "the option `{key}` is given twice: remove one"
                        ));
                    }
                    keys.push(key.clone());
                }
                [key, TokenTree::Group(names)] if is(key, "fresh") => {
                    let names =
                        Punctuated::<Ident, Token![,]>::parse_terminated.parse2(names.stream());
                    options.fresh.extend(names.map_err(unreadable)?);
                }
                [first, ..] => {
                    let (callee, _) = Callee::parse.parse2(stream(argument)).map_err(unreadable)?;
                    options.helpers.push((callee, first.span()));
                }
            }
        }
        Ok(options)
    }

    fn set(&mut self, key: &Ident, value: &[TokenTree]) -> Result<()> {
        let expected = |example: &str| {
            let (at, given) = match value {
                [first, ..] => (first.span(), format!(" `{first}`")),
                [] => (key.span(), String::new()),
            };
            message!(at, "unexpected value{given} for `{key}`: write `{key} = {example}`")
        };
        match key.to_string().as_str() {
            "names" => {
                let text = syn::parse2::<LitStr>(stream(value)).map(|text| text.value());
                self.names = match text.as_deref() {
                    Ok("short") => Naming::Short,
                    Ok("line_number") => Naming::LineNumber,
                    _ => return Err(expected("\"short\"` or `names = \"line_number\"")),
                };
            }
            "crate" => {
                let path = Path::parse_mod_style
                    .parse2(stream(value))
                    .map_err(|_| expected("some::path"))?;
                self.crate_path = Some((Callee::function(&path), value.to_vec()));
            }
            "module" => {
                self.module = Some(syn::parse2(stream(value)).map_err(|_| expected("some_name"))?)
            }
            _ => {
                return Err(message!(
                    key.span(),
                    "unknown option `{key}`: write `names`, `module` or `crate`"
                ));
            }
        }
        Ok(())
    }

    pub fn names_helper(&self, callee: &Callee) -> bool {
        self.helpers.iter().any(|(helper, _)| helper == callee)
    }

    /// Whether `callee` is the path of the `ftest` crate's function of this name.
    pub fn is_own(&self, callee: &Callee, name: &str) -> bool {
        let path = callee.0.strip_suffix(name).and_then(|path| path.strip_suffix("::"));
        path.is_some_and(|path| {
            path == "ftest" || self.crate_path.as_ref().is_some_and(|(own, _)| own.0 == path)
        })
    }
}

/// A comma also stands between a helper's types, as in `check::<u8, u16>`.
fn each_argument(mut tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut arguments = Vec::new();
    while !tokens.is_empty() {
        let mut ends =
            (0..=tokens.len()).filter(|&at| tokens.get(at).is_none_or(|end| is(end, ',')));
        let is_helper = |&end: &usize| Callee::parse.parse2(stream(&tokens[..end])).is_ok();
        let end = ends.find(is_helper).unwrap_or(until(tokens, ',').len());
        arguments.push(&tokens[..end]);
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
    arguments
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn helpers_and_options_mix() {
        let written = "check::<u8, fn(u8) -> Map<u8, u8>>, names = \"line_number\", ::util::trip, fresh(a, b), crate = a::b, assert_eq!, fresh,";
        let options = Options::parse(written.parse().unwrap()).unwrap();
        let helpers: Vec<_> = options.helpers.iter().map(|(helper, _)| helper.0.as_str()).collect();
        assert_eq!(helpers, ["check", "util::trip", "assert_eq!", "fresh"]);
        assert_eq!((options.names, options.fresh.len()), (Naming::LineNumber, 2));
        let is_run = |callee: &str| options.is_own(&Callee(callee.into()), "run");
        assert!(is_run("a::b::run") && is_run("ftest::run") && !is_run("run"));
    }
}
