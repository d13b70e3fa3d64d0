//! Names the rows of a split loop, and gives each a copy of the loop's tests.

use super::identifier::{push_words, words};
use super::member::{Content, Label, Member, Quote, Test};
use super::{Namer, short, title, trim};
use crate::source::{Excerpt, Note};
use crate::syntax::{Attribute, Statement, lone_binding, overlay};
use crate::tokens::{stream, word};
use crate::tree::{Step, Table};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use std::rc::Rc;

/// The row of a loop over files that stands for those added since the build.
const ADDED_FILES: &str = "files_added_since_the_build";

struct Row<'t> {
    label: Label<'t>,
    extent: (Span, Span),
    quote: Quote<'t>,
    attributes: &'t [Attribute],
}

impl<'t> Namer<'_, 't> {
    /// `body` has the members of one pass through the loop.
    pub fn rows(
        &mut self,
        step: &Step,
        table: &'t Table,
        loop_note: &Note,
        body: &[Member<'t>],
    ) -> Vec<Member<'t>> {
        let Some(each) = step.statement.for_loop() else { return Vec::new() };
        let variable = lone_binding(&each.pat);
        // A row that is not written out is shown at its loop.
        let unwritten = |at: Span, name: &str, text: String| {
            let excerpt = loop_note
                .excerpt
                .as_deref()
                .map(|excerpt| Rc::new(Excerpt { text, ..excerpt.clone() }));
            Row {
                label: Label::words(name),
                extent: (at, at),
                quote: Quote { code: &[], excerpt },
                attributes: &[],
            }
            .instantiate(body)
        };
        match table {
            Table::List(rows, _) => {
                let notes = self.notes(rows);
                let row = |(row, note): (&'t Statement, Note)| {
                    let title = self
                        .doc_title(row)
                        .or_else(|| self.title_after(&note))
                        .or_else(|| self.title_above(&note));
                    let label = match title {
                        Some(title) => Label::chosen(&title),
                        None if self.short.is_none() => {
                            Label::of_tokens(after_variable(variable, row.code()))
                        }
                        None => match title::row_title(step, &each.pat, row) {
                            Some(title) => Label::chosen(&title),
                            None => Label::of_tokens(after_variable(
                                variable.filter(|_| short::is_number(row)),
                                &trim::values(row.code()),
                            )),
                        },
                    };
                    let quote = Quote { code: row.code(), excerpt: note.excerpt };
                    Row {
                        label,
                        extent: (row.start(), row.end()),
                        quote,
                        attributes: &row.attributes,
                    }
                    .instantiate(body)
                };
                rows.parts.iter().zip(notes).map(row).collect()
            }
            Table::Range { at, first, count } => {
                let row = |value: i128| {
                    let mut name =
                        variable.map(|variable| words(&word(variable))).unwrap_or_default();
                    push_words(&mut name, &value.to_string());
                    unwritten(
                        *at,
                        &name,
                        variable
                            .map_or(value.to_string(), |variable| format!("{variable} = {value}")),
                    )
                };
                (*first..=i128::MAX).take(*count).map(row).collect()
            }
            Table::Files { at, paths, .. } => {
                let paths: Vec<_> =
                    paths.iter().map(|path| (path.as_str(), path.as_str())).collect();
                let mut members =
                    folder(&paths, *at, &|name, path| unwritten(*at, &words(name), path.into()));
                members.push(unwritten(
                    *at,
                    ADDED_FILES,
                    "a file that was added since the build".into(),
                ));
                members
            }
        }
    }
}

/// `paths` are sorted. Each is what is left of a path, and the whole of it.
fn folder<'t>(
    paths: &[(&str, &str)],
    at: Span,
    file: &dyn Fn(&str, &str) -> Member<'t>,
) -> Vec<Member<'t>> {
    let first_folder = |rest: &str| rest.split_once('/').map(|(folder, _)| folder.to_owned());
    let neighbours = paths
        .chunk_by(|(a, _), (b, _)| first_folder(a).is_some() && first_folder(a) == first_folder(b));
    let member = |paths: &[(&str, &str)]| match first_folder(paths[0].0) {
        None => file(paths[0].0, paths[0].1),
        Some(name) => {
            let below: Vec<_> =
                paths.iter().map(|(rest, whole)| (&rest[name.len() + 1..], *whole)).collect();
            Member {
                label: Label::chosen(&words(&name)),
                extent: (at, at),
                content: Content::Module(folder(&below, at, file)),
            }
        }
    };
    neighbours.map(member).collect()
}

/// The row is in a group, so that a `-` at its start is a sign and not a subtraction.
fn after_variable(variable: Option<&Ident>, row: &[TokenTree]) -> Vec<TokenTree> {
    variable
        .cloned()
        .map(TokenTree::from)
        .into_iter()
        .chain([Group::new(Delimiter::None, stream(row)).into()])
        .collect()
}

impl<'t> Row<'t> {
    /// The row's copy of the loop's body: a test if that has one, else a module.
    fn instantiate(self, body: &[Member<'t>]) -> Member<'t> {
        let mut members = body.to_vec();
        let mut tests = Vec::new();
        collect_tests(&mut members, &mut tests);
        for test in &mut tests {
            test.rows.insert(0, self.quote.clone());
            test.attributes = overlay(&test.attributes, self.attributes);
        }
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
