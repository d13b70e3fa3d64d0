//! While a bracket is still open, rust-analyzer puts the rest of the block inside it. This takes
//! those statements out again, so that their cases stay listed.

use crate::syntax::{List, Syntax};
use crate::tokens::{contents, is, may_end_statement, regroup, stream, trees};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// The tokens with the swallowed statements set free, or `None` if no bracket is open.
pub fn mend(tokens: &TokenStream) -> Option<TokenStream> {
    let mut tokens = trees(tokens.clone());
    let mut is_mended = false;
    for token in &mut tokens {
        let TokenTree::Group(group) = token else { continue };
        let freed = if group.delimiter() == Delimiter::Brace { free(group) } else { None };
        let deeper = mend(freed.as_ref().unwrap_or(&group.stream()));
        if let Some(contents) = deeper.or(freed) {
            (*group, is_mended) = (regroup(group, contents), true);
        }
    }
    is_mended.then(|| stream(&tokens))
}

/// The block's statements, with those that its last one swallowed in place of that one.
fn free(block: &Group) -> Option<TokenStream> {
    let mut tokens = contents(block);
    let swallowed = swallowed(&tokens)?;
    tokens.truncate(tokens.iter().rposition(may_end_statement).map_or(0, |end| end + 1));
    Some(tokens.into_iter().chain(swallowed).collect())
}

/// The statements in the open brackets that `tokens` ends with.
fn swallowed(tokens: &[TokenTree]) -> Option<Vec<TokenTree>> {
    let [before @ .., TokenTree::Group(last)] = tokens else { return None };
    let is_free_form = matches!(before, [.., TokenTree::Ident(name), bang]
        if is(bang, '!') && name != "vec" && !name.to_string().contains("assert"));
    if is_free_form || last.delimiter() == Delimiter::Brace {
        return None;
    }
    let inner = contents(last);
    let semicolons = inner.iter().filter(|token| is(token, ';')).count();
    let has_loop = inner.windows(2).any(|pair| is(&pair[0], "for") && !is(&pair[1], '<'));
    if semicolons == 0 && !has_loop {
        return swallowed(&inner);
    }
    let first = inner.split_inclusive(|token| is(token, ';')).next()?;
    let is_repetition =
        last.delimiter() == Delimiter::Bracket && semicolons == 1 && first.len() < inner.len();
    // No `;` parts the half-typed code from the first swallowed statement, so its start is sought.
    let starts_statement = |&at: &usize| {
        let list = List::block(&Group::new(Delimiter::Brace, stream(&first[at..])));
        let statement = &list.parts[0];
        !statement.is_partial
            && (matches!(statement.syntax, Syntax::Let(_))
                || !statement.bodies.is_empty()
                || statement.call().is_some())
    };
    (!is_repetition)
        .then(|| inner[(0..first.len()).find(starts_statement).unwrap_or(first.len())..].to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spell;

    fn mended(code: &str) -> Option<String> {
        mend(&code.parse().unwrap()).map(|tokens| spell(&trees(tokens)))
    }

    #[test]
    fn frees_what_an_open_bracket_swallowed() {
        for half_typed in
            ["f(@)", "f(9, g(1), @)", "f(9 @)", "f(&[1, @])", "assert!(@)", "let x = g(@)"]
        {
            let code =
                format!("{{ f(1); {{ {} }} }}", half_typed.replace('@', "f(2)?; f(3); Ok(())"));
            assert_eq!(mended(&code).unwrap(), "{f(1); {f(2)?; f(3); Ok(())}}", "{half_typed}");
        }
        assert_eq!(mended("{ f(9, for n in ns { f(n) }) }").unwrap(), "{for n in ns{f(n)}}");
    }

    #[test]
    fn leaves_whole_code_alone() {
        for code in
            ["{ f([0; 3]) }", "{ f(vec![g(0); 3]) }", "{ m!(f(1); f(2);) }", "{ f(|| { g(1); }) }"]
        {
            assert_eq!(mended(code), None);
        }
    }
}
