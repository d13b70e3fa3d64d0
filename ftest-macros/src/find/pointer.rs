//! Closures that can be called through a `fn` pointer. rustc compiles such a call as cheaply as
//! a call of a `fn`, where a closure's goes through a trait and a tuple each time.

use super::bindings::{Bindings, Nature};
use crate::syntax::definition::Declaration;
use crate::syntax::function::parameters;
use crate::syntax::statement::{self, Statement};
use crate::token::{Token, mentions, position, text_at};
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
    let is_plain = bindings.are_complete()
        && statement.attributes.is_empty()
        && name.ident().is_some_and(|name| name != "_")
        && parameters.iter().all(|parameter| {
            parameter.attributes.is_empty() && !parameter.declaration.ty.is_empty()
        })
        && bindings.used_in(body).iter().all(|used| used.nature == Nature::Item);
    let parameters: Vec<_> = parameters.iter().map(|parameter| parameter.declaration.ty).collect();
    // These mean less in a signature than in a body, where they are inferred.
    let is_spelled_out = !parameters.iter().any(|ty| mentions(ty, &["_", "dyn"]));
    is_plain.then(|| Pointer {
        name,
        output: output(&body[1..]).filter(|_| is_spelled_out),
        parameters,
    })
}

/// The return type, from what follows a closure's parameters, if it is `()` or `Result<(), E>`.
fn output(closure: &[Token]) -> Option<&[Token]> {
    match closure {
        [output @ .., _] if text_at(output, 0) == "->" => {
            let ok = output.get(position(output, "Result")? + 2)?;
            (ok.is_parens() && ok.inner().is_empty() && !mentions(output, &["_", "&"]))
                .then_some(output)
        }
        [block] if block.is_braces() => {
            let last = statement::split(block.inner()).pop()?;
            // A block that never reaches its end may have any type.
            let output = if last.is_terminated() { Some(&[][..]) } else { output(last.code) };
            let diverges =
                matches!(text_at(last.code, 0), "panic" | "todo" | "unimplemented" | "unreachable");
            output.filter(|_| !diverges && !mentions(block.inner(), &["return"]))
        }
        [name, bang, _]
            if bang.is("!") && matches!(name.text(), "assert" | "assert_eq" | "assert_ne") =>
        {
            Some(&[])
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{tokens, with_tree};
    use crate::token::spell;
    use crate::tree::Role;

    fn has_pointer(before: &str, definition: &str) -> bool {
        with_tree("", &format!("fn t(p: u8) {{ {before} let {definition}; f(1); }}"), |found| {
            let steps = &found.tree.body.steps;
            matches!(&steps[steps.len() - 2].role, Role::Shared(shared) if shared.pointer.is_some())
        })
    }

    #[test]
    fn return_types_that_can_be_written() {
        let output = |closure| super::output(&tokens(closure)).map(spell);
        for unit in ["assert_eq!(a, b)", "{ g(a); }", "{ let b = a; assert!(b) }"] {
            assert_eq!(output(unit).as_deref(), Some(""), "{unit}");
        }
        assert_eq!(output("-> io::Result<()> { g(a) }").as_deref(), Some("->io::Result<()>"));
        for unknown in [
            "g(a)",
            "{ g(a) }",
            "{ return 1; }",
            "{ panic!(); }",
            "-> Result<(), _> { g(a) }",
            "-> Cow<str> { g(a) }",
        ] {
            assert_eq!(output(unknown), None, "{unknown}");
        }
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
