//! Closures that can be called through a `fn` pointer. rustc compiles such a call as cheaply as
//! a call of a `fn`, where a closure's goes through a trait and a tuple each time.

use super::bindings::{Bindings, Nature};
use crate::syntax::definition::Declaration;
use crate::syntax::function::parameters;
use crate::syntax::statement::Statement;
use crate::token::position;
use crate::tree::Pointer;

/// For `let name = |a: A, b: B| ..;` where the closure plainly captures nothing.
pub fn of_let<'a>(statement: &Statement<'a>, bindings: &Bindings) -> Option<Pointer<'a>> {
    let Declaration { pattern: [name], ty: [], value: Some([bar, rest @ ..]) } =
        Declaration::parse(&statement.code[1..])
    else {
        return None;
    };
    let (list, body) = rest.split_at(position(rest, "|").filter(|_| bar.is("|"))?);
    let parameters = parameters(list).ok()?;
    let is_plain = statement.attributes.is_empty()
        && name.ident().is_some_and(|name| name != "_")
        && parameters.iter().all(|parameter| {
            parameter.attributes.is_empty() && !parameter.declaration.ty.is_empty()
        })
        && bindings.used_in(body).iter().all(|used| used.nature == Nature::Item);
    is_plain.then(|| Pointer {
        name,
        types: parameters.iter().map(|parameter| parameter.declaration.ty).collect(),
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::with_tree;
    use crate::tree::Role;

    fn has_pointer(before: &str, definition: &str) -> bool {
        with_tree("", &format!("fn t(p: u8) {{ {before} let {definition}; f(1); }}"), |found| {
            let steps = &found.tree.body.steps;
            matches!(&steps[steps.len() - 2].role, Role::Shared(shared) if shared.pointer.is_some())
        })
    }

    #[test]
    fn only_for_a_typed_closure_that_captures_nothing() {
        assert!(has_pointer("fn g() {} let x = 1;", "f = |a: A<B, C>, (b, c): D| g(a.x)"));
        for definition in [
            "f = |a| a",
            "f = async |a: A| a",
            "mut f = |a: A| a",
            "f: F = |a: A| a",
            "f = |a: A| p",
            "f = |a: A| g(\"{:p$}\")",
        ] {
            assert!(!has_pointer("", definition), "{definition}");
        }
        for before in ["let g = || 1;", "declare!(g);", "let x = 1; macro_rules! m { () => { x } }"]
        {
            assert!(!has_pointer(before, "f = |a: A| g(m!())"), "{before}");
        }
    }
}
