//! The words of some code. They come from single tokens, never from spacing or from what
//! rustfmt may add, so the editor and the compiler agree on them.

use super::identifier::{self, Unit, is_apostrophe, push_words, units};
use super::keyword::is_keyword;
use crate::syntax::literal;
use crate::tokens::{contents, delimited, is, word};
use proc_macro2::{Delimiter, Spacing, TokenTree};

enum Atom<'a> {
    /// An identifier or a number.
    Plain(&'a str),
    /// The contents of a string or a character, if it has any.
    Quoted(&'a str),
    Operator(&'a str),
    EmptyList,
}

fn atoms(code: &[TokenTree], visit: &mut dyn FnMut(Atom)) {
    let mut at = 0;
    while at < code.len() {
        let (before, rest) = code.split_at(at);
        at += 1;
        match &rest[0] {
            TokenTree::Ident(ident) => visit(Atom::Plain(&word(ident))),
            TokenTree::Literal(source) => match literal::text(source) {
                Some(text) if text.is_empty() => visit(Atom::Plain("empty")),
                Some(text) => visit(Atom::Quoted(&text)),
                None => visit(Atom::Plain(&source.to_string())),
            },
            TokenTree::Group(group) => match contents(group) {
                inner if inner.is_empty() && group.delimiter() == Delimiter::Bracket => {
                    visit(Atom::EmptyList)
                }
                inner => atoms(&inner, visit),
            },
            comma if is(comma, ',') => {}
            TokenTree::Punct(_) => {
                let operator = operator(rest);
                at += operator.len() - 1;
                match (operator.as_str(), &code[at..]) {
                    (".", [word, ..]) if is(word, "await") => at += 1,
                    (".", [word, arguments, ..])
                        if is(word, "unwrap") && is(arguments, Delimiter::Parenthesis) =>
                    {
                        at += 2
                    }
                    ("." | ";" | "::" | ":" | "'" | "|" | "||" | "?", _) => {}
                    ("!", _) if ends_with_operand(before) => {}
                    ("-", [next, ..]) if !ends_with_operand(before) && is_number(next) => {
                        visit(Atom::Plain("neg"))
                    }
                    (operator, _) => visit(Atom::Operator(operator)),
                }
            }
        }
    }
}

/// The operator that the tokens start with. `<<`, `>>` and `>=` stay apart, because each half may
/// be an angle bracket.
pub fn operator(tokens: &[TokenTree]) -> String {
    const JOINED: [&str; 18] = [
        "::", "->", "=>", "==", "!=", "<=", "..", "..=", "&&", "||", "+=", "-=", "*=", "/=", "%=",
        "^=", "&=", "|=",
    ];
    let mut operator = String::new();
    for token in tokens {
        let TokenTree::Punct(punct) = token else { break };
        operator.push(punct.as_char());
        if operator.len() > 1 && !JOINED.contains(&operator.as_str()) {
            operator.pop();
            break;
        }
        if punct.spacing() == Spacing::Alone {
            break;
        }
    }
    operator
}

pub fn ends_with_operand(tokens: &[TokenTree]) -> bool {
    tokens.last().is_some_and(|last| match last {
        TokenTree::Punct(_) => is(last, '?'),
        TokenTree::Ident(word) => word == "self" || !is_keyword(&word.to_string()),
        _ => true,
    })
}

fn is_number(token: &TokenTree) -> bool {
    match delimited(token, Delimiter::None).map(contents) {
        Some(fragment) => matches!(&fragment[..], [only] if is_number(only)),
        None => {
            matches!(token, TokenTree::Literal(number) if number.to_string().starts_with(|c: char| c.is_ascii_digit()))
        }
    }
}

pub fn code_words(code: &[TokenTree]) -> String {
    let mut name = String::new();
    atoms(code, &mut |atom| match atom {
        Atom::Plain(text) => push_words(&mut name, text),
        Atom::Quoted(text) => {
            let before = name.len();
            push_words(&mut name, text);
            if name.len() == before {
                text.chars().for_each(|character| push_words(&mut name, &spelled_out(character)));
            }
        }
        Atom::Operator(_) | Atom::EmptyList => {}
    });
    name
}

#[derive(Clone, PartialEq)]
pub enum Word {
    /// A word that [`code_words`] gives too.
    Usual(String),
    /// Punctuation, an operator or a capital, which count only where the usual words repeat.
    Detail(String),
}

impl Word {
    pub fn text(&self) -> &str {
        let (Self::Usual(text) | Self::Detail(text)) = self;
        text
    }
}

pub fn join<'w>(words: impl IntoIterator<Item = &'w str>) -> String {
    words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
}

pub fn join_all(words: &[Word]) -> String {
    join(words.iter().map(Word::text))
}

pub fn join_usual(words: &[Word]) -> String {
    join(words.iter().filter(|word| matches!(word, Word::Usual(_))).map(Word::text))
}

/// The words of `code`, and all that [`code_words`] leaves out between them.
pub fn detailed(code: &[TokenTree]) -> Vec<Word> {
    let mut words = Vec::new();
    let usual = |text: &str| Word::Usual(identifier::words(text));
    atoms(code, &mut |atom| match atom {
        Atom::Plain(text) => words.push(usual(text)),
        Atom::Quoted(text) if identifier::words(text).is_empty() => {
            words.extend(text.chars().map(|c| usual(&spelled_out(c))))
        }
        Atom::Quoted(text) => push_details(&mut words, text),
        Atom::Operator("!") => words.push(Word::Detail("not".into())),
        Atom::Operator("&") => words.push(Word::Detail("ref".into())),
        Atom::Operator("-") => words.push(Word::Detail("minus".into())),
        Atom::Operator(operator) => {
            words.extend(operator.chars().map(|c| Word::Detail(spelled_out(c))))
        }
        Atom::EmptyList => words.push(Word::Detail("empty".into())),
    });
    words.retain(|word| *word != Word::Usual(String::new()));
    words
}

fn push_details(words: &mut Vec<Word>, text: &str) {
    let mut in_word = false;
    units(text, &mut |unit| {
        match (unit, words.last_mut()) {
            (Unit::Letter(letter), Some(Word::Usual(word))) if in_word => word.push(letter),
            (Unit::Letter(letter), _) => words.push(Word::Usual(letter.into())),
            (Unit::Negative, _) => words.push(Word::Usual("neg".into())),
            (Unit::Capital, _) => words.push(Word::Detail("upper".into())),
            (Unit::Other(character), _) => words.push(Word::Detail(spelled_out(character))),
        }
        in_word = matches!(unit, Unit::Letter(_));
    });
}

fn spelled_out(character: char) -> String {
    let name = match character {
        '\0' => "nul",
        '\t' => "tab",
        '\n' => "newline",
        '\r' => "cr",
        ' ' => "space",
        '!' => "bang",
        '"' => "quote",
        '#' => "hash",
        '$' => "dollar",
        '%' => "percent",
        '&' => "amp",
        '(' => "lparen",
        ')' => "rparen",
        '*' => "star",
        '+' => "plus",
        ',' => "comma",
        '-' => "dash",
        '.' => "dot",
        '/' => "slash",
        ':' => "colon",
        ';' => "semicolon",
        '<' => "lt",
        '=' => "eq",
        '>' => "gt",
        '?' => "question",
        '@' => "at",
        '[' => "lbracket",
        '\\' => "backslash",
        ']' => "rbracket",
        '^' => "caret",
        '_' => "underscore",
        '`' => "backtick",
        '{' => "lbrace",
        '|' => "pipe",
        '}' => "rbrace",
        '~' => "tilde",
        _ if is_apostrophe(character) => "apostrophe",
        _ => return format!("u{:x}", u32::from(character)),
    };
    name.into()
}
