//! Names the rows of a split loop, and gives each a copy of the loop's tests.

use super::commented_code::Subject;
use super::identifier::words;
use super::member::{Basis, Content, Label, Member, Test, TestRow};
use super::{Namer, Wording, input, short, title, trim};
use crate::source::Note;
use crate::syntax::{Attribute, Part, lone_binding, overlay};
use crate::tokens::{stream, trees, word};
use crate::tree::{Scope, Table};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use syn::Pat;

/// The row of a loop over files that stands for those added since the build.
const ADDED_FILES: &str = "files_added_since_the_build";

struct Row<'t> {
    label: Label,
    extent: (Span, Span),
    in_report: TestRow,
    attributes: &'t [Attribute],
}

impl Namer<'_> {
    /// `body` has the members of one pass through the loop.
    pub fn rows(&self, scope: &Scope, table: &Table, body: &[Member]) -> Vec<Member> {
        let Some(each) = scope.statement.written.for_loop() else { return Vec::new() };
        // A row that is not written out is shown at its loop.
        let unwritten = |at: Span, name: &str, text: &str| {
            Row {
                label: Label::new(&words(name), Basis::Words),
                extent: (at, at),
                in_report: TestRow { id: scope.statement.id, text: Some(text.into()) },
                attributes: &[],
            }
            .instantiate(body)
        };
        let mut members = Vec::new();
        match table {
            Table::List { rows, first_id, .. } => {
                for (id, written) in (*first_id..).zip(&rows.parts) {
                    let row = Row {
                        label: self.row_label(scope, &each.pat, written, &self.notes[id]),
                        extent: (written.start(), written.end()),
                        in_report: TestRow { id, text: None },
                        attributes: &written.attributes,
                    };
                    members.push(row.instantiate(body));
                }
            }
            Table::Range { at, first, count } => {
                for value in (*first..=i128::MAX).take(*count) {
                    members.push(match lone_binding(&each.pat) {
                        Some(name) => unwritten(
                            *at,
                            &format!("{} {value}", word(name)),
                            &format!("{name} = {value}"),
                        ),
                        None => unwritten(*at, &value.to_string(), &value.to_string()),
                    });
                }
            }
            Table::Files { at, paths, .. } => {
                members = folder(paths, 0, *at, &unwritten);
                members.push(unwritten(*at, ADDED_FILES, "a file that was added since the build"));
            }
        }
        members
    }

    fn row_label(&self, scope: &Scope, pattern: &Pat, row: &Part, note: &Note) -> Label {
        let comment = self
            .doc_title(row)
            .or_else(|| self.title_after(note, Subject::Row))
            .or_else(|| self.title_above(note, Subject::Row));
        let is_full = matches!(self.wording, Wording::Full);
        let title = if is_full {
            comment
        } else {
            comment.or_else(|| title::row_title(scope, pattern, row))
        };
        // A short name keeps its variable only where a bare number would say little.
        let variable = lone_binding(pattern).filter(|_| is_full || short::is_number(row));
        match (title, &self.wording) {
            (Some(title), _) => Label::chosen(&title),
            (_, Wording::Full) => after_variable(variable, row.code()),
            (_, Wording::Short(_)) => {
                after_variable(variable, &trim::fitted(trim::values(row.code())))
            }
            (_, Wording::Input(_)) => input::label(
                &after_variable(variable, &trim::values(&input::of_row(pattern, row))).code,
            ),
        }
    }
}

/// `paths` are sorted, and their first `skipped` bytes name the folder that they are all in.
fn folder(
    paths: &[String],
    skipped: usize,
    at: Span,
    file: &dyn Fn(Span, &str, &str) -> Member,
) -> Vec<Member> {
    let subfolder = |path: &str| Some(path[skipped..].split_once('/')?.0.to_owned());
    let member = |paths: &[String]| match subfolder(&paths[0]) {
        None => file(at, &paths[0][skipped..], &paths[0]),
        Some(name) => {
            let members = folder(paths, skipped + name.len() + 1, at, file);
            Member::module(Label::chosen(&words(&name)), at, members)
        }
    };
    paths
        .chunk_by(|a, b| subfolder(a).is_some() && subfolder(a) == subfolder(b))
        .map(member)
        .collect()
}

/// The row is in a group, so that a `-` at its start is a sign and not a subtraction.
fn after_variable(variable: Option<&Ident>, row: &[TokenTree]) -> Label {
    let row = Group::new(Delimiter::None, stream(row));
    Label::of_code(trees(quote::quote!(#variable #row)))
}

impl Row<'_> {
    /// The row's copy of the loop's body: a test if that has one, else a module.
    fn instantiate(self, body: &[Member]) -> Member {
        let mut members = body.to_vec();
        let mut tests = Vec::new();
        collect_tests(&mut members, &mut tests);
        for test in &mut tests {
            test.rows.insert(0, self.in_report.clone());
            test.attributes = overlay(&test.attributes, self.attributes);
        }
        let content = match &tests[..] {
            [only] => Content::Test(Test::clone(only)),
            _ => Content::Module(members),
        };
        Member { label: self.label, extent: self.extent, content }
    }
}

fn collect_tests<'m>(members: &'m mut [Member], tests: &mut Vec<&'m mut Test>) {
    for member in members {
        match &mut member.content {
            Content::Test(test) => tests.push(test),
            Content::Module(members) => collect_tests(members, tests),
        }
    }
}
