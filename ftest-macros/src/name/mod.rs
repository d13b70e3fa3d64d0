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
use crate::tree::{Block, Role, Scope, Step, Style, Tree};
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
            let note = self.notes.at_start(step);
            let mut doc = self.doc_title(step.written);
            // A doc comment on a table's `let` names the loop below it.
            let on_table =
                doc.take_if(|_| step.is_shared()).filter(|_| matches!(step.role, Role::Table));
            let title = on_table.or_else(|| self.title_above(note, Subject::Statement));
            let interrupts = doc.is_some() || self.tree.defines_helper(step);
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
            match &step.role {
                Role::Scope(scope) => destination.extend(self.scope(step, scope, doc, note)),
                _ if step.is_shared() => {}
                _ => destination.push(self.case(step, doc)),
            }
        }
        members.extend(section.into_iter().flat_map(Section::close));
        members
    }

    fn case(&mut self, step: &Step, doc: Option<String>) -> Member {
        let (statement, note) = (step.written, self.notes.at_start(step));
        let last = &step.parts()[step.parts().len() - 1];
        let given = match &step.role {
            Role::Run(Some(name)) => {
                Some(identifier::words(name)).filter(|words| !words.is_empty())
            }
            _ => None,
        };
        let title =
            given.or(doc).or_else(|| self.title_after(&self.notes[last.id], Subject::Statement));
        let mut label = title.map_or_else(|| self.uncommented(step), |title| Label::chosen(&title));
        if self.tree.options.names == Naming::LineNumber {
            let line = note.excerpt.as_ref().map(|excerpt| excerpt.line);
            self.last_line = self.last_line.max(line.unwrap_or(0));
            if label.basis == Basis::Words {
                label.basis = line.map_or(Basis::UnknownLine, Basis::Line);
            }
        }
        let test =
            Test { attributes: step.test_attributes.clone(), case: step.id, rows: Vec::new() };
        Member {
            label,
            extent: (statement.start(), last.written.end()),
            content: Content::Test(test),
        }
    }

    /// The label of a case that has no comment after it. One above it may still take its place.
    fn uncommented(&self, step: &Step) -> Label {
        // In a piece, a comment on its first check names it too.
        let check = step
            .parts()
            .iter()
            .find(|part| !part.is_shared())
            .filter(|check| check.id != step.parts()[0].id);
        if let Some(title) =
            check.and_then(|check| self.title_above(&self.notes[check.id], Subject::Statement))
        {
            return Label::new(&title, Basis::Words);
        }
        let (head, code) = (step.written.head(), step.written.code());
        match &self.wording {
            Wording::Input(inputs) => inputs.case(step),
            Wording::Short(short) => Label::of_code(short.case(step)),
            Wording::Full if head.len() > 1 => {
                Label { code: code.into(), ..Label::of_code(head.into()) }
            }
            Wording::Full => Label::of_code(code.into()),
        }
    }

    fn scope(
        &mut self,
        step: &Step,
        scope: &Scope,
        doc: Option<String>,
        note: &Note,
    ) -> Vec<Member> {
        let mut members = self.block(step.body());
        if let Some(table) = &scope.rows {
            members = self.rows(step, table, &members);
        }
        // A comment after a block names its only test, as in `unsafe { f(1) } // name`.
        if let [only] = &mut members[..]
            && only.is_unnamed_test()
            && let Some(title) = self.title_after(note, Subject::Statement)
        {
            only.label = Label::chosen(&title);
        }
        match doc {
            Some(title) => Section { title, first: Some(step), members }.close(),
            None => members,
        }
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

impl Section<'_> {
    /// The comment names the one test below it, or else a module.
    fn close(mut self) -> Vec<Member> {
        let Some(first) = self.first else { return Vec::new() };
        let label = Label::chosen(&self.title);
        match &mut self.members[..] {
            [only] if only.is_unnamed_test() => only.label = label,
            [_] if first.is_case() => {}
            _ => {
                return vec![Member::module(label, first.written.start(), self.members)];
            }
        }
        self.members
    }
}

#[cfg(test)]
mod tests;
