//! From any text to an identifier.

use super::keyword::{is_keyword, is_reserved};
use proc_macro2::{Ident, Span};
use unicode_ident::{is_xid_continue, is_xid_start};

pub const LONGEST: usize = 60;
pub const LONGEST_FOR_INPUT: usize = 40;

/// What a character of a text means to a name.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    /// The letter is in lower case.
    Letter(char),
    /// The next letter was upper case.
    Capital,
    /// The sign of a number.
    Negative,
    Other(char),
}

pub fn units(text: &str, visit: &mut dyn FnMut(Unit)) {
    let mut characters = text.chars().peekable();
    let mut previous = ' ';
    let mut in_word = false;
    while let Some(character) = characters.next() {
        in_word = match character {
            'a'..='z' | '0'..='9' => {
                visit(Unit::Letter(character));
                true
            }
            '-' if !in_word
                && !matches!(previous, ')' | ']' | '}')
                && characters.peek().is_some_and(char::is_ascii_digit) =>
            {
                visit(Unit::Negative);
                false
            }
            _ if is_letter(character) || (in_word && is_mark(character)) => {
                if character.is_uppercase() && !previous.is_uppercase() {
                    visit(Unit::Capital);
                }
                character.to_lowercase().for_each(|lower| visit(Unit::Letter(lower)));
                true
            }
            _ => {
                visit(Unit::Other(character));
                false
            }
        };
        previous = character;
    }
}

/// Asking `std` too keeps out characters that are newer than this compiler's Unicode.
fn is_letter(character: char) -> bool {
    character.is_alphanumeric() && is_xid_continue(character)
}

/// An accent or other sign that belongs to the letter before it.
fn is_mark(character: char) -> bool {
    let is_connector_or_selector = matches!(character, '·' | '\u{387}' | '‿' | '⁀' | '⁔' | '・' | '･' | '＿' | '\u{fe00}'..='\u{fe4f}' | '\u{e0100}'..);
    // `std` escapes what is unassigned or invisible.
    let is_known = || format!("a{character}").escape_debug().count() == 2;
    !character.is_ascii() && is_xid_continue(character) && !is_connector_or_selector && is_known()
}

pub fn is_apostrophe(character: char) -> bool {
    matches!(character, '\'' | '’')
}

/// Adds the words of `text` to `name`, with `_` between.
pub fn push_words(name: &mut String, text: &str) {
    let mut is_new_word = true;
    units(text, &mut |unit| match unit {
        Unit::Letter(letter) => {
            if is_new_word && !name.is_empty() {
                name.push('_');
            }
            name.push(letter);
            is_new_word = false;
        }
        Unit::Negative => {
            name.push_str(if name.is_empty() { "neg" } else { "_neg" });
            is_new_word = true;
        }
        Unit::Other(character) => is_new_word |= !is_apostrophe(character),
        Unit::Capital => {}
    });
}

pub fn words(text: &str) -> String {
    let mut name = String::new();
    push_words(&mut name, text);
    name
}

/// At most `longest` characters of `words`, cut between words if that is possible.
pub fn cut(words: &str, longest: usize) -> &str {
    if words.len() <= longest {
        return words;
    }
    match words.char_indices().nth(longest) {
        None => words,
        Some((end, '_')) => &words[..end],
        Some((end, _)) => &words[..words[..end].rfind('_').unwrap_or(end)],
    }
}

/// A name that is cut says so, since what is left may say what its case does not.
pub fn input_identifier(words: &str) -> String {
    const ETC: &str = "_etc";
    let name = identifier(words);
    if words.chars().count().max(name.chars().count()) <= LONGEST_FOR_INPUT {
        return name;
    }
    cut(&name, LONGEST_FOR_INPUT - ETC.len()).to_owned() + ETC
}

pub fn identifier(words: &str) -> String {
    let normal;
    let words = match words.is_ascii() {
        true => words,
        false => {
            // rustc brings an identifier to Unicode's normal form C as it makes it. rust-analyzer does not.
            normal = Ident::new(&format!("x_{words}"), Span::call_site()).to_string();
            &normal[2..]
        }
    };
    let words = cut(words, LONGEST);
    let is_taken = words.len() <= "continue".len() && (is_keyword(words) || is_reserved(words));
    match words.chars().next() {
        None => "case".into(),
        Some(first) if is_taken || !is_xid_start(first) => format!("case_{words}"),
        Some(_) => words.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(text: &str) -> String {
        identifier(&words(text))
    }

    #[test]
    fn every_character_is_safe_at_the_start_and_after_a_letter() {
        for character in ('\0'..='\u{3100}').chain(('\u{3100}'..=char::MAX).step_by(17)) {
            for name in [name(&character.to_string()), name(&format!("a{character}"))] {
                assert!(syn::parse_str::<syn::Ident>(&name).is_ok(), "{character:?} gave {name:?}");
            }
        }
    }
}
