//! Names the cases, and sorts them into modules: from a [`Tree`] and its comments to [`Member`]s.

mod clash;
mod comment;
mod commented_code;
mod finish;
mod identifier;
mod input;
mod keyword;
mod member;
mod row;
mod short;
mod signs;
mod title;
mod trim;
mod unique;
mod words;

pub use member::{Content, Member, Names, Test, TestRow};

use crate::options::Naming;
use crate::source::{Line, Note, Notes};
use crate::syntax::{Attribute, Class, Part};
use crate::tree::{Block, Case, CaseKind, Scope, SharedKind, Step, Style, Tree};
use commented_code::Subject;
use finish::{crates_in_use, give_final_names};
use input::Inputs;
use member::{Basis, Label};
use short::Short;

pub fn name(tree: &Tree, notes: &Notes) -> Names {
    let wording = match (tree.options.names, tree.style) {
        (Naming::Input, _) => Wording::Input(Inputs::new(tree)),
        (Naming::Short, _) | (_, Style::NoHelper) => Wording::Short(Short::new(tree)),
        _ => Wording::Full,
    };
    let mut namer = Namer { notes, tree, wording, last_line: 0 };
    let mut members = namer.block(&tree.body);
    give_final_names(&mut members, namer.last_line.to_string().len(), &crates_in_use(tree));
    Names { members }
}

struct Namer<'n> {
    notes: &'n Notes,
    tree: &'n Tree<'n>,
    wording: Wording<'n>,
    last_line: usize,
}

/// Which of its code names a case or a row that has no comment.
enum Wording<'w> {
    Full,
    Short(Short),
    Input(Inputs<'w>),
}

/// A comment on a line of its own, and what has come below it so far.
struct Section<'t> {
    title: String,
    /// The first of the steps below it that hold cases.
    first: Option<&'t Step<'t>>,
    members: Vec<Member>,
}

impl Namer<'_> {
    fn block(&mut self, block: &Block) -> Vec<Member> {
        let mut members = Vec::new();
        let mut section: Option<Section> = None;
        for step in &block.steps {
            let note = &self.notes[step.first().id];
            let mut doc = self.doc_title(step.first().written);
            // A doc comment on a table's `let` names the loop below it.
            let on_table = doc.take_if(|_| step.is_shared()).filter(|_| step.is(SharedKind::Table));
            let title = on_table.or_else(|| self.title_above(note, Subject::Statement));
            let interrupts =
                doc.is_some() || (step.is_shared() && self.tree.defines_helper(step.first()));
            if title.is_some() || interrupts || note.above.contains(&Line::Blank) {
                members.extend(section.take().into_iter().flat_map(Section::close));
                section = title.filter(|_| !interrupts).map(|title| Section {
                    title,
                    first: None,
                    members: Vec::new(),
                });
            }
            let destination = match &mut section {
                Some(section) if !step.is_shared() => {
                    section.first.get_or_insert(step);
                    &mut section.members
                }
                _ => &mut members,
            };
            match step {
                Step::Shared(_) => {}
                Step::Case(case) => destination.push(self.case(case, doc, note)),
                Step::Scope(scope) => {
                    let members = self.scope(scope, note);
                    destination.extend(match doc {
                        Some(title) => Section { title, first: Some(step), members }.close(),
                        None => members,
                    })
                }
            }
        }
        members.extend(section.into_iter().flat_map(Section::close));
        members
    }

    fn case(&mut self, case: &Case, doc: Option<String>, note: &Note) -> Member {
        let given = case
            .kind()
            .and_then(given_name)
            .map(identifier::words)
            .filter(|words| !words.is_empty());
        let title = given
            .or(doc)
            .or_else(|| self.title_after(&self.notes[case.last().id], Subject::Statement));
        let mut label = title.map_or_else(|| self.uncommented(case), |title| Label::chosen(&title));
        if self.tree.options.names == Naming::LineNumber {
            let line = note.excerpt.as_ref().map(|excerpt| excerpt.line);
            self.last_line = self.last_line.max(line.unwrap_or(0));
            if label.basis == Basis::Words {
                label.basis = line.map_or(Basis::UnknownLine, Basis::Line);
            }
        }
        let test =
            Test { attributes: case.test_attributes.clone(), case: case.id, rows: Vec::new() };
        Member {
            label,
            extent: (case.first().written.start(), case.last().written.end()),
            content: Content::Test(test),
        }
    }

    /// The label of a case that has no comment after it. One above it may still take its place.
    fn uncommented(&self, case: &Case) -> Label {
        // Below the case's first statement, a comment on its first check names it too.
        let check = case.statements.iter().find(|check| !check.is_shared());
        if let Some(check) = check.filter(|check| check.id != case.first().id)
            && let Some(title) = self.title_above(&self.notes[check.id], Subject::Statement)
        {
            return Label::new(&title, Basis::Words);
        }
        let (head, code) = (case.first().written.head(), case.first().written.code());
        match &self.wording {
            Wording::Input(inputs) => inputs.case(case),
            Wording::Short(short) => Label::of_code(short.case(case)),
            Wording::Full if head.len() > 1 => {
                Label { code: code.into(), ..Label::of_code(head.into()) }
            }
            Wording::Full => Label::of_code(code.into()),
        }
    }

    fn scope(&mut self, scope: &Scope, note: &Note) -> Vec<Member> {
        let mut members = self.block(&scope.body);
        if let Some(table) = scope.rows() {
            members = self.rows(scope, table, &members);
        }
        // A comment after a block names its only test, as in `unsafe { f(1) } // name`.
        if let [only] = &mut members[..]
            && only.is_unnamed_test()
            && let Some(title) = self.title_after(note, Subject::Statement)
        {
            only.label = Label::chosen(&title);
        }
        members
    }

    fn title_above(&self, note: &Note, subject: Subject) -> Option<String> {
        let mut paragraph = Vec::new();
        for line in &note.above {
            match line {
                Line::Blank => paragraph.clear(),
                Line::Comment(text) => paragraph.push(text.as_str()),
            }
        }
        comment::title(&paragraph, subject, &self.tree.helpers)
    }

    fn title_after(&self, note: &Note, subject: Subject) -> Option<String> {
        note.after
            .iter()
            .find_map(|comment| comment::title(&[comment], subject, &self.tree.helpers))
    }

    fn doc_title(&self, statement: &Part) -> Option<String> {
        if statement.attributes.is_empty() {
            return None;
        }
        let docs = statement
            .attributes
            .iter()
            .filter(|attribute| attribute.class == Class::Doc && attribute.when.is_empty());
        let lines: Vec<_> = docs.filter_map(Attribute::text).collect();
        comment::title(&[&lines.join("\n")], Subject::Statement, &self.tree.helpers)
    }
}

/// The name that a case's own code gives it.
fn given_name<'k>(kind: &'k CaseKind) -> Option<&'k str> {
    match kind {
        CaseKind::Run { name, .. } => name.as_deref(),
        CaseKind::Call { .. } | CaseKind::Check | CaseKind::Unsplit | CaseKind::PartlyShared => {
            None
        }
    }
}

impl Section<'_> {
    /// The comment names the one test below it, or else a module.
    fn close(mut self) -> Vec<Member> {
        let Some(first) = self.first else { return Vec::new() };
        let label = Label::chosen(&self.title);
        match &mut self.members[..] {
            [only] if only.is_unnamed_test() => only.label = label,
            [_] if first.case().is_some() => {}
            _ => {
                return vec![Member::module(label, first.first().written.start(), self.members)];
            }
        }
        self.members
    }
}

#[cfg(test)]
mod tests;
