//! Looks for the one mistake to report, and for warnings, in a function whose cases have been found.

mod companions;
mod marks;
mod pieces;
mod set_up;
mod size;
mod state;

pub use size::size;

use crate::mistake::Mistake;
use crate::options::Options;
use crate::syntax::{Arguments, Call, Class, Function, calls_in, closure};
use crate::tokens::{
    ends_with, ends_with_colons, is, mentions, starts_with, starts_with_colons, until, walk, word,
};
use crate::tree::{Case, Role, Step, Style, Tree};
use crate::variables::returns_bool;

pub fn error(function: &Function, options: &Options, tree: &Tree) -> Result<(), Mistake> {
    companions::rewritten(function, tree)?;
    named_in_options(options, tree)?;
    if tree.style == Style::Pieces {
        pieces::check(function, tree)?;
    }
    signature(function)?;
    companions::unsupported(function, tree)?;
    module_name(function, options)?;
    if let Some(step) = tree.body.descendants().into_iter().find(|step| drops_bool(step)) {
        return Err(Mistake::dropped_bool(step.statement.start()));
    }
    marks::stray(&tree.body)?;
    if options.helpers.is_empty() && tree.style == Style::Helpers {
        set_up::check(tree)
    } else {
        Ok(())
    }
}

pub fn warnings(function: &Function, tree: &Tree) -> Vec<Mistake> {
    let mut warnings = state::warnings(tree);
    warnings.extend(marks::on_unsplit_rows(&tree.body));
    warnings.extend(companions::snapshots(function, tree));
    warnings
}

fn named_in_options(options: &Options, tree: &Tree) -> Result<(), Mistake> {
    for (helper, at) in &options.helpers {
        let calls_it = |case: &Step| {
            calls_in(case.statement.code()).iter().any(|(callee, _)| callee == helper)
        };
        if !tree.body.cases().any(calls_it) {
            return Err(Mistake::uncalled_helper(*at, helper));
        }
    }
    let unknown = options.fresh.iter().find(|name| !tree.variables.ever_binds(&word(name)));
    unknown.map_or(Ok(()), |name| Err(Mistake::unknown_fresh(name)))
}

fn signature(function: &Function) -> Result<(), Mistake> {
    let is_driven = function.attributes.iter().any(|attribute| attribute.class == Class::Test);
    match (function.asyncness, function.parameters.first()) {
        _ if is_driven => Ok(()),
        (Some(asyncness), _) => Err(Mistake::undriven_async(asyncness)),
        (_, Some(parameter)) => Err(Mistake::undriven_parameter(parameter.tokens[0].span())),
        _ => Ok(()),
    }
}

fn drops_bool(step: &Step) -> bool {
    let call = || step.statement.expr().and_then(Call::of).filter(|call| call.is_bare);
    match &step.role {
        Role::Case(Case::Call { helper, .. }) => helper.returns_bool && call().is_some(),
        Role::Case(Case::Run(_)) => call().is_some_and(|call| match call.arguments {
            Arguments::Function(run) => run.args.get(1).and_then(closure).is_some_and(returns_bool),
            Arguments::Macro(_) => false,
        }),
        _ => false,
    }
}

/// `fn fmt() { fmt::format(..) }` would find the tests' module, and rustc would blame the path.
fn module_name(function: &Function, options: &Options) -> Result<(), Mistake> {
    let module = options.module.as_ref().unwrap_or(&function.name);
    let name = module.to_string();
    // rustc falls back on a primitive type when a module of its name lacks the item.
    let is_primitive = matches!(name.as_str(), "str" | "char" | "bool" | "usize" | "isize")
        || name.strip_prefix(['u', 'i', 'f']).is_some_and(|bits| bits.parse::<u8>().is_ok());
    if is_primitive || !function.may_say(&name) {
        return Ok(());
    }
    let (mut starts_path, mut is_declared) = (false, false);
    walk(&function.body_tokens(), &mut |before, rest| {
        if is(&rest[0], '*') && ends_with_colons(before) {
            is_declared = true;
        } else if is(&rest[0], name.as_str())
            && starts_with_colons(&rest[1..])
            && !starts_with(&rest[3..], '<')
        {
            starts_path |= !ends_with_colons(before) && !ends_with(before, '.');
        } else if is(&rest[0], "use") {
            // An import in the body may bring its own, unless its path starts with the name.
            let import = until(rest, ';');
            is_declared |= mentions(import.get(2..).unwrap_or_default(), &[&name]);
        } else {
            is_declared |= is(&rest[0], name.as_str())
                && ends_with(before, ["mod", "crate", "struct", "enum", "type", "as"]);
        }
    });
    if starts_path && !is_declared { Err(Mistake::module_hides_path(module)) } else { Ok(()) }
}

#[cfg(test)]
mod tests;
