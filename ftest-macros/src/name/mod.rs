//! Names the cases, and sorts them into modules: from a [`Tree`] and its comments to [`Member`]s.

mod comment;
mod identifier;
mod member;
mod row;
mod settle;
mod unique;
mod words;

pub use member::{Content, Member, Quote};

use crate::options::{Names, Options};
use crate::source::{Line, Note, Source};
use crate::syntax::attribute::{self, Class};
use crate::syntax::function::Function;
use crate::syntax::statement::Statement;
use crate::tree::{Block, Case, Form, Role, Scope, Step, Tree};
use member::{Label, Origin, Test};
use settle::{crates_in_use, settle};

pub fn name<'t>(
    function: &Function,
    options: &Options,
    tree: &'t Tree<'t>,
    source: &Source,
) -> Vec<Member<'t>> {
    let mut namer = Namer { source, tree, names: options.names, last_line: 0 };
    let mut members = namer.block(&tree.body);
    settle(&mut members, namer.last_line.to_string().len(), &crates_in_use(function, options));
    members
}

struct Namer<'n> {
    source: &'n Source<'n>,
    tree: &'n Tree<'n>,
    names: Names,
    last_line: usize,
}

/// A comment on a line of its own, and what has come below it so far.
struct Run<'t> {
    title: String,
    /// The first of the steps below it that hold cases.
    first: Option<&'t Step<'t>>,
    members: Vec<Member<'t>>,
}

impl<'t> Namer<'_> {
    fn block(&mut self, block: &'t Block<'t>) -> Vec<Member<'t>> {
        let statements: Vec<_> = block.steps.iter().map(|step| step.statement).collect();
        let mut members = Vec::new();
        let mut run: Option<Run> = None;
        for (step, note) in block.steps.iter().zip(self.source.notes(block.braces, &statements)) {
            let title = self.title_above(&note);
            let doc =
                self.doc_title(&step.statement).filter(|_| !matches!(step.role, Role::Shared(_)));
            let interrupts = doc.is_some() || self.tree.defines_helper(step);
            if title.is_some() || interrupts || note.above.contains(&Line::Blank) {
                members.extend(run.take().map(Run::close).unwrap_or_default());
                run = title.filter(|_| !interrupts).map(|title| Run {
                    title,
                    first: None,
                    members: Vec::new(),
                });
            }
            let destination = match &mut run {
                Some(run) if step.tests() > 0 => {
                    run.first.get_or_insert(step);
                    &mut run.members
                }
                _ => &mut members,
            };
            match &step.role {
                Role::Shared(_) => {}
                Role::Case(case) => destination.push(self.case(step, case, doc, note)),
                Role::Scope(scope) => destination.extend(self.scope(step, scope, doc, &note)),
            }
        }
        members.extend(run.map(Run::close).unwrap_or_default());
        members
    }

    fn case(
        &mut self,
        step: &'t Step<'t>,
        case: &'t Case<'t>,
        doc: Option<String>,
        note: Note,
    ) -> Member<'t> {
        let statement = &step.statement;
        let given = match &case.form {
            Form::Run(Some(name)) => {
                Some(identifier::words(name)).filter(|words| !words.is_empty())
            }
            _ => None,
        };
        let mut label = match given.or(doc).or_else(|| self.title_after(&note)) {
            Some(title) => Label::chosen(&title),
            None => {
                let mut name = String::new();
                words::push_code(
                    &mut name,
                    match case.form {
                        Form::Whole(head) if head.len() > 1 => head,
                        _ => statement.code,
                    },
                );
                Label::words(&name, [&[], statement.code])
            }
        };
        if let Some(excerpt) = note.excerpt.as_ref().filter(|_| self.names == Names::LineNumber) {
            self.last_line = self.last_line.max(excerpt.line);
            if label.origin == Origin::Words {
                label = Label { origin: Origin::Line(excerpt.line), ..Label::chosen("") };
            }
        }
        let test = Test {
            case,
            call: Quote { code: statement.code, excerpt: note.excerpt },
            rows: Vec::new(),
        };
        Member { label, extent: (statement.start(), statement.end()), content: Content::Test(test) }
    }

    fn scope(
        &mut self,
        step: &'t Step<'t>,
        scope: &'t Scope<'t>,
        doc: Option<String>,
        note: &Note,
    ) -> Vec<Member<'t>> {
        let mut members = self.block(&scope.body);
        if let Some(rows) = &scope.rows {
            members =
                self.rows(rows, note).into_iter().map(|row| row.instantiate(&members)).collect();
        }
        // As in `unsafe { f(1) } // name`.
        if let [only] = &mut members[..]
            && only.is_unnamed_test()
            && let Some(title) = self.title_after(note)
        {
            only.label = Label::chosen(&title);
        }
        match doc {
            Some(title) => Run { title, first: Some(step), members }.close(),
            None => members,
        }
    }

    fn title_above(&self, note: &Note) -> Option<String> {
        let paragraph = note
            .above
            .rsplit(|line| *line == Line::Blank)
            .next()
            .filter(|lines| !lines.is_empty())?;
        let comments = paragraph.iter().filter_map(|line| {
            if let Line::Comment(text) = line { Some(text.as_str()) } else { None }
        });
        comment::title(&comments.collect::<Vec<_>>(), &self.tree.helpers)
    }

    fn title_after(&self, note: &Note) -> Option<String> {
        note.after.iter().find_map(|comment| comment::title(&[comment], &self.tree.helpers))
    }

    fn doc_title(&self, statement: &Statement) -> Option<String> {
        if statement.attributes.is_empty() {
            return None;
        }
        let attributes = attribute::parse(statement.attributes);
        let docs = attributes
            .iter()
            .filter(|attribute| attribute.class == Class::Doc && !attribute.is_conditional());
        let lines: Vec<_> = docs.filter_map(attribute::Attribute::text).collect();
        comment::title(&[&lines.join("\n")], &self.tree.helpers)
    }
}

impl<'t> Run<'t> {
    /// The comment names the one test below it, or else a module.
    fn close(mut self) -> Vec<Member<'t>> {
        let Some(first) = self.first else { return Vec::new() };
        let label = Label::chosen(&self.title);
        match &mut self.members[..] {
            [only] if only.is_unnamed_test() => only.label = label,
            [_] if matches!(first.role, Role::Case(_)) => {}
            _ => {
                let start = first.statement.start();
                return vec![Member {
                    label,
                    extent: (start, start),
                    content: Content::Module(self.members),
                }];
            }
        }
        self.members
    }
}

#[cfg(test)]
mod tests;
