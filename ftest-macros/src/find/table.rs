//! The rows of a `for` loop, where they can be counted from the source.

use super::bindings::Bindings;
use crate::syntax::literal;
use crate::syntax::statement::{self, Statement};
use crate::token::{Token, peel, position};
use crate::tree::Table;

const LONGEST_RANGE: usize = 64;

/// The table that `for _ in iterated` goes through.
pub fn iterated<'a>(iterated: &'a [Token], bindings: &Bindings<'a>) -> Option<Table<'a>> {
    let iterated = peel(iterated);
    let rows = match iterated {
        [rows @ .., dot, method, _]
            if dot.is(".") && matches!(method.text(), "iter" | "into_iter") =>
        {
            peel(rows)
        }
        rows => rows,
    };
    match rows {
        [name] if name.ident().is_some() => bindings.get(name.ident()?)?.table.clone(),
        [ampersand, name] if ampersand.is("&") && name.ident().is_some() => {
            bindings.get(name.ident()?)?.table.clone()
        }
        _ => list(rows).or_else(|| range(iterated)),
    }
}

/// The table that a `let` or a `const` binds.
pub fn bound<'a>(statement: &Statement, value: &'a [Token]) -> Option<Table<'a>> {
    list(value).filter(|_| !statement.has_cfg())
}

fn list(tokens: &[Token]) -> Option<Table<'_>> {
    let brackets = match tokens {
        [ampersand, rest @ ..] if ampersand.is("&") => return list(peel(rest)),
        [brackets] if brackets.is_brackets() => brackets,
        [vec, bang, brackets] if vec.is("vec") && bang.is("!") => brackets,
        _ => return None,
    };
    let rows = statement::elements(brackets.inner());
    let is_countable = !rows.is_empty()
        && position(brackets.inner(), ";").is_none()
        && !rows.iter().any(Statement::has_cfg);
    is_countable.then_some(Table::List { brackets, rows })
}

fn range(tokens: &[Token]) -> Option<Table<'_>> {
    let dots = position(tokens, "..").or_else(|| position(tokens, "..="))?;
    let first = literal::integer(&tokens[..dots])?;
    let length = literal::integer(&tokens[dots + 1..])?.checked_sub(first)?;
    let count = usize::try_from(length).ok()?.saturating_add(usize::from(tokens[dots].is("..=")));
    (1..=LONGEST_RANGE).contains(&count).then_some(Table::Range { at: &tokens[0], first, count })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tokens;

    fn rows(code: &str) -> Option<usize> {
        iterated(&tokens(code), &Bindings::default()).map(|table| table.len())
    }

    #[test]
    fn countable() {
        let counts =
            ["[1, 2,]", "&[1]", "vec![1, 2].into_iter()", "-2..2", "1..=64", "(0u8..0x10)"]
                .map(rows);
        assert_eq!(counts, [2, 1, 2, 4, 64, 16].map(Some));
    }

    #[test]
    fn uncountable() {
        for code in [
            "[]",
            "[0; 3]",
            "[#[cfg(a)] 1, 2]",
            "0..=64",
            "3..3",
            "3..1",
            "0..n",
            "0..",
            "[1].map(g)",
            "rows",
        ] {
            assert_eq!(rows(code), None, "{code}");
        }
    }
}
