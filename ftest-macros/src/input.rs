//! Reads the macro's input into [`Token`]s, and keeps the originals for their spans.

use crate::syntax::fragment;
use crate::token::{Delimiter, Kind, Token, TokenId, punctuation};
use proc_macro2::{Punct, Spacing, Span, TokenStream, TokenTree};

#[derive(Default)]
pub struct Input {
    /// By id. Joined punctuation has an entry for each of its characters.
    originals: Vec<TokenTree>,
}

impl Input {
    pub fn read(&mut self, stream: TokenStream) -> Vec<Token> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut touches_previous = false;
        let mut has_fragment = false;
        for tree in stream {
            let id = self.originals.len();
            let touching = std::mem::take(&mut touches_previous);
            let kind = match &tree {
                TokenTree::Ident(ident) => Kind::Ident(ident.to_string()),
                TokenTree::Literal(literal) => Kind::Literal(literal.to_string()),
                TokenTree::Punct(punct) => {
                    touches_previous = matches!(punct.spacing(), Spacing::Joint);
                    if touching
                        && let Some(previous) = tokens.last_mut()
                        && let Some(joined) = punctuation(previous.text(), punct.as_char())
                    {
                        previous.kind = Kind::Punct(joined);
                        self.originals.push(tree);
                        continue;
                    }
                    Kind::Punct(punctuation("", punct.as_char()).unwrap_or("~"))
                }
                TokenTree::Group(group) => {
                    let (delimiter, inner) = (group.delimiter(), group.stream());
                    self.originals.push(tree);
                    let mut inner = self.read(inner);
                    if matches!(delimiter, Delimiter::None) {
                        has_fragment = true;
                        self.close_let(&mut inner);
                    }
                    tokens.push(Token { id, kind: Kind::Group(delimiter, inner) });
                    continue;
                }
            };
            self.originals.push(tree);
            tokens.push(Token { id, kind });
        }
        if has_fragment { fragment::dissolve(tokens) } else { tokens }
    }

    /// A `$stmt` that is a `let` needs no `;` while it is in its invisible group, but does without.
    fn close_let(&mut self, fragment: &mut Vec<Token>) {
        if matches!(&fragment[..], [first, .., last] if first.is("let") && !last.is(";")) {
            fragment.push(Token { id: self.originals.len(), kind: Kind::Punct(";") });
            self.originals.push(Punct::new(';', Spacing::Alone).into());
        }
    }

    /// The real tokens that `token` was read from.
    pub fn originals(&self, token: &Token) -> &[TokenTree] {
        match token.kind {
            Kind::Punct(text) => &self.originals[token.id..token.id + text.len()],
            _ => &self.originals[token.id..=token.id],
        }
    }

    pub fn span(&self, id: TokenId) -> Span {
        self.originals.get(id).map_or_else(Span::call_site, TokenTree::span)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::tokens;
    use crate::token::Token;

    #[test]
    fn joins_punctuation_but_not_angle_brackets() {
        let tokens = tokens("a::<B<C>>=1..=2 =-3 = = &&x");
        let texts: Vec<_> = tokens.iter().map(Token::text).collect();
        assert_eq!(texts.join(" "), "a :: < B < C > > = 1 ..= 2 = - 3 = = && x");
    }
}
