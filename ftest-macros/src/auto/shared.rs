//! The rule that cases share nothing but items and literal values.

use super::Verdict;
use crate::guess;
use crate::syntax::{closure, peel};
use crate::tokens::{contents, find_word, is};
use crate::tree::{Scope, SharedKind, Statement, Step, Table, Tree};
use crate::variables::Effect;
use proc_macro2::TokenTree;
use syn::{Expr, Item};

/// Each test makes its own shared values, which is the same only if they cannot change.
pub fn shared_code_holds_no_state(tree: &Tree) -> Verdict {
    for scope in tree.body.scopes() {
        if scope.split.head.does(Effect::Computes) {
            stay_whole!("code makes the rows of a `for` loop, and would run for each row")
        }
        if scope.body.tests() > 1 {
            names_no_const(&scope.statement)?;
        }
        if let Some(Table::List { rows, .. }) = scope.rows()
            && !borrows_rows(scope, tree)
        {
            names_no_type(&contents(&rows.group), tree)?;
        }
    }
    for step in tree.body.leaves() {
        let (statement, subject) = (step.first(), || step.first().written.subject());
        if step.is(SharedKind::Input)
            && let Some(value) = statement.written.value()
        {
            let mut variables = statement.footprint.binds.iter();
            if let Some(&id) = variables.find(|&&id| !tree.variables.is_constant(id)) {
                let name = &tree.variables[id].name;
                stay_whole!("its cases would share `{name}`, which may hold state");
            }
            if closure(value).is_none() {
                names_no_const(statement)?;
                names_no_type(statement.written.value_tokens(), tree)?;
            }
        } else if step.runs_for_all() {
            stay_whole!("`{}` is set-up or tear-down that would run for every case", subject())
        } else if step.is(SharedKind::Table) && statement.footprint.does(Effect::Computes) {
            stay_whole!("code makes the rows of `{}`, and would run for each row", subject())
        }
    }
    Ok(())
}

/// A `const` such as `Counter::ZERO` may hold a cell.
fn names_no_const(statement: &Statement) -> Verdict {
    if let Some(name) = find_word(statement.written.head(), &guess::is_upper_case) {
        stay_whole!("its cases would share `{name}`, which may hold state");
    }
    Ok(())
}

/// A test would drop the value although it has skipped the case that was to use it up.
fn names_no_type(value: &[TokenTree], tree: &Tree) -> Verdict {
    let may_have_drop = |name: &str| {
        name.starts_with(char::is_uppercase)
            && !guess::names_static(name)
            && !guess::is_std_variant(name)
            && !is_plain_local_struct(name, tree)
    };
    if let Some(name) = find_word(value, &may_have_drop) {
        stay_whole!("its cases would share a `{name}`, which may have a `Drop`");
    }
    Ok(())
}

/// Rows often have a `struct` that the function declares for them, with no `impl`.
fn is_plain_local_struct(name: &str, tree: &Tree) -> bool {
    let items = || tree.body.steps.iter().filter_map(|step| step.first().written.item());
    items().any(|item| matches!(item, Item::Struct(local) if local.ident == name))
        && !items().any(|item| matches!(item, Item::Impl(_)))
}

/// A loop cannot use up a row that it only borrows.
fn borrows_rows(each: &Scope, tree: &Tree) -> bool {
    let is_slice = |table: &Step| {
        Some(table.id()) == each.split.table_id()
            && matches!(table.first().written.code(), [.., sign, _] if is(sign, '&'))
    };
    match each.statement.written.for_loop().map(|each| peel(&each.expr)) {
        Some(Expr::Reference(_)) => true,
        Some(Expr::MethodCall(call)) if call.method == "iter" => true,
        _ => tree.body.leaves().into_iter().any(is_slice),
    }
}
