//! While a bracket is still open, rust-analyzer puts the rest of the block inside it. This takes
//! those statements out again, so that their cases stay listed.

use super::call::Call;
use crate::token::{Kind, Token, position, text_at};

pub fn mend(tokens: &mut [Token]) {
    for token in tokens {
        let is_block = token.is_braces();
        if let Kind::Group(_, inner) = &mut token.kind {
            if is_block && let Some(swallowed) = take_swallowed(inner) {
                let half_typed = inner.iter().rposition(|token| token.is(";") || token.is_braces());
                inner.truncate(half_typed.map_or(0, |end| end + 1));
                inner.extend(swallowed);
            }
            mend(inner);
        }
    }
}

/// The statements in the open brackets that `tokens` ends with.
fn take_swallowed(tokens: &mut [Token]) -> Option<Vec<Token>> {
    let (last, before) = tokens.split_last_mut().filter(|(last, _)| !last.is_braces())?;
    let is_free_form = matches!(&*before, [.., name, bang] if bang.is("!") && !name.is("vec") && !name.text().contains("assert"));
    let is_brackets = last.is_brackets();
    let Kind::Group(_, inner) = &mut last.kind else { return None };
    let is_loop = |at: usize| inner[at].is("for") && text_at(inner, at + 1) != "<";
    let end =
        position(inner, ";").or_else(|| (0..inner.len()).any(is_loop).then(|| inner.len() - 1));
    let Some(end) = end else { return take_swallowed(inner) };
    let is_repetition =
        is_brackets && end + 1 < inner.len() && position(&inner[end + 1..], ";").is_none();
    if is_free_form || is_repetition {
        return None;
    }
    // The first of them runs on from what was typed.
    let starts_statement = |&at: &usize| {
        matches!(text_at(inner, at), "let" | "for" | "if" | "match" | "while" | "#")
            || inner[at].is_braces()
            || Call::parse(&inner[at..end]).is_some_and(|call| call.is_chain())
    };
    let start = (0..end).find(starts_statement).unwrap_or(end + 1);
    Some(inner.split_off(start))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tokens;
    use crate::token::spell;

    fn mended(code: &str) -> String {
        let mut tokens = tokens(code);
        mend(&mut tokens);
        spell(&tokens)
    }

    #[test]
    fn frees_what_an_open_bracket_swallowed() {
        for half_typed in
            ["f(@)", "f(9, g(1), @)", "f(9 @)", "f(&[1, @])", "assert!(@)", "let x = g(@)"]
        {
            let code =
                format!("{{ f(1); {{ {} }} }}", half_typed.replace('@', "f(2)?; f(3); Ok(())"));
            assert_eq!(mended(&code), "{f(1); {f(2)?; f(3); Ok(())}}", "{half_typed}");
        }
    }

    #[test]
    fn frees_a_loop() {
        assert_eq!(mended("{ f(9, for n in ns { f(n) }) }"), "{for n in ns{f(n)}}");
    }

    #[test]
    fn leaves_whole_code_alone() {
        for code in
            ["{ f([0; 3]) }", "{ f(vec![g(0); 3]) }", "{ m!(f(1); f(2);) }", "{ f(|| { g(1); }) }"]
        {
            assert_eq!(mended(code), spell(&tokens(code)));
        }
    }
}
