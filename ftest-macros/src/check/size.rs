//! Functions that are too large to compile in reasonable time.

use crate::syntax::Syntax;
use crate::tokens::mentions;
use crate::tree::{Scope, Shared, Tree};
use syn::Result;

const MOST_TESTS: usize = 20_000;
/// Past this many cases in one body, the passes of rustc that are quadratic take over.
const MOST_IN_ONE_BODY: usize = 5_000;

/// Past these limits a build takes minutes and gigabytes.
pub fn is_within_limits(tree: &Tree) -> Result<()> {
    let tests = tree.body.tests();
    if tests > MOST_TESTS {
        let (name, at_least) =
            (&tree.function.name, if tests == usize::MAX { "at least " } else { "" });
        let is_unwritten =
            |scope: &&Scope| scope.rows().is_some() && scope.split.table_id().is_none();
        let advice = match tree.body.cases().len() <= MOST_TESTS
            && tree.body.scopes().iter().any(is_unwritten)
        {
            true => "bind a loop's range or files with `let`, which keeps that loop one test",
            false => "move some of its cases or rows to another function",
        };
        return Err(message!(
            name.span(),
            "`{name}` would make {at_least}{tests} tests, and the limit is {MOST_TESTS}: {advice}"
        ));
    }
    // rustc checks all the calls of such a closure together, however they are batched.
    let is_async_closure = |Shared { statement, .. }: &&Shared| {
        matches!(statement.written.syntax, Syntax::Let(_))
            && tree.defines_helper(statement)
            && mentions(statement.written.code(), &["async"])
    };
    if tree.function.asyncness.is_some()
        && let cases = tree.body.cases().len()
        && cases > MOST_IN_ONE_BODY
        && let Some(closure) = tree.body.shared().into_iter().find(is_async_closure)
    {
        return Err(message!(
            closure.statement.written.start(),
            "this function has {cases} cases, and with an async closure as a helper the limit is {MOST_IN_ONE_BODY}: \
             make the helper an `async fn`"
        ));
    }
    Ok(())
}
