//! Cuts tokens into the parts that one of syn's parsers reads, one after another.

use super::old_editions::modernised;
use crate::tokens::{delimited, is, regroup, until};
use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};

/// Reads one part after its attributes, with its terminator.
pub type Parse<T> = fn(ParseStream) -> syn::Result<T>;

pub enum Reading<T> {
    Complete(T),
    /// It parses only with its braces emptied.
    Outline(T),
    Failed,
}

/// A part that does not parse ends at the next `terminator`, and so disturbs no other.
pub fn split<T>(
    mut tokens: &[TokenTree],
    terminator: char,
    parse: Parse<T>,
) -> Vec<(&[TokenTree], Reading<T>)> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let attempt =
            |tokens: Vec<TokenTree>, reading| leading_parts(tokens, terminator, parse, reading);
        let mut read = attempt(tokens.to_vec(), Reading::Complete);
        if read.is_empty() {
            read = attempt(modernised(tokens), Reading::Complete);
        }
        if read.is_empty() {
            read = attempt(tokens.iter().map(hollow).collect(), Reading::Outline);
            read.push((until(tokens, terminator).len() + 1, Reading::Failed));
            read.truncate(1);
        }
        for (length, part) in read {
            let (own, rest) = tokens.split_at(length.min(tokens.len()));
            if !own.is_empty() {
                parts.push((own, part));
            }
            tokens = rest;
        }
    }
    parts
}

fn hollow(token: &TokenTree) -> TokenTree {
    delimited(token, Delimiter::Brace)
        .map_or_else(|| token.clone(), |braces| regroup(braces, TokenStream::new()).into())
}

/// The parts before the first that fails, each with its number of tokens.
fn leading_parts<T>(
    mut tokens: Vec<TokenTree>,
    terminator: char,
    parse: Parse<T>,
    reading: fn(T) -> Reading<T>,
) -> Vec<(usize, Reading<T>)> {
    let mut parts = Vec::new();
    let parser = |input: ParseStream| {
        while !input.is_empty() {
            let start = input.cursor();
            if start.token_tree().is_some_and(|(_, rest)| rest.eof()) {
                break;
            }
            while input.peek(syn::Token![#]) && input.peek2(syn::token::Bracket) {
                input.parse::<TokenTree>().and_then(|_| input.parse::<TokenTree>())?;
            }
            let part = parse(input)?;
            parts.push((distance(start, input.cursor()).max(1), reading(part)));
        }
        Ok(())
    };
    // The last part may lack its terminator, so one is added. It is no part itself.
    tokens.push(Punct::new(terminator, Spacing::Alone).into());
    let _ = parser.parse2(tokens.into_iter().collect());
    parts
}

pub fn distance<'c>(mut from: Cursor<'c>, until: Cursor<'c>) -> usize {
    let mut length = 0;
    while from != until
        && let Some((_, next)) = from.token_tree()
    {
        (from, length) = (next, length + 1);
    }
    length
}

/// How many tokens the `#[..]`s at the start take.
pub fn attributes_length(tokens: &[TokenTree]) -> usize {
    let is_attribute = |pair: &&[TokenTree]| is(&pair[0], '#') && is(&pair[1], Delimiter::Bracket);
    2 * tokens.chunks_exact(2).take_while(is_attribute).count()
}
