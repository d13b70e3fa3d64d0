//! The annotated function.

use super::List;
use super::attribute::{self, Attribute, Class};
use super::depth::{MOST_LEVELS, first_below};
use super::fragment::{dissolve, dissolved};
use super::split::{Reading, attributes_length, distance, split};
use crate::tokens::{contents, delimited, ends_with, find_word, mentions, position, stream, trees};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, FnArg, Pat, Result, Token};

const NOT_A_FUNCTION: &str = "`#[ftest]` goes on a function with a body, in place of `#[test]`";
const GENERIC: &str = "an `#[ftest]` function cannot be generic: \
    move the generics to a nested `fn check<T>()`, and call that for each type";

pub struct Function {
    /// The attributes as they are written.
    pub attribute_tokens: TokenStream,
    pub attributes: Vec<Attribute>,
    /// The tokens from the visibility to `fn`.
    pub head: Vec<TokenTree>,
    pub keyword: Span,
    pub name: Ident,
    pub asyncness: Option<Span>,
    pub parentheses: Group,
    pub parameters: Vec<Parameter>,
    /// The arrow and the type, or nothing.
    pub output: Vec<TokenTree>,
    pub body: List,
    pub body_text: String,
}

pub struct Parameter {
    pub attributes: Vec<Attribute>,
    /// The parameter's tokens after its attributes.
    pub tokens: Vec<TokenTree>,
    /// Those of them that are its type.
    pub ty: Vec<TokenTree>,
    pub syntax: syn::PatType,
}

impl Function {
    pub fn parse(item: TokenStream) -> Result<Self> {
        let item = dissolve(trees(item));
        let (attributes, code) = item.split_at(attributes_length(&item));
        let not_a_function = || {
            let at = code.first().map_or_else(Span::call_site, TokenTree::span);
            Error::new(at, NOT_A_FUNCTION)
        };
        let (body, declaration) = code.split_last().ok_or_else(not_a_function)?;
        let body = delimited(body, Delimiter::Brace).ok_or_else(not_a_function)?;
        let body_text = body.to_string();
        // A short text cannot nest deeply, and its length is far quicker to ask for.
        if body_text.len() > 2 * MOST_LEVELS
            && let Some(at) = first_below(body.stream(), MOST_LEVELS)
        {
            return Err(message!(
                at,
                "brackets and closures nest more than {MOST_LEVELS} deep here, which ftest cannot read: move this code into a function of its own"
            ));
        }
        let signature = |input: ParseStream| {
            input.parse::<syn::Visibility>()?;
            input.parse::<syn::Signature>()
        };
        let keyword = position(declaration, "fn").ok_or_else(not_a_function)?;
        if let Some(at) = position(&declaration[..keyword], ["const", "unsafe", "extern"]) {
            let word = &declaration[at];
            return Err(message!(
                word.span(),
                "an `#[ftest]` function cannot be `{word}`: remove `{word}`"
            ));
        }
        let signature = signature.parse2(stream(declaration)).map_err(|_| not_a_function())?;
        let generics = &signature.generics;
        let clause = generics.where_clause.as_ref().map(|clause| clause.where_token.span);
        if let Some(generic) = generics.lt_token.as_ref().map(|open| open.span).or(clause) {
            return Err(Error::new(generic, GENERIC));
        }
        let (head, rest) = declaration.split_at(keyword + 1);
        let [_name, TokenTree::Group(parentheses), output @ ..] = rest else {
            return Err(not_a_function());
        };
        let body = List::block(body);
        let inner_marks = body.inner_attributes().into_iter().filter(Attribute::is_mark);
        Ok(Self {
            attribute_tokens: stream(attributes),
            attributes: attribute::parse(attributes).into_iter().chain(inner_marks).collect(),
            head: head.to_vec(),
            keyword: head[keyword].span(),
            name: signature.ident,
            asyncness: signature.asyncness.map(|token| token.span),
            parentheses: parentheses.clone(),
            parameters: parameters(parentheses)?,
            output: output.to_vec(),
            body,
            body_text,
        })
    }

    pub fn attribute(&self, class: Class) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.class == class)
    }

    pub fn return_type(&self) -> &[TokenTree] {
        self.output.get(2..).unwrap_or_default()
    }

    pub fn returns_impl(&self) -> bool {
        mentions(&self.output, &["impl"])
    }

    /// Whether the body's text holds `word` anywhere. This is far quicker than a walk through the
    /// tokens, which most functions then do not need.
    pub fn may_say(&self, word: &str) -> bool {
        self.body_text.contains(word)
    }

    pub fn body_tokens(&self) -> Vec<TokenTree> {
        contents(&self.body.group)
    }
}

fn parameters(parentheses: &Group) -> Result<Vec<Parameter>> {
    let argument = |input: ParseStream| {
        let pattern = input.fork();
        let pattern_length =
            Pat::parse_single(&pattern).map_or(0, |_| distance(input.cursor(), pattern.cursor()));
        let argument = input.parse::<FnArg>()?;
        input.parse::<Token![,]>().map(|_| (argument, pattern_length))
    };
    let parameter = |(tokens, reading): (&[TokenTree], _)| {
        let (attributes, code) = tokens.split_at(attributes_length(tokens));
        let code = &code[..code.len() - usize::from(ends_with(code, ','))];
        if let Some(opaque) = find_word(code, &|word| word == "impl") {
            return Err(Error::new(opaque.span(), GENERIC));
        }
        match reading {
            Reading::Complete((FnArg::Typed(syntax), pattern_length)) => Ok(Parameter {
                attributes: attribute::parse(attributes),
                tokens: code.to_vec(),
                ty: code.iter().skip(pattern_length + 1).cloned().collect(),
                syntax,
            }),
            Reading::Complete((FnArg::Receiver(receiver), _)) => Err(message!(
                receiver.self_token.span,
                "an `#[ftest]` function cannot take `self`: make it a free function"
            )),
            _ => Err(Error::new(tokens[0].span(), NOT_A_FUNCTION)),
        }
    };
    split(&dissolved(parentheses), ',', argument).into_iter().map(parameter).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spell;

    #[test]
    fn reads_the_parts() {
        let item =
            "#[a] pub(crate) async fn f(#[b] mut x: A<B, C>, m::P(y): ::D,) -> Result<(), E> {}";
        let function = Function::parse(item.parse().unwrap()).unwrap();
        let types: Vec<_> =
            function.parameters.iter().map(|parameter| spell(&parameter.ty)).collect();
        assert_eq!(types, ["A<B, C>", "::D"]);
        assert!(function.name == "f" && function.asyncness.is_some());
        assert_eq!(spell(function.return_type()), "Result<(), E>");
    }
}
