//! Whether a shared statement carries state out of its block or row.

use super::bindings::{Bindings, Depth, Nature, outermost};
use crate::syntax::definition::{Callable, Declaration, Mutability};
use crate::syntax::expression::is_assignment_operator;
use crate::syntax::keyword::is_keyword;
use crate::token::{Token, anywhere, mentions, text_at, walk};

/// The outermost depth whose state a statement other than a `let` touches.
pub fn effect_reach(code: &[Token], bindings: &Bindings) -> Option<Depth> {
    // A name that is used like a variable but is not known was declared by some macro.
    let is_unknown = |name: &str| !is_keyword(name) && bindings.get(name).is_none();
    let next = text_at(code, 1);
    let starts_with_unknown = (next == "." || is_assignment_operator(next))
        && code[0].ident().is_some_and(|name| name != "_" && is_unknown(name));
    if starts_with_unknown { Some(0) } else { bindings.reach(code) }
}

/// What a `let` does to outer variables.
#[derive(Default)]
pub struct LetReach {
    /// It may change a `mut` variable, as `let n = numbers.next();` does. Were that private, every
    /// row would check the first number.
    pub changes: Option<Depth>,
    /// Its value gives access to a variable, as in `let mut log = log.borrow_mut();`.
    pub alias: Option<Depth>,
}

pub fn let_reach(code: &[Token], bindings: &Bindings) -> LetReach {
    let mut reach = LetReach::default();
    let value =
        Declaration::parse(&code[1..]).value.filter(|value| Callable::closure(value).is_none());
    walk(value.unwrap_or_default(), &mut |list, at| {
        let before = text_at(list, at.wrapping_sub(1));
        let Some(binding) =
            list[at].ident().filter(|_| before != ".").and_then(|name| bindings.get(name))
        else {
            return;
        };
        let method = method_on(&list[at + 1..]);
        let is_changed = before == "mut"
            || method.is_some_and(|method| !only_reads(method))
            || list
                .get(at + 1)
                .is_some_and(|next| next.is_parens() || is_assignment_operator(next.text()));
        if is_changed && binding.nature == Nature::Variable(Mutability::Mutable) {
            reach.changes = outermost(&[reach.changes, binding.reach]);
        }
        if before == "mut"
            || method.is_some_and(|method| {
                method.ends_with("_mut") || matches!(method, "lock" | "write")
            })
        {
            reach.alias = outermost(&[reach.alias, binding.reach]);
        }
    });
    reach
}

/// The first method in `.field.method(..)`.
fn method_on(after: &[Token]) -> Option<&str> {
    match after {
        [dot, name, next, ..] if dot.is(".") && (next.is_parens() || next.is("::")) => name.ident(),
        [dot, _, rest @ ..] if dot.is(".") => method_on(rest),
        _ => None,
    }
}

fn only_reads(method: &str) -> bool {
    matches!(method, "clone" | "len" | "iter" | "get" | "contains")
        || (["is_", "to_", "as_"].iter().any(|prefix| method.starts_with(prefix))
            && !method.contains("mut"))
}

/// How far out a `break` or `continue` in the code acts, when the body of the nearest loop round
/// it is at `loop_depth`. A `break` bears on later rows, a `continue` on the rest of its own.
pub fn jump_reach(code: &[Token], loop_depth: Option<Depth>) -> Option<Depth> {
    let is_jump = |token: &Token| matches!(token.text(), "break" | "continue");
    let leaves_by_label = anywhere(code, &|list, at| {
        let label = text_at(list, at + 2);
        let is_own = || {
            anywhere(code, &|list, at| {
                list[at].is("'") && text_at(list, at + 1) == label && text_at(list, at + 2) == ":"
            })
        };
        is_jump(&list[at]) && text_at(list, at + 1) == "'" && !is_own()
    });
    if leaves_by_label {
        return Some(0);
    }
    let loop_depth = loop_depth.filter(|_| !mentions(code, &["for", "while", "loop"]))?;
    if mentions(code, &["break"]) {
        Some(loop_depth - 1)
    } else {
        mentions(code, &["continue"]).then_some(loop_depth)
    }
}
