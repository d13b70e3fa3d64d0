//! The rows of a `for` loop, where they can be counted while compiling.

use super::Finder;
use crate::syntax::{Call, List, Part, literal, lone_name, peel};
use crate::tokens::{contents, ends_with, is, position, word};
use crate::tree::{Id, Table};
use crate::{source, syntax};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use syn::{Expr, RangeLimits};

const LONGEST_RANGE: usize = 64;

impl Finder<'_> {
    /// Remembers a `let` or a `const` whose value is a list.
    pub fn note_table(&mut self, statement_id: Id, statement: &Part, name: &Ident, value: &Expr) {
        let Some(id) = self.variables.look_up(&word(name)) else { return };
        if is_list(value) && !statement.has_cfg() && !self.variables[id].is_mut {
            let code = statement.code();
            let list = brackets(&code[code.len().saturating_sub(2)..]);
            self.lists.extend(list.map(|list| (id, (list, statement_id))));
        }
    }

    /// The table that the loop with this id goes through.
    pub fn table(&mut self, statement_id: Id, statement: &Part, iterated: &Expr) -> Option<Table> {
        let head = statement.head();
        let tokens = &head[position(head, "in")? + 1..];
        let rows = match peel(iterated) {
            Expr::Range(range) => return self::range(range, tokens.first()?.span()),
            Expr::Call(_) => return self.files(iterated, tokens.first()?.span()),
            rows => syntax::iterated(rows),
        };
        let name = match rows {
            Expr::Reference(lent) if lent.mutability.is_none() => lone_name(&lent.expr),
            _ => lone_name(rows),
        };
        let (brackets, written_in) = match name {
            Some(name) => {
                let variable = self.variables.look_up(&word(name))?;
                self.lists.iter().rfind(|(id, _)| *id == variable)?.1.clone()
            }
            None => (brackets(tokens).filter(|_| is_list(rows))?, statement_id),
        };
        let rows = List::elements(&brackets);
        let is_countable = |row: &Part| !row.has_cfg() && position(row.code(), ';').is_none();
        if rows.parts.is_empty() || !rows.parts.iter().all(is_countable) {
            return None;
        }
        Some(Table::List { first_id: self.take_ids(&rows), rows, written_in })
    }

    fn files(&mut self, iterated: &Expr, at: Span) -> Option<Table> {
        let call = Call::of(iterated).filter(|call| call.is_bare)?;
        let mut patterns = vec![call.argument(0)?];
        if self.options.is_own(&call.callee, "files_except") {
            let Expr::Reference(lent) = peel(call.argument(1)?) else { return None };
            let Expr::Array(exceptions) = peel(&lent.expr) else { return None };
            patterns.extend(&exceptions.elems);
        } else if !self.options.is_own(&call.callee, "files") {
            return None;
        }
        // Only rustc knows whether a `#[cfg]` removes an exception.
        let text = |pattern| match peel(pattern) {
            Expr::Lit(text) if text.attrs.is_empty() => literal::text_of(pattern),
            _ => None,
        };
        let patterns = patterns.into_iter().map(text);
        source::file_table(at, patterns.collect::<Option<_>>()?).unwrap_or_else(|error| {
            self.error.get_or_insert(error);
            None
        })
    }
}

fn is_list(value: &Expr) -> bool {
    match peel(value) {
        Expr::Reference(lent) => lent.mutability.is_none() && is_list(&lent.expr),
        Expr::Macro(call) => call.mac.path.is_ident("vec"),
        value => matches!(value, Expr::Array(_)),
    }
}

/// The brackets of the list that the tokens spell.
fn brackets(tokens: &[TokenTree]) -> Option<Group> {
    tokens.iter().enumerate().find_map(|(at, token)| match token {
        TokenTree::Group(list)
            if is(token, Delimiter::Bracket) || ends_with(&tokens[..at], '!') =>
        {
            Some(list.clone())
        }
        TokenTree::Group(group) => brackets(&contents(group)),
        _ => None,
    })
}

fn range(range: &syn::ExprRange, at: Span) -> Option<Table> {
    let first = literal::integer(range.start.as_ref()?)?;
    let length = literal::integer(range.end.as_ref()?)?.checked_sub(first)?;
    let count = usize::try_from(length)
        .ok()?
        .saturating_add(usize::from(matches!(range.limits, RangeLimits::Closed(_))));
    (1..=LONGEST_RANGE).contains(&count).then_some(Table::Range { at, first, count })
}
