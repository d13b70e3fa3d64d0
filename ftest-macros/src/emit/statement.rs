//! The user's statements, in the forms that the output needs them in.

use super::attribute::for_code;
use crate::syntax::{Attribute, List, Part, Syntax, row_attributes, without_row_attributes};
use crate::tokens::{regroup, starts_with, stream};
use crate::tree::{Case, Statement};
use proc_macro2::{Group, TokenStream};
use quote::quote;

/// The statement as it was written, but for the attributes on its rows.
pub fn copy(statement: &Part) -> TokenStream {
    without_row_attributes(statement, &statement.tokens)
}

/// The code and a `;`, which is the user's own if there is one.
pub fn terminated(statement: &Part) -> TokenStream {
    let mut code = without_row_attributes(statement, &statement.tokens[statement.prefix().len()..]);
    code.extend((!statement.is_terminated()).then(|| quote!(;)));
    code
}

/// The statement's code, with these in place of its bodies.
pub fn with_bodies(statement: &Part, bodies: impl IntoIterator<Item = Group>) -> TokenStream {
    let mut code = statement.code().to_vec();
    for ((at, _), body) in statement.bodies.iter().zip(bodies) {
        code[at - statement.prefix().len()] = body.into();
    }
    without_row_attributes(statement, &code)
}

/// The block as it was written, without the attributes that are meant for tests.
pub fn without_test_attributes(list: &List) -> Group {
    if !has_test_attributes(list) {
        return list.group.clone();
    }
    let mut output = TokenStream::new();
    for statement in &list.parts {
        output.extend(if has_own(statement) {
            for_code(&statement.attributes)
        } else {
            stream(statement.prefix())
        });
        output.extend(with_bodies(
            statement,
            statement.bodies.iter().map(|(_, body)| without_test_attributes(body)),
        ));
        output.extend(statement.terminator().cloned());
    }
    regroup(&list.group, output)
}

fn has_own(statement: &Part) -> bool {
    !matches!(statement.syntax, Syntax::Item(_) | Syntax::Arm(_))
        && !statement.attributes.iter().all(Attribute::is_for_code)
}

fn has_test_attributes(list: &List) -> bool {
    list.parts.iter().any(|statement| {
        has_own(statement)
            || !row_attributes(statement).is_empty()
            || statement.bodies.iter().any(|(_, body)| has_test_attributes(body))
    })
}

/// The items among a case's statements, which code outside it may need too. A macro's scope depends on
/// its place, so with one of those they all stay.
pub fn hoisted_items<'c>(case: &'c Case) -> Vec<&'c Statement<'c>> {
    let items = case.statements.iter().filter(|own| own.written.is_item());
    let has_macro = items.clone().any(|item| starts_with(item.written.code(), "macro_rules"));
    items
        .filter(|item| !has_macro || matches!(item.written.syntax, Syntax::Nothing))
        .map(|item| &**item)
        .collect()
}

pub fn without_hoisted_items<'c>(case: &'c Case) -> Vec<&'c Statement<'c>> {
    let hoisted = hoisted_items(case);
    let stays = |own: &&Statement| hoisted.iter().all(|item| item.id != own.id);
    case.statements.iter().map(|own| &**own).filter(stays).collect()
}
