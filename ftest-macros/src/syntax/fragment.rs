//! The invisible groups that `macro_rules!` puts round a `$fragment`. The compiler ignores them
//! once they have passed through a macro, so those that bear on precedence become parentheses.

use crate::tokens::{
    contents, delimited, ends_with, group, is, may_end_statement, position, starts_with, stream,
};
use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenTree};
use syn::Expr;

pub fn dissolved(group: &Group) -> Vec<TokenTree> {
    dissolve(contents(group))
}

/// Only the top level: a group that is copied as it is keeps its meaning.
pub fn dissolve(tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    if position(&tokens, Delimiter::None).is_none() {
        return tokens;
    }
    let mut output = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let Some(fragment) = delimited(token, Delimiter::None) else {
            output.push(token.clone());
            continue;
        };
        let (inner, after) = (dissolved(fragment), &tokens[at + 1..]);
        if needs_parens(&output, fragment, after) {
            let span = Span::call_site().located_at(fragment.span());
            output.push(group(Delimiter::Parenthesis, stream(&inner), span).into());
            continue;
        }
        // A `$stmt` that is a `let` needs no `;` while it is in its group, but does without.
        let is_open =
            starts_with(&inner, "let") && !ends_with(&inner, ';') && !starts_with(after, ';');
        output.extend(inner);
        output.extend(is_open.then(|| Punct::new(';', Spacing::Alone).into()));
    }
    output
}

fn needs_parens(before: &[TokenTree], fragment: &Group, after: &[TokenTree]) -> bool {
    let is_postfix = match after {
        [first, second, ..] if is(first, '.') => !is(second, '.'),
        _ => {
            starts_with(after, '?')
                || starts_with(after, [Delimiter::Parenthesis, Delimiter::Bracket])
        }
    };
    let is_operator = |token: &TokenTree| match token {
        TokenTree::Punct(_) => !is(token, [',', ';', ':', '=', '#', '\'']),
        _ => is(token, ["as", "mut"]),
    };
    let is_operand = match before {
        [.., first, last] if is(last, '=') => is(first, ['=', '!', '<', '>', '.']),
        [.., first, last] if is(last, '>') => !is(first, '='),
        _ => before.last().is_some_and(is_operator),
    } || after.first().is_some_and(is_operator)
        || matches!(after, [first, second, ..] if is(first, '=') && is(second, '='));
    let Ok(expr) = syn::parse2(fragment.stream()) else { return false };
    let mut expr: &Expr = &expr;
    while let Expr::Group(inner) = expr {
        expr = &inner.expr;
    }
    match expr {
        Expr::Block(_) | Expr::If(_) | Expr::Match(_) | Expr::Unsafe(_) => {
            is_operand && !is_postfix
        }
        // In a condition, the braces of a struct would be taken for the body.
        _ if is_in_condition(before)
            && position(&contents(fragment), Delimiter::Brace).is_some() =>
        {
            true
        }
        Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) | Expr::Closure(_) | Expr::Assign(_) => {
            is_operand || is_postfix
        }
        Expr::Unary(_) | Expr::Reference(_) => is_postfix,
        // Otherwise a call of the field would be a call of a method.
        Expr::Field(_) => starts_with(after, Delimiter::Parenthesis),
        _ => false,
    }
}

fn is_in_condition(before: &[TokenTree]) -> bool {
    let mut statements = before.rsplit(may_end_statement);
    statements.next().is_some_and(|last| position(last, ["if", "while", "match", "in"]).is_some())
}

/// Whether `rest` starts with a fragment of several tokens that is only a part of a statement.
pub fn is_operand_fragment(before: &[TokenTree], rest: &[TokenTree]) -> bool {
    let stands_alone = (before.is_empty() || ends_with(before, [';', '=']))
        && (rest.len() == 1 || starts_with(&rest[1..], ';'));
    let is_path = |tokens: &[TokenTree]| {
        tokens.iter().all(|token| matches!(token, TokenTree::Ident(_)) || is(token, ':'))
    };
    let tokens = delimited(&rest[0], Delimiter::None).map(dissolved).unwrap_or_default();
    tokens.len() > 1 && !stands_alone && !is_path(&tokens)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spell;
    use crate::tokens::trees;
    use proc_macro2::TokenStream;
    use quote::quote;

    fn joined(before: &str, fragment: &str, after: &str) -> String {
        let [before, fragment, after] =
            [before, fragment, after].map(|s| s.parse::<TokenStream>().unwrap());
        let fragment = Group::new(Delimiter::None, fragment);
        spell(&dissolve(trees(quote!(#before #fragment #after))))
    }

    #[test]
    fn keeps_precedence() {
        assert_eq!(joined("", "1 + 1", "* 2"), "(1+1)*2");
        assert_eq!(joined("-", "a - b", ""), "-(a-b)");
        assert_eq!(joined("a ==", "b || c", ""), "a==(b||c)");
        assert_eq!(joined("", "-1", ".abs()"), "(-1).abs()");
        assert_eq!(joined("", "a as u8", "< b"), "(a as u8)<b");
        assert_eq!(joined("", "|x| x", "(1)"), "(|x|x)(1)");
        assert_eq!(joined("match", "S { a }", "{}"), "match(S{a}){}");
        assert_eq!(joined("if", "S { a }.b()", "&& c {}"), "if(S{a}.b())&&c{}");
        assert_eq!(joined("", "a.b", "(1)"), "(a.b)(1)");
        assert_eq!(joined("", "if a { 1 } else { 2 }", "+ 3"), "(if a{1}else{2})+3");
    }

    #[test]
    fn adds_no_needless_parentheses() {
        assert_eq!(joined("let x =", "1 + 1", ";"), "let x=1+1;");
        assert_eq!(joined("", "Vec<u8>", "::new()"), "Vec<u8>::new()");
        assert_eq!(joined("", "-1", "..=1"), "-1..=1");
        assert_eq!(joined("", "util::check", "(1)"), "util::check(1)");
    }

    #[test]
    fn a_let_ends_with_one_semicolon() {
        assert_eq!(joined("", "let x = 1 + 1", "*y = 2"), "let x=1+1; *y=2");
        assert_eq!(joined("", "let x = 1", ";"), "let x=1;");
    }
}
