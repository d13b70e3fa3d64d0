//! Says no before a function is parsed. Most tests of a crate stay whole, and they should cost
//! little more than plain ones. What this misses, the other rules still find.

use super::Verdict;
use crate::tokens::{contents, ends_with, is, may_end_statement, position, starts_with};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub fn is_plainly_whole(item: &TokenStream, is_explained: bool) -> bool {
    let Some(TokenTree::Group(braces)) = item.clone().into_iter().last() else { return true };
    let body = contents(&braces);
    // The other rules give better reasons, but the tests that ftest itself wrote need none.
    (!is_explained || calls_runner(&body)) && glance(&body).is_err()
}

fn calls_runner(body: &[TokenTree]) -> bool {
    let name = position(body, "__private").and_then(|at| body.get(at + 3));
    name.is_some_and(|name| name.to_string().starts_with("run_"))
}

/// `body` has the tokens between the function's braces.
pub fn glance(body: &[TokenTree]) -> Verdict {
    let statements = body.split_inclusive(may_end_statement);
    let mut statements: Vec<_> =
        statements.filter(|statement| !starts_with(statement, ';')).collect();
    statements.pop_if(|last| starts_with(last, "Ok"));
    match &statements[..] {
        // A block or a loop may hold several cases, with variables of their own.
        [.., last] if ends_with(last, Delimiter::Brace) => Ok(()),
        [_] => stay_whole!("it has only one statement"),
        [above @ .., last] => ties_to_start(above, last),
        [] => Ok(()),
    }
}

/// Follows the variables of the last statement upwards. If they lead to state that was made before
/// any check, then the whole function is one case.
fn ties_to_start(above: &[&[TokenTree]], last: &[TokenTree]) -> Verdict {
    let is_declaration = |statement: &&&[TokenTree]| starts_with(statement, ["let", "use"]);
    let declarations = above.iter().take_while(is_declaration).count();
    if declarations == 0 {
        return Ok(());
    }
    let (mut needed, mut tied_from) = (words(&[last]), above.len());
    for (index, statement) in above.iter().enumerate().rev() {
        if let Some(name) = variable_with_state(statement)
            && needed.contains(&name)
        {
            if index < declarations {
                stay_whole!("its checks are tied together by `{name}`");
            }
            needed.extend(words(&above[index..tied_from]));
            needed.retain(|other| *other != name);
            tied_from = index;
        }
    }
    Ok(())
}

/// The `x` of `let mut x = ..;`, or of `let x = ..;` if a call makes the value.
fn variable_with_state(statement: &[TokenTree]) -> Option<String> {
    let is_call = |pair: &[TokenTree]| {
        is(&pair[1], Delimiter::Parenthesis) && pair[0].to_string().starts_with(char::is_lowercase)
    };
    match statement {
        _ if !starts_with(statement, "let") => None,
        [_, keyword, name, ..] if is(keyword, "mut") => Some(name.to_string()),
        [_, name, value @ ..] => {
            let is_closure = value.iter().any(|token| is(token, '|'));
            (!is_closure && value.windows(2).any(is_call)).then(|| name.to_string())
        }
        _ => None,
    }
}

/// This does not recurse, because nothing has yet checked how deep the brackets nest.
fn words(statements: &[&[TokenTree]]) -> Vec<String> {
    let (mut tokens, mut words) = (statements.concat(), Vec::new());
    while let Some(token) = tokens.pop() {
        match token {
            TokenTree::Ident(word) => words.push(word.to_string()),
            TokenTree::Group(group) => tokens.extend(group.stream()),
            _ => {}
        }
    }
    words
}
