//! Hands the user's tokens on. A group that needs no change passes through as it came.

use super::Emitter;
use crate::token::{Delimiter, Kind, Token, mentions, text_at};
use crate::tree::Edit;
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

impl Emitter<'_> {
    pub(super) fn copy(&self, tokens: &[Token]) -> TokenStream {
        let mut output = TokenStream::new();
        let mut rest = tokens;
        while let [token, ..] = rest {
            let length = match self.tree.edits.at(token) {
                Some(Edit::OmitDoc) => 2,
                // The edit's own copy starts at the same token, but stops short of its `;`.
                Some(Edit::Check(statement)) if statement.tokens.len() <= rest.len() => {
                    output.extend(self.inner_case(statement));
                    statement.tokens.len()
                }
                _ => {
                    self.copy_token(token, &mut output);
                    1
                }
            };
            rest = &rest[length..];
        }
        output
    }

    pub(super) fn copy_token(&self, token: &Token, output: &mut TokenStream) {
        match (&token.kind, self.input.originals(token)) {
            (Kind::Group(_, inner), _) if self.tree.edits.any_inside(token) => {
                output.append(self.regroup(token, self.copy(inner)));
            }
            (_, [TokenTree::Group(fragment)])
                if matches!(fragment.delimiter(), Delimiter::None) =>
            {
                output.append(self.regroup(token, fragment.stream()));
            }
            (_, [only]) => output.append(only.clone()),
            (_, originals) => output.append_all(originals),
        }
    }

    /// What a group holds, as it came.
    pub(super) fn contents(&self, group: &Token) -> TokenStream {
        match self.input.originals(group) {
            [TokenTree::Group(original)] => original.stream(),
            _ => TokenStream::new(),
        }
    }

    /// The brackets of `group`, round new contents.
    pub(super) fn regroup(&self, group: &Token, contents: TokenStream) -> Group {
        let delimiter =
            if let Kind::Group(delimiter, _) = group.kind { delimiter } else { Delimiter::None };
        let span = match self.input.originals(group) {
            [TokenTree::Group(original)] if original.delimiter() == delimiter => original.span(),
            _ => Span::call_site().located_at(self.input.span(group.id)),
        };
        super::group(delimiter, contents, span)
    }

    /// Copies tokens to a module `depth` levels down, where `self::` and `super::` mean less.
    pub(super) fn copy_down(&self, tokens: &[Token], depth: usize) -> TokenStream {
        let mut output = TokenStream::new();
        for (at, token) in tokens.iter().enumerate() {
            let is_relative = matches!(token.text(), "self" | "super")
                && text_at(tokens, at.wrapping_sub(1)) != "::";
            if is_relative && depth > 0 {
                let supers =
                    std::iter::repeat_n(quote!(super), depth + usize::from(token.is("super")));
                output.extend(quote!(#(#supers)::*));
            } else if mentions(token.inner(), &["self", "super"]) {
                output.append(self.regroup(token, self.copy_down(token.inner(), depth)));
            } else {
                self.copy_token(token, &mut output);
            }
        }
        output
    }
}
