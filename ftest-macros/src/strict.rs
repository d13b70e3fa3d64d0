//! `FTEST_STRICT`, under which a function is one test that means what it would under `#[test]`.

use crate::name::Names;
use crate::syntax::{Attribute, Class};
use crate::tree::Tree;

/// How a function's cases run.
#[derive(Clone, Copy, PartialEq)]
pub enum Run {
    Split,
    /// The function is split in spite of the variable, for this reason.
    StillSplit(&'static str),
    /// Only a case with an attribute for its own test keeps that test.
    Whole,
}

/// The `ftest` crate reads the variable too, which makes cargo build again when it changes.
pub fn is_on() -> bool {
    let value = std::env::var_os("FTEST_STRICT").unwrap_or_default();
    // The variable is meant for a build, and not for this crate's own unit tests.
    proc_macro::is_available()
        && !["", "0", "false"].iter().any(|off| value.eq_ignore_ascii_case(off))
}

pub fn run(tree: &Tree, names: &Names) -> Run {
    let keeps_test =
        |attribute: &Attribute| attribute.is_for_own_test() && attribute.when.is_empty();
    if !is_on() {
        Run::Split
    } else if !tree.options.fresh.is_empty() {
        Run::StillSplit("it has `fresh(..)`")
    } else if tree.function.attribute(Class::ShouldPanic).is_some() {
        Run::StillSplit("its `#[should_panic]` goes to every case")
    } else if names.tests().iter().all(|(_, test)| test.attributes.iter().any(keeps_test)) {
        Run::StillSplit("every case has an attribute for its own test")
    } else {
        Run::Whole
    }
}
