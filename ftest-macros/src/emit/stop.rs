//! The early returns that keep a later case's input out of an earlier case's test.

use super::Emitter;
use super::attribute::has_no_case;
use crate::syntax::Class;
use crate::tree::{Step, WhatFollows};
use proc_macro2::TokenStream;

/// The stops in one block.
///
/// The input of cases that are ignored or compiled out must still run in some test. So where only
/// such cases may be left, a test stops only if one of them does have a test.
pub struct Stops {
    /// The next test's number at the last stop. Until another case has gone by, a stop adds nothing.
    last: usize,
    /// How many steps at the end of the block may have no test.
    in_doubt: usize,
    /// The `let` that says which of those have one, from the last step up. It is written once.
    declaration: Option<TokenStream>,
}

impl Stops {
    pub fn new(steps: &[Step]) -> Self {
        let runs_no_test = |step| has_no_case(step, |attribute| attribute.class == Class::Ignore);
        let absences: Vec<_> = steps.rchunks(1).map_while(runs_no_test).collect();
        let declare = || hygienic!(let __ftest_has_test = [#(::core::cfg!(not(#absences))),*];);
        Self {
            last: 0,
            in_doubt: absences.len(),
            declaration: (!absences.is_empty()).then(declare),
        }
    }

    /// The stop before the first of `steps`, which are the rest of the block. It ends the cases above.
    pub fn before(
        &mut self,
        steps: &[Step],
        next_test: usize,
        emitter: &Emitter,
    ) -> Option<TokenStream> {
        let is_others_input = steps[0].runs_for_all()
            && emitter.tree.what_follows[steps[0].id()] == WhatFollows::OtherCases;
        if !is_others_input || next_test <= self.last {
            return None;
        }
        self.last = next_test;
        let (stop, steps_left) = (emitter.stop(next_test), steps.len());
        if steps_left > self.in_doubt {
            return Some(stop);
        }
        let declaration = self.declaration.take();
        Some(
            hygienic!(__ftest.end(); #declaration if __ftest_has_test[..#steps_left].contains(&true) { #stop }),
        )
    }
}
