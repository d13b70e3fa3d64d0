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
    let mut table = format!("{}{SECTION_END}", word(function));
    push_records(&mut table, "", &names.members);
    table.push(SECTION_END);
    for (id, quote) in &names.inner {
        push_field(&mut table, &id.to_string());
        push_quote(&mut table, quote);
        table.push(RECORD_END);
    }
    table
}

fn push_records(table: &mut String, path: &str, members: &[Member]) {
    for member in members {
        match &member.content {
            Content::Module(members) => {
                push_records(table, &format!("{path}{}::", member.name()), members)
            }
            Content::Test(test) => {
                table.push_str(path);
                push_field(table, member.name());
                push_quote(table, &test.call);
                for row in &test.rows {
                    push_quote(table, row);
                }
                table.push(RECORD_END);
            }
        }
    }
}

fn push_quote(table: &mut String, quote: &Quote) {
    let unknown = Excerpt::default();
    let Excerpt { file, line, column, text } = quote.excerpt.as_deref().unwrap_or(&unknown);
    push_field(table, file);
    let _ = write!(table, "{line}{FIELD_END}{column}{FIELD_END}");
    match text.as_str() {
        "" => {
            push_field(table, &spell(quote.code).chars().take(LONGEST_SPELLING).collect::<String>())
        }
        text => push_field(table, text),
    }
}

fn push_field(table: &mut String, field: &str) {
    let bytes = field.as_bytes();
    if bytes.contains(&(SECTION_END as u8))
        || bytes.contains(&(RECORD_END as u8))
        || bytes.contains(&(FIELD_END as u8))
    {
        table.push_str(&field.replace([SECTION_END, RECORD_END, FIELD_END], "\u{fffd}"));
    } else {
        table.push_str(field);
    }
    table.push(FIELD_END);
}
