//! `FTEST_STRICT`, under which a function is one test that means what it would under `#[test]`.

use crate::name::Names;
use crate::syntax::{Attribute, Class};
use crate::tree::Tree;

/// Whether a function is split, or is one test.
#[derive(Clone, Copy, PartialEq)]
pub enum Plan {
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

pub fn plan(tree: &Tree, names: &Names) -> Plan {
    let keeps_test =
        |attribute: &Attribute| attribute.is_for_own_test() && attribute.when.is_empty();
    if !is_on() {
        Plan::Split
    } else if !tree.options.fresh.is_empty() {
        Plan::StillSplit("it has `fresh(..)`")
    } else if tree.function.attribute(Class::ShouldPanic).is_some() {
        Plan::StillSplit("its `#[should_panic]` goes to every case")
    } else if names.tests().iter().all(|(_, test)| test.attributes.iter().any(keeps_test)) {
        Plan::StillSplit("every case has an attribute for its own test")
    } else {
        Plan::Whole
    }
}
