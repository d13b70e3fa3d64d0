//! `fn fmt() { fmt::format(..) }` would find the tests' module, and rustc would blame the path.

use crate::guess;
use crate::syntax::Function;
use crate::tokens::{
    any_token, ends_with, ends_with_colons, is, mentions, starts_with, starts_with_colons, until,
    word,
};
use crate::tree::Tree;
use syn::Result;

pub fn module_hides_no_path(tree: &Tree) -> Result<()> {
    let (function, module) = (tree.function, tree.module());
    let name = module.to_string();
    // rustc falls back on a primitive type when a module of its name lacks the item.
    if guess::is_primitive(&name) || !uses_as_path(function, &name) || may_declare(function, &name)
    {
        return Ok(());
    }
    let name = word(module);
    Err(message!(
        module.span(),
        "the tests' module `{name}` would hide the `{name}` that this function uses: write `#[ftest(module = {name}_cases)]`"
    ))
}

/// Whether a path in the body starts with `name::`.
pub fn uses_as_path(function: &Function, name: &str) -> bool {
    function.may_say(name)
        && any_token(&function.body_tokens(), |before, rest| {
            is(&rest[0], name)
                && starts_with_colons(&rest[1..])
                && !starts_with(&rest[3..], '<')
                && !ends_with_colons(before)
                && !ends_with(before, '.')
        })
}

fn may_declare(function: &Function, name: &str) -> bool {
    any_token(&function.body_tokens(), |before, rest| match rest {
        [glob, ..] if is(glob, '*') => ends_with_colons(before),
        // An import may declare the name, but not by the first segment of its path.
        [import, _, path @ ..] if is(import, "use") => mentions(until(path, ';'), &[name]),
        _ => {
            is(&rest[0], name)
                && !starts_with_colons(&rest[1..])
                && ends_with(before, ["mod", "crate", "struct", "enum", "type", "as"])
        }
    })
}
