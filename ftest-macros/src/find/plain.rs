//! Closures that are as good as a `fn`, which rustc compiles and calls more cheaply.

use super::bindings::{Bindings, Nature};
use crate::syntax::call::may_ask_where_it_is;
use crate::syntax::definition::Declaration;
use crate::syntax::function::parameters;
use crate::syntax::statement::{self, Statement};
use crate::token::{Token, mentions, position, text_at};
use crate::tree::PlainClosure;

/// For `let name = |a: A, b: B| ..;` where the closure plainly captures and returns nothing.
pub fn of_let<'a>(statement: &Statement<'a>, bindings: &Bindings) -> Option<PlainClosure<'a>> {
    let Declaration { pattern: [name], ty: [], value: Some([bar, rest @ ..]) } =
        Declaration::parse(&statement.code[1..])
    else {
        return None;
    };
    let close = position(rest, "|").filter(|_| bar.is("|"))?;
    let (parameters, body) = (parameters(&rest[..close]).ok()?, &rest[close + 1..]);
    // `_` and `dyn` mean less in a signature than in a body, where they are inferred.
    let is_spelled_out = |ty: &[Token]| !ty.is_empty() && !mentions(ty, &["_", "dyn"]);
    let is_plain = bindings.are_complete()
        && statement.attributes.is_empty()
        && name.ident().is_some_and(|name| name != "_")
        && parameters.iter().all(|parameter| {
            parameter.attributes.is_empty() && is_spelled_out(parameter.declaration.ty)
        })
        && is_unit(body)
        && !may_ask_where_it_is(body)
        && bindings.used_in(body).iter().all(|used| used.nature == Nature::Item);
    is_plain.then_some(PlainClosure { name, parameters, body })
}

/// No other return type will do: one that is written may hide a lifetime that a closure infers.
fn is_unit(body: &[Token]) -> bool {
    match body {
        [block] if block.is_braces() => statement::split(block.inner()).pop().is_some_and(|last| {
            // A block that never reaches its end may have any type.
            let diverges =
                matches!(text_at(last.code, 0), "panic" | "todo" | "unimplemented" | "unreachable");
            (last.is_terminated() || is_unit(last.code))
                && !diverges
                && !mentions(block.inner(), &["return"])
        }),
        [name, bang, _] => {
            bang.is("!") && matches!(name.text(), "assert" | "assert_eq" | "assert_ne")
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::with_tree;
    use crate::tree::Role;

    fn is_plain(before: &str, definition: &str) -> bool {
        with_tree("", &format!("fn t(p: u8) {{ {before} let {definition}; f(1); }}"), |found| {
            let steps = &found.tree.body.steps;
            matches!(&steps[steps.len() - 2].role, Role::Shared(shared) if shared.plain.is_some())
        })
    }

    #[test]
    fn it_returns_nothing() {
        let returns_nothing = |body| is_plain("", &format!("f = |a: A| {body}"));
        for yes in ["assert_eq!(a, b)", "{ g(a); }", "{ let b = a; assert!(b) }"] {
            assert!(returns_nothing(yes), "{yes}");
        }
        for no in ["g(a)", "{ g(a) }", "{ return 1; }", "{ panic!(); }", "-> R { g(a); }"] {
            assert!(!returns_nothing(no), "{no}");
        }
    }

    #[test]
    fn it_is_typed_and_needs_nothing_of_its_function() {
        assert!(is_plain("fn g() {} let x = 1;", "f = |a: A<B, C>, (b, c): D| { g(a.x); }"));
        for definition in [
            "f = |a| assert!(a)",
            "f = |a: Vec<_>| assert!(a)",
            "f = async |a: A| assert!(a)",
            "mut f = |a: A| assert!(a)",
            "f: F = |a: A| assert!(a)",
            "f = |a: A| assert!(p)",
            "f = |a: A| assert!(a, \"{:p$}\")",
            "f = |a: A| { assert_snapshot!(a); }",
        ] {
            assert!(!is_plain("", definition), "{definition}");
        }
        for before in ["let g = || 1;", "declare!(g);"] {
            assert!(!is_plain(before, "f = |a: A| assert!(g())"), "{before}");
        }
    }
}
