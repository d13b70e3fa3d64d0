//! Words that cannot be plain identifiers. A `match` is the quickest look-up in unoptimised code.

/// Whether `word` is a keyword in every edition.
#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "as" | "break" | "const" | "continue" | "crate" | "else" | "enum" | "extern" | "false"
            | "fn" | "for" | "if" | "impl" | "in" | "let" | "loop" | "match" | "mod" | "move"
            | "mut" | "pub" | "ref" | "return" | "self" | "static" | "struct" | "super" | "trait"
            | "true" | "type" | "unsafe" | "use" | "where" | "while"
    )
}

/// Whether `word` is a keyword, or is kept for one, in any edition.
#[rustfmt::skip]
pub fn is_reserved(word: &str) -> bool {
    word.len() <= "continue".len()
        && (is_keyword(word) || matches!(
            word,
            "abstract" | "async" | "await" | "become" | "box" | "do" | "dyn" | "final" | "gen"
                | "macro" | "override" | "priv" | "try" | "typeof" | "unsized" | "virtual" | "yield"
        ))
}
