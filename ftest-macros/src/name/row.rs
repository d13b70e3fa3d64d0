//! Names the rows of a split loop, and gives each a copy of the loop's tests.

use super::identifier::push_words;
use super::member::{Content, Label, Member, Quote, Test};
use super::{Namer, words};
use crate::source::{Excerpt, Note};
use crate::syntax::statement::Statement;
use crate::token::Token;
use crate::tree::{Rows, Table};
use std::rc::Rc;

impl<'t> Namer<'_> {
    pub(super) fn rows(&self, rows: &'t Rows<'t>, loop_note: &Note) -> Vec<Row<'t>> {
        let variable = rows.variable.map_or(&[][..], std::slice::from_ref);
        let mut prefix = String::new();
        words::push_code(&mut prefix, variable);
        match &rows.table {
            Table::List { brackets, rows } => {
                let row = |(row, note): (&'t Statement<'t>, Note)| {
                    let title = self
                        .doc_title(row)
                        .or_else(|| self.title_after(&note))
                        .or_else(|| self.title_above(&note));
                    let mut name = prefix.clone();
                    words::push_code(&mut name, row.code);
                    Row {
                        label: title.map_or_else(
                            || Label::words(&name, [variable, row.code]),
                            |title| Label::chosen(&title),
                        ),
                        extent: (row.start(), row.end()),
                        quote: Quote { code: row.code, excerpt: note.excerpt },
                    }
                };
                rows.iter().zip(self.source.notes(brackets, rows)).map(row).collect()
            }
            Table::Range { at, first, count } => {
                let row = |value: i128| {
                    let mut name = prefix.clone();
                    push_words(&mut name, &value.to_string());
                    let text = rows.variable.map_or(value.to_string(), |variable| {
                        format!("{} = {value}", variable.text())
                    });
                    let excerpt = loop_note
                        .excerpt
                        .as_deref()
                        .map(|excerpt| Rc::new(Excerpt { text, ..excerpt.clone() }));
                    Row {
                        label: Label::words(&name, [&[], &[]]),
                        extent: (at, at),
                        quote: Quote { code: &[], excerpt },
                    }
                };
                (*first..=i128::MAX).take(*count).map(row).collect()
            }
        }
    }
}

pub(super) struct Row<'t> {
    label: Label<'t>,
    extent: (&'t Token, &'t Token),
    quote: Quote<'t>,
}

impl<'t> Row<'t> {
    /// The row's copy of the loop's body: a test if that has one, else a module.
    pub(super) fn instantiate(self, body: &[Member<'t>]) -> Member<'t> {
        let mut members = body.to_vec();
        let mut tests = Vec::new();
        collect_tests(&mut members, &mut tests);
        tests.iter_mut().for_each(|test| test.rows.insert(0, self.quote.clone()));
        let content = match &tests[..] {
            [only] => Content::Test(Test::clone(only)),
            _ => Content::Module(members),
        };
        Member { label: self.label, extent: self.extent, content }
    }
}

fn collect_tests<'m, 't>(members: &'m mut [Member<'t>], tests: &mut Vec<&'m mut Test<'t>>) {
    for member in members {
        match &mut member.content {
            Content::Test(test) => tests.push(test),
            Content::Module(members) => collect_tests(members, tests),
        }
    }
}
