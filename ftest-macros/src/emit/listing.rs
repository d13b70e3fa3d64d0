//! The string from which a test learns its name and what to report. `ftest::Case` reads it.

use crate::name::{Content, Member, Names};
use crate::source::Excerpt;
use crate::tokens::word;
use proc_macro2::Ident;
use std::fmt::Write;

// `ftest` has these too: a macro crate can export nothing else, and cannot depend on its user.
const SECTION_END: char = '\u{1d}';
const RECORD_END: char = '\u{1e}';
const FIELD_END: char = '\u{1f}';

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

fn push_quote(listing: &mut String, Excerpt { file, line, column, text }: &Excerpt) {
    push_field(listing, file);
    let _ = write!(listing, "{line}{FIELD_END}{column}{FIELD_END}");
    push_field(listing, text);
}

fn push_field(listing: &mut String, field: &str) {
    const ENDS: [char; 3] = [SECTION_END, RECORD_END, FIELD_END];
    // To look first is far quicker than to replace.
    if ENDS.iter().any(|&end| field.as_bytes().contains(&(end as u8))) {
        listing.push_str(&field.replace(ENDS, "\u{fffd}"));
    } else {
        listing.push_str(field);
    }
    listing.push(FIELD_END);
}
