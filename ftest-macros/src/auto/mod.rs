//! Decides whether `ftest::auto::test` splits a function. Nobody has looked at that function, so it
//! must plainly be a list of independent cases, and the first doubt keeps it whole.

/// Ends the search with a reason, which takes the arguments of `format!`.
macro_rules! stay_whole {
    ($($text:tt)*) => { return Err($crate::auto::Reason(format!($($text)*))) };
}

mod cases;
mod glance;
mod live_values;
mod outside;
mod rewrite;
mod shared;

pub use glance::is_plainly_whole;

use crate::check;
use crate::syntax::depth::may_be_too_deep;
use crate::syntax::{Class, Function};
use crate::tokens::stream;
use crate::tree::{Scope, SharedKind, Tree};
use proc_macro2::TokenStream;

/// Why a function stays whole, in the words that `FTEST_EXPLAIN` prints after "stays whole:".
pub struct Reason(pub String);

/// The outcome of a rule: either it has no objection, or the function stays whole.
pub type Verdict = Result<(), Reason>;

impl From<syn::Error> for Reason {
    /// The first clause of an error or a warning says what is wrong, and the rest is advice.
    fn from(message: syn::Error) -> Self {
        let text = message.to_string();
        let end = [": ", ". ", "\n"].iter().filter_map(|stop| text.find(stop)).min();
        Self(format!("`#[ftest]` would say: {}", &text[..end.unwrap_or(text.len())]))
    }
}

pub fn read(item: &TokenStream) -> Result<Function, Reason> {
    if may_be_too_deep(item.clone()) {
        stay_whole!("its code nests too deep for ftest to read");
    }
    Ok(Function::parse(item.clone())?)
}

pub fn judge(tree: &Tree) -> Verdict {
    let function = tree.function;
    has_harmless_attributes(function)?;
    has_several_tests(tree)?;
    has_few_enough_rows(tree)?;
    has_plain_return_type(tree)?;
    outside::mentions_no_outside_state(tree)?;
    shared::shared_code_holds_no_state(tree)?;
    cases::no_case_affects_later_ones(tree)?;
    outside::repeats_no_call(tree)?;
    live_values::no_case_needs_a_live_value(&tree.body, Default::default())?;
    rewrite::split_keeps_meaning(tree)?;
    if check::uses_as_path(function, &function.name.to_string()) {
        stay_whole!("a module of its tests would hide the `{}::` that it uses", function.name);
    }
    if tree.body.cases().iter().all(|case| case.cfg_count() > 0) {
        stay_whole!("`#[cfg]` could remove all its cases");
    }
    // Auto mode adds no error and no warning, so a function that would get one stays as it is.
    check::fatal_error(tree)?;
    check::error(tree)?;
    check::warnings(tree).into_iter().try_for_each(|warning| Err(warning.message))?;
    // `FTEST_EXPLAIN` skips the first glance to get a better reason, and must not change the verdict.
    glance::glance(&function.body_tokens())
}

fn has_harmless_attributes(function: &Function) -> Verdict {
    for attribute in &function.attributes {
        if !matches!(attribute.class, Class::Doc | Class::Lint | Class::Cfg | Class::Ignore) {
            stay_whole!("`#[{}]` is meant for the function as a whole", attribute.path);
        }
    }
    Ok(())
}

fn has_several_tests(tree: &Tree) -> Verdict {
    let Some(&only) = tree.body.cases().first() else {
        stay_whole!("nothing in it looks like a check");
    };
    if tree.body.tests() > 1 {
        Ok(())
    } else if let Some(ties) = check::describe_ties(tree, only) {
        stay_whole!("its checks are tied together by {ties}")
    } else if only.statements.iter().any(|own| own.is_run_time_loop()) {
        stay_whole!("its only case is a `for` loop whose rows ftest cannot count or keep apart")
    } else if let Some(own) = only.statements.iter().find(|own| own.footprint.checks > 1) {
        stay_whole!("its checks are all in the statement `{}`", own.written.subject())
    } else {
        stay_whole!("it has only one case")
    }
}

/// Loops over ranges multiply, and each test costs as much to build as one that is written out.
fn has_few_enough_rows(tree: &Tree) -> Verdict {
    const MOST_TESTS: usize = 256;
    let is_loop = |scope: &&Scope| scope.rows().is_some();
    for outer in tree.body.scopes().into_iter().filter(is_loop) {
        if outer.tests() > MOST_TESTS && outer.body.scopes().iter().any(is_loop) {
            stay_whole!("its nested `for` loops would give more than {MOST_TESTS} tests");
        }
    }
    Ok(())
}

/// A type's name proves nothing, but a closing `Ok(())` shows that it is a `Result`.
fn has_plain_return_type(tree: &Tree) -> Verdict {
    let function = tree.function;
    let last = tree.code.statements.iter().rfind(|last| !last.written.is_item());
    let is_result =
        last.is_some_and(|last| last.is(SharedKind::ItemOrOk)) && !function.returns_impl();
    if !function.output.is_empty() && !is_result {
        let ty = stream(function.return_type());
        stay_whole!("it returns `{ty}`, and not a `Result` with `Ok(())` at the end");
    }
    Ok(())
}

#[cfg(test)]
mod tests;
