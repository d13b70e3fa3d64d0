//! Decides whether `ftest::auto::test` splits a function. Nobody has looked at that function, so it
//! must plainly be a list of independent cases, and the first doubt keeps it whole.

/// Ends the search with a reason, which takes the arguments of `format!`.
macro_rules! stay_whole {
    ($($text:tt)*) => { return Err($crate::auto::Reason(format!($($text)*))) };
}

mod cases;
mod outside;
mod shared;

use crate::check;
use crate::options::Options;
use crate::syntax::{Class, Function};
use crate::tokens::{find_word, stream};
use crate::tree::Tree;

/// Why a function stays whole, in the words that `FTEST_EXPLAIN` prints after "stays whole:".
pub struct Reason(pub String);

/// The outcome of a rule: either it has no objection, or the function stays whole.
pub type Verdict = Result<(), Reason>;

impl Reason {
    /// The first clause of an error or a warning says what is wrong, and the rest is advice.
    pub fn from_message(message: &syn::Error) -> Self {
        let text = message.to_string();
        let end = [": ", ". ", "\n"].iter().filter_map(|stop| text.find(stop)).min();
        Self(format!("`#[ftest]` would say: {}", &text[..end.unwrap_or(text.len())]))
    }
}

pub fn judge(function: &Function, options: &Options, tree: &Tree) -> Verdict {
    has_harmless_attributes(function)?;
    has_several_tests(tree)?;
    has_plain_return_type(function)?;
    outside::mentions_nothing(function, tree)?;
    shared::holds_no_state(tree)?;
    cases::keep_to_themselves(tree)?;
    outside::repeats_no_call(tree)?;
    if check::uses_as_path(function, &function.name.to_string()) {
        stay_whole!("a module of its tests would hide the `{}::` that it uses", function.name);
    }
    if tree.body.cases().all(|case| case.cfgs() > 0) {
        stay_whole!("`#[cfg]` could remove all its cases");
    }
    suits_ftest(function, options, tree)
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
    let Some(only) = tree.body.cases().next() else {
        stay_whole!("nothing in it looks like a check");
    };
    if tree.body.tests() > 1 {
        Ok(())
    } else if let Some(ties) = check::describe_ties(tree, only) {
        stay_whole!("its checks are tied together by {ties}")
    } else if only.parts().iter().any(|part| part.is_watched_loop()) {
        stay_whole!("its only case is a `for` loop whose rows ftest cannot count or keep apart")
    } else if let Some(part) = only.parts().iter().find(|part| part.footprint.checks > 1) {
        stay_whole!("its checks are all in the statement `{}`", part.statement.subject())
    } else {
        stay_whole!("it has only one case")
    }
}

fn has_plain_return_type(function: &Function) -> Verdict {
    if !function.output.is_empty()
        && find_word(&function.output, &|word| word.ends_with("Result")).is_none()
    {
        stay_whole!("it returns `{}`", stream(function.return_type()));
    }
    Ok(())
}

/// The import adds no error and no warning, so a function that would get one stays as it is.
fn suits_ftest(function: &Function, options: &Options, tree: &Tree) -> Verdict {
    check::fatal_error(function, tree)
        .and_then(|()| check::error(function, options, tree))
        .and_then(|()| check::warnings(function, options, tree).into_iter().try_for_each(Err))
        .map_err(|message| Reason::from_message(&message))
}

#[cfg(test)]
mod tests;
