//! Looks for the one error to report, and for warnings, in a function whose cases have been found.
//! Each rule has its message beside it, and each message says what to write.

mod advice;
mod bools;
mod companions;
mod marks;
mod module;
mod no_helper;
mod outside;
mod scenarios;
mod set_up;
mod size;
mod state;

pub use advice::run_call;
pub use bools::{BoolCheck, bool_check};
pub use module::uses_as_path;
pub use no_helper::describe_ties;

use crate::source::Notes;
use crate::syntax::{Class, Function, calls_in};
use crate::tokens::word;
use crate::tree::{Case, Style, Tree};
use syn::{Error, Result};

/// The errors after which rustc must not see the body: it would find more, or take too long.
pub fn fatal_error(tree: &Tree) -> Result<()> {
    size::is_within_limits(tree)?;
    companions::other_macros_can_work(tree)
}

/// All that an editor needs: there are cases, and not too many.
pub fn can_be_listed(tree: &Tree) -> Result<()> {
    no_helper::has_a_case(tree)?;
    size::is_within_limits(tree)
}

pub fn error(tree: &Tree) -> Result<()> {
    companions::no_macro_has_moved_the_body(tree)?;
    named_in_options(tree)?;
    if tree.style == Style::NoHelper {
        no_helper::split_makes_sense(tree)?;
    }
    signature(tree.function)?;
    module::module_hides_no_path(tree)?;
    bools::no_case_drops_a_bool(tree)?;
    marks::each_mark_has_a_test(tree)?;
    if tree.options.helpers.is_empty() && tree.style == Style::Helpers {
        set_up::no_call_may_be_set_up(tree)?;
    }
    Ok(())
}

pub struct Warning {
    pub message: Error,
    pub severity: Severity,
}

/// What becomes of a warning in a build that asks for errors.
#[derive(Clone, Copy, PartialEq)]
pub enum Severity {
    /// `FTEST_STRICT` makes it an error.
    Mistake,
    /// It is a guess at what cases share. `FTEST_STRICT` makes it an error, unless the function then
    /// runs whole, and so shows the truth.
    State,
    /// Released programs draw it, so it never fails a build.
    Hint,
}

/// The warnings that need no comments.
pub fn warnings(tree: &Tree) -> Vec<Warning> {
    let mut messages = state::warnings(tree);
    if tree.style == Style::NoHelper {
        messages.extend(outside::warning(tree).or_else(|| set_up::set_up_named_like_check(tree)));
    }
    let marks = Severity::Mistake.of(marks::on_unsplit_rows(tree));
    let unreached = Severity::Hint.of(marks::check_below_panics(tree));
    let state = Severity::State.of(messages);
    state.chain(marks).chain(unreached).chain(companions::snapshot(tree)).collect()
}

pub fn scenarios(tree: &Tree, notes: &Notes) -> impl Iterator<Item = Warning> {
    Severity::Hint.of(scenarios::warnings(tree, notes))
}

impl Severity {
    fn of(self, messages: impl IntoIterator<Item = Error>) -> impl Iterator<Item = Warning> {
        messages.into_iter().map(move |message| Warning { message, severity: self })
    }
}

fn named_in_options(tree: &Tree) -> Result<()> {
    for (helper, at) in &tree.options.helpers {
        let calls_it = |case: &&Case| {
            calls_in(case.first().written.code()).iter().any(|(callee, _)| callee == helper)
        };
        if !tree.body.cases().iter().any(calls_it) {
            return Err(message!(
                *at,
                "no case calls `{}`: spell it here as a statement such as `util::check(1);` or `check!(1);` does",
                helper.0
            ));
        }
    }
    for name in &tree.options.fresh {
        if !tree.variables.ever_binds(&word(name)) {
            return Err(message!(
                name.span(),
                "this function has no variable `{name}`: in `fresh(..)`, spell it as its `let` does"
            ));
        }
    }
    Ok(())
}

fn signature(function: &Function) -> Result<()> {
    match (function.asyncness, function.parameters.first()) {
        _ if function.attribute(Class::Test).is_some() => Ok(()),
        (Some(asyncness), _) => Err(message!(
            asyncness,
            "nothing runs this `async fn`: put a runtime's test attribute, such as `#[tokio::test]`, below `#[ftest]`"
        )),
        (_, Some(parameter)) => Err(message!(
            parameter.tokens[0].span(),
            "nothing supplies this parameter: put a test attribute that does, such as `#[rstest]`, below `#[ftest]`"
        )),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests;
