//! The string from which a test learns its name and what to report. `ftest::Case` reads it.

use crate::name::{Content, Member, Names, Quote};
use crate::source::Excerpt;
use crate::tokens::{spell, word};
use proc_macro2::Ident;
use std::fmt::Write;

// `ftest` has these too: a macro crate can export nothing else, and cannot depend on its user.
const SECTION_END: char = '\u{1d}';
const RECORD_END: char = '\u{1e}';
const FIELD_END: char = '\u{1f}';
const LONGEST_SPELLING: usize = 400;

pub fn encode(function: &Ident, names: &Names) -> String {
    let mut listing = format!("{}{SECTION_END}", word(function));
    push_records(&mut listing, "", &names.members);
    listing.push(SECTION_END);
    for (id, quote) in &names.inner {
        push_field(&mut listing, &id.to_string());
        push_quote(&mut listing, quote);
        listing.push(RECORD_END);
    }
    listing
}

fn push_records(listing: &mut String, path: &str, members: &[Member]) {
    for member in members {
        match &member.content {
            Content::Module(members) => {
                push_records(listing, &format!("{path}{}::", member.label.name), members)
            }
            Content::Test(test) => {
                listing.push_str(path);
                push_field(listing, &member.label.name);
                push_quote(listing, &test.call);
                for row in &test.rows {
                    push_quote(listing, row);
                }
                listing.push(RECORD_END);
            }
        }
    }
}

fn push_quote(listing: &mut String, quote: &Quote) {
    let unknown = Excerpt::default();
    let Excerpt { file, line, column, text } = quote.excerpt.as_deref().unwrap_or(&unknown);
    push_field(listing, file);
    let _ = write!(listing, "{line}{FIELD_END}{column}{FIELD_END}");
    match text.as_str() {
        "" => push_field(
            listing,
            &spell(quote.code).chars().take(LONGEST_SPELLING).collect::<String>(),
        ),
        text => push_field(listing, text),
    }
}

fn push_field(listing: &mut String, field: &str) {
    let bytes = field.as_bytes();
    if bytes.contains(&(SECTION_END as u8))
        || bytes.contains(&(RECORD_END as u8))
        || bytes.contains(&(FIELD_END as u8))
    {
        listing.push_str(&field.replace([SECTION_END, RECORD_END, FIELD_END], "\u{fffd}"));
    } else {
        listing.push_str(field);
    }
    listing.push(FIELD_END);
}
