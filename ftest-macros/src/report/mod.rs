//! Works out what a failure's report can say, and writes it into the listing: the one string that
//! tells a function's tests their names and their source. `ftest/src/listing.rs` has its layout.

mod advice;
mod inputs;

use crate::check::run_call;
use crate::name::{Names, TestRow};
use crate::source::{Excerpt, NEXT_LINE, Notes, shorten, variables_at_build};
use crate::tokens::{any_token, is, word};
use crate::tree::{Body, Id, SharedKind, Split, Statement, Table, Tree};
use advice::Advice;
use std::fmt::Write;
use syn::Expr;

// The `ftest` crate has these too, because a macro crate can export nothing but macros.
const SECTION_END: char = '\u{1d}';
const RECORD_END: char = '\u{1e}';
const FIELD_END: char = '\u{1f}';

pub fn listing(tree: &Tree, notes: &Notes, names: &Names) -> String {
    let usual_file =
        tree.body.steps.first().map_or("", |first| &notes.excerpt(first.first().id).file);
    let mut listing = format!(
        "{}{FIELD_END}{usual_file}{FIELD_END}{}{FIELD_END}{}{FIELD_END}{}",
        word(&tree.function.name),
        run_call(tree),
        tree.function.parameters.len(),
        variables_at_build(&tree.function.body_text)
    );
    listing.push(SECTION_END);
    for (path, test) in names.tests() {
        let _ = write!(listing, "{path}{FIELD_END}{}{FIELD_END}", test.case);
        for TestRow { id, text } in &test.rows {
            let _ = write!(listing, "{id}{FIELD_END}");
            push_text(&mut listing, text.as_deref().unwrap_or_default());
        }
        listing.push(RECORD_END);
    }
    listing.push(SECTION_END);

    let mut records = Records {
        tree,
        notes,
        usual_file,
        inputs: inputs::of_each_statement(tree),
        advice: advice::for_each_step(tree, notes),
        by_id: vec![String::new(); tree.id_count],
    };
    records.add_body(&tree.code);
    // A case of several statements shows them all.
    for case in tree.body.cases().into_iter().filter(|case| case.alone().is_none()) {
        let texts: Vec<_> = case.statements.iter().map(|own| notes.text(own.id)).collect();
        records.add(case.id, case.first().id, &shorten(&texts.join(NEXT_LINE)));
    }
    for record in &records.by_id {
        listing.push_str(record);
        listing.push(RECORD_END);
    }
    listing
}

/// The text of each statement stands once, in the record that has its id, and all else refers to it.
struct Records<'r> {
    tree: &'r Tree<'r>,
    notes: &'r Notes,
    /// A record leaves out this file, since only a macro's arguments can come from another.
    usual_file: &'r str,
    inputs: Vec<Vec<Id>>,
    advice: Vec<Advice>,
    by_id: Vec<String>,
}

impl Records<'_> {
    fn add_body(&mut self, body: &Body) {
        for statement in &body.statements {
            // No report quotes these.
            if statement.is(SharedKind::ItemOrOk)
                || (self.tree.defines_helper(statement) && !statement.can_fail())
            {
                continue;
            }
            let mut ids = vec![statement.id];
            if let Some(Split { rows: Some(Table::List { rows, first_id, .. }), .. }) =
                statement.split()
            {
                ids.extend(*first_id..first_id + rows.parts.len());
            }
            ids.into_iter().for_each(|id| self.add(id, id, self.notes.text(id)));
            if !statement.is_shared() && !may_return_from_condition(statement) {
                statement.tracked_bodies().for_each(|inner| self.add_body(inner));
            }
        }
    }

    fn add(&mut self, id: Id, starts_at: Id, text: &str) {
        let record = &mut self.by_id[id];
        let Excerpt { file, line, column, .. } = self.notes.excerpt(starts_at);
        let file = if file == self.usual_file { "" } else { file };
        let _ = write!(record, "{file}{FIELD_END}{line}{FIELD_END}{column}{FIELD_END}");
        push_text(record, text);
        for input in &self.inputs[id] {
            let _ = write!(record, "{input} ");
        }
        record.push(FIELD_END);
        let _ = match self.advice[id] {
            Advice::None => Ok(()),
            Advice::Check => write!(record, "check"),
            Advice::Independent => write!(record, "independent"),
            Advice::Block { first, last } => write!(record, "block {first} {last}"),
            Advice::Sequel(earlier) => write!(record, "sequel {earlier}"),
        };
        record.push(FIELD_END);
    }
}

/// After the first turn, an error from a `while`'s condition looks like one from the last statement
/// of its body. So the report knows none of those, and shows the entire case.
fn may_return_from_condition(statement: &Statement) -> bool {
    matches!(statement.written.expr(), Some(Expr::While(_)))
        && any_token(statement.written.head(), |_, rest| is(&rest[0], '?'))
}

fn push_text(listing: &mut String, text: &str) {
    const ENDS: [char; 3] = [SECTION_END, RECORD_END, FIELD_END];
    // Text seldom has a separator, and a search for one is far quicker than `replace`.
    if ENDS.iter().any(|&end| text.as_bytes().contains(&(end as u8))) {
        listing.push_str(&text.replace(ENDS, "\u{fffd}"));
    } else {
        listing.push_str(text);
    }
    listing.push(FIELD_END);
}

#[cfg(test)]
mod tests;
