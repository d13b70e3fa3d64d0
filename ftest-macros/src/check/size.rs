//! Functions that are too large to compile in reasonable time.

use crate::mistake::Mistake;
use crate::syntax::{Function, Syntax};
use crate::tokens::mentions;
use crate::tree::{Step, Tree};

const MOST_TESTS: usize = 20_000;
/// Past this many cases in one body, the passes of rustc that are quadratic take over.
const MOST_IN_ONE_BODY: usize = 5_000;

pub fn size(function: &Function, tree: &Tree) -> Result<(), Mistake> {
    let tests = tree.body.tests();
    if tests > MOST_TESTS {
        return Err(Mistake::too_many(&function.name, tests, MOST_TESTS));
    }
    // rustc checks all the calls of such a closure together, however they are batched.
    let is_async_closure = |step: &&Step| {
        matches!(step.statement.syntax, Syntax::Let(_))
            && tree.defines_helper(step)
            && mentions(step.statement.code(), &["async"])
    };
    if function.asyncness.is_some()
        && tree.body.cases().count() > MOST_IN_ONE_BODY
        && let Some(closure) = tree.body.leaves().into_iter().find(is_async_closure)
    {
        let at = closure.statement.start();
        return Err(Mistake::too_many_awaited(at, tree.body.cases().count(), MOST_IN_ONE_BODY));
    }
    Ok(())
}
