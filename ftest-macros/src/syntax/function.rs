//! The annotated function's signature.

use super::attribute::{self, Attribute};
use super::definition::Declaration;
use super::expression::position_outside_angles;
use super::statement::{attributes_length, item_keyword};
use crate::mistake::Mistake;
use crate::token::{Token, mentions};

pub struct Function<'a> {
    /// All but the body.
    pub signature: &'a [Token],
    pub attributes: Vec<Attribute<'a>>,
    /// From the visibility to the name.
    pub head: &'a [Token],
    pub keyword: &'a Token,
    pub name: &'a Token,
    pub asyncness: Option<&'a Token>,
    pub parentheses: &'a Token,
    pub parameters: Vec<Parameter<'a>>,
    /// The arrow and the type, or nothing.
    pub output: &'a [Token],
    pub body: &'a Token,
}

pub struct Parameter<'a> {
    pub attributes: &'a [Token],
    /// Without the attributes.
    pub tokens: &'a [Token],
    pub declaration: Declaration<'a>,
}

impl<'a> Function<'a> {
    pub fn parse(item: &'a [Token]) -> Result<Self, Mistake> {
        let (attributes, code) = item.split_at(attributes_length(item));
        let not_a_function = || Mistake::not_a_function(code.first());
        let keyword =
            item_keyword(code).filter(|&at| code[at].is("fn")).ok_or_else(not_a_function)?;
        let (head, rest) = code.split_at(keyword + 2);
        if let Some(qualifier) =
            head.iter().find(|token| matches!(token.text(), "const" | "unsafe" | "extern"))
        {
            return Err(Mistake::qualified(qualifier));
        }
        let generic = rest
            .iter()
            .take(1)
            .find(|token| token.is("<"))
            .or_else(|| rest.iter().find(|token| token.is("where")));
        if let Some(generic) = generic {
            return Err(Mistake::generic(generic));
        }
        let [parentheses, output @ .., body] = rest else { return Err(not_a_function()) };
        if !parentheses.is_parens() || !body.is_braces() || head[keyword + 1].ident().is_none() {
            return Err(not_a_function());
        }
        Ok(Self {
            signature: &item[..item.len() - 1],
            attributes: attribute::parse(attributes),
            head,
            keyword: &head[keyword],
            name: &head[keyword + 1],
            asyncness: head.iter().find(|token| token.is("async")),
            parentheses,
            parameters: parameters(parentheses.inner())?,
            output,
            body,
        })
    }

    pub fn return_type(&self) -> &'a [Token] {
        self.output.get(1..).unwrap_or_default()
    }
}

pub fn parameters(mut rest: &[Token]) -> Result<Vec<Parameter<'_>>, Mistake> {
    let mut parameters = Vec::new();
    while !rest.is_empty() {
        let length = position_outside_angles(rest, |token| token.is(",")).unwrap_or(rest.len());
        let (attributes, tokens) = rest[..length].split_at(attributes_length(rest));
        let declaration = Declaration::parse(tokens);
        if let Some(receiver) = declaration.pattern.iter().find(|token| token.is("self")) {
            return Err(Mistake::method(receiver));
        }
        if mentions(declaration.ty, &["impl"]) {
            return Err(Mistake::generic(&declaration.ty[0]));
        }
        parameters.push(Parameter { attributes, tokens, declaration });
        rest = rest.get(length + 1..).unwrap_or_default();
    }
    Ok(parameters)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tokens;
    use crate::token::spell;

    #[test]
    fn reads_the_parts() {
        let item = tokens(
            "#[a] pub(crate) async fn f(#[b] mut x: A<B, C>, (y, z): D,) -> Result<(), E> {}",
        );
        let function = Function::parse(&item).unwrap();
        let parameters: Vec<_> =
            function.parameters.iter().map(|parameter| spell(parameter.tokens)).collect();
        assert_eq!(parameters, ["mut x:A<B, C>", "(y, z):D"]);
        assert_eq!((function.name.text(), function.asyncness.is_some()), ("f", true));
        assert_eq!(spell(function.return_type()), "Result<(), E>");
    }
}
