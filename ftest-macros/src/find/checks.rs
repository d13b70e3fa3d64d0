//! Which calls are checks, in a function with no helper.

use crate::guess;
use crate::syntax::{Call, Callee, List, Part, calls_in, closure};
use crate::tokens::word;
use std::collections::HashSet;
use syn::Expr;

/// The calls that are checks because they repeat, and no other kind of check or call follows them.
/// A statement is known by its address, since it has no id yet.
pub struct Checks(HashSet<*const Part>);

/// The callee, if the statement is a call with arguments that could be a check.
pub fn statement_call(statement: &Part) -> Option<Callee> {
    let Call { callee, has_input, .. } = statement.call()?;
    let is_never_one = callee.is_print()
        || callee.is_constructor()
        || guess::writes_outside(callee.owner(), callee.name())
        || guess::is_housekeeping(callee.name())
        || callee.is_macro(guess::is_write_macro)
        || callee.is_macro(guess::is_static_macro);
    (has_input && !is_never_one).then_some(callee)
}

pub fn expects_error(statement: &Part) -> bool {
    matches!(statement.expr(), Some(Expr::MethodCall(call)) if guess::expects_error(&word(&call.method)))
}

impl Checks {
    pub fn of(body: &List) -> Self {
        let mut statements = Vec::new();
        flatten(body, 1, &mut statements);
        let (mut closing, mut last) = (HashSet::new(), None);
        for &statement in statements.iter().rev() {
            match statement_call(statement) {
                Some(callee) if last.as_ref().is_none_or(|last| *last == callee) => {
                    last = Some(callee);
                    closing.insert(std::ptr::from_ref(statement));
                }
                None if !holds_assertion(statement) => {}
                _ => break,
            }
        }
        statements.retain(|statement| last.is_some() && statement_call(statement) == last);
        Self(if statements.len() > 1 { closing } else { HashSet::new() })
    }

    pub fn includes(&self, statement: &Part) -> bool {
        let Some(callee) = statement_call(statement) else { return false };
        guess::CHECK_WORDS.iter().any(|word| callee.name().contains(word))
            || expects_error(statement)
            || self.0.contains(&std::ptr::from_ref(statement))
    }
}

/// The statements that hold no others. One in a loop comes twice, since it repeats.
fn flatten<'a>(list: &'a List, times: usize, all: &mut Vec<&'a Part>) {
    for statement in &list.parts {
        if statement.bodies.is_empty() {
            all.extend(vec![statement; times]);
        }
        for (_, body) in &statement.bodies {
            flatten(body, if statement.is_loop() { 2 } else { times }, all);
        }
    }
}

fn holds_assertion(statement: &Part) -> bool {
    let is_definition = statement.is_item() || statement.value().and_then(closure).is_some();
    !is_definition && calls_in(statement.code()).iter().any(|(callee, _)| callee.is_assertion())
}
