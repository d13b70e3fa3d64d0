//! Tokens as plain data. A macro runs unoptimised and every look at a real token is a call into
//! the compiler, so the input is read once into this form. Files on disk are read into it too.

pub use proc_macro2::Delimiter;

/// A token's position in the order of reading. Its reader knows where each one came from.
pub type TokenId = usize;

#[derive(Debug)]
pub struct Token {
    pub id: TokenId,
    pub kind: Kind,
}

#[derive(Debug)]
pub enum Kind {
    Ident(String),
    Punct(&'static str),
    Literal(String),
    Group(Delimiter, Vec<Token>),
}

/// The punctuation that `first` starts, given the character that touches it. `<<`, `>>` and `>=`
/// stay in pieces, because a piece may be an angle bracket.
pub fn punctuation(first: &str, next: char) -> Option<&'static str> {
    const SINGLE: &str = "!#$%&'*+,-./:;<=>?@^|~";
    const JOINED: [&str; 18] = [
        "::", "->", "=>", "==", "!=", "<=", "..", "..=", "&&", "||", "+=", "-=", "*=", "/=", "%=",
        "^=", "&=", "|=",
    ];
    if first.is_empty() {
        let at = SINGLE.find(next)?;
        return Some(&SINGLE[at..=at]);
    }
    JOINED.into_iter().find(|joined| {
        joined.len() == first.len() + 1 && joined.starts_with(first) && joined.ends_with(next)
    })
}

impl Token {
    /// The token as written; empty for a group.
    pub fn text(&self) -> &str {
        match &self.kind {
            Kind::Ident(text) | Kind::Literal(text) => text,
            Kind::Punct(text) => text,
            Kind::Group(..) => "",
        }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text() == text
    }

    /// The identifier, without `r#`.
    pub fn ident(&self) -> Option<&str> {
        match &self.kind {
            Kind::Ident(text) => Some(match text.as_bytes() {
                [b'r', b'#', ..] => &text[2..],
                _ => text,
            }),
            _ => None,
        }
    }

    pub fn is_group(&self) -> bool {
        matches!(self.kind, Kind::Group(..))
    }

    /// What a group holds; nothing for any other token.
    pub fn inner(&self) -> &[Token] {
        match &self.kind {
            Kind::Group(_, inner) => inner,
            _ => &[],
        }
    }

    pub fn is_parens(&self) -> bool {
        matches!(self.kind, Kind::Group(Delimiter::Parenthesis, _))
    }

    pub fn is_brackets(&self) -> bool {
        matches!(self.kind, Kind::Group(Delimiter::Bracket, _))
    }

    pub fn is_braces(&self) -> bool {
        matches!(self.kind, Kind::Group(Delimiter::Brace, _))
    }

    /// The id of the last token in this one.
    pub fn last_id(&self) -> TokenId {
        self.inner().last().map_or(self.id, Token::last_id)
    }
}

/// The text of the token at `index`; empty past either end.
pub fn text_at(tokens: &[Token], index: usize) -> &str {
    if index < tokens.len() { tokens[index].text() } else { "" }
}

pub fn position(tokens: &[Token], text: &str) -> Option<usize> {
    tokens.iter().position(|token| token.is(text))
}

/// Visits every token at every depth, as the list that it stands in and its index there.
pub fn walk<'a>(tokens: &'a [Token], visit: &mut dyn FnMut(&'a [Token], usize)) {
    let mut index = 0;
    while index < tokens.len() {
        visit(tokens, index);
        if let Kind::Group(_, inner) = &tokens[index].kind {
            walk(inner, visit);
        }
        index += 1;
    }
}

/// Whether `test` holds anywhere that [`walk`] goes.
pub fn anywhere(tokens: &[Token], test: &dyn Fn(&[Token], usize) -> bool) -> bool {
    let mut found = false;
    walk(tokens, &mut |list, index| found = found || test(list, index));
    found
}

pub fn mentions(tokens: &[Token], words: &[&str]) -> bool {
    anywhere(tokens, &|list, index| words.contains(&list[index].text()))
}

/// Strips parentheses that only group, such as rust-analyzer puts round a macro's `$expr`.
pub fn peel(mut tokens: &[Token]) -> &[Token] {
    while let [only] = tokens
        && only.is_parens()
        && !only.inner().is_empty()
    {
        tokens = only.inner();
    }
    tokens
}

/// The tokens as one line of text that depends on no spacing in the source.
pub fn spell(tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut after_word = false;
    for token in tokens {
        let is_word = matches!(token.kind, Kind::Ident(_) | Kind::Literal(_));
        if (is_word && after_word) || text.ends_with([',', ';']) {
            text.push(' ');
        }
        after_word = is_word;
        match &token.kind {
            Kind::Group(Delimiter::Bracket, inner) => text += &format!("[{}]", spell(inner)),
            Kind::Group(Delimiter::Brace, inner) => text += &format!("{{{}}}", spell(inner)),
            Kind::Group(_, inner) => text += &format!("({})", spell(inner)),
            _ => text += token.text(),
        }
    }
    text
}
