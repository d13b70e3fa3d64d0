//! What tokens do not say: comments, blank lines, where code stands, and which files there are. Only
//! this step looks at the locations of spans or at the disk.

mod align;
mod compiler;
mod disk;
mod fit;
mod gap;
mod host;
mod lex;
mod node;
mod notes;
mod package;
mod pair;
mod shorten;
mod spans;
#[cfg(test)]
mod testing;

pub use compiler::{forbids_warnings, runtime_name};
pub use host::{Host, are_same, edges, file_and_line, hygiene};
pub use lex::{Lexeme, lexemes};
pub use notes::{Excerpt, Line, Note, Notes};
pub use shorten::shorten;

use crate::syntax::{Function, List};
use crate::tokens::{is, mentions};
use align::Alignment;
use package::Package;

pub enum Source {
    Spans(Host),
    Disk(Alignment),
}

impl Source {
    pub fn open(host: Host, function: &Function, is_mended: bool) -> Self {
        if host::have_text() {
            return Self::Spans(host);
        }
        let candidates = Package::being_expanded()
            .map(|package| disk::candidates(&package, &function.name.to_string()));
        let mut alignment = align::best(function, &candidates.unwrap_or_default());
        // Half-typed code cannot be run, so no name in it can mislead.
        if is_mended || is_half_typed(&function.body) {
            alignment.forget_doubts();
        }
        Self::Disk(alignment)
    }

    /// A note for each of the list's parts.
    pub fn notes(&self, list: &List) -> Vec<Note> {
        match self {
            Self::Spans(host) => spans::notes(*host, list),
            Self::Disk(alignment) => list.parts.iter().map(|part| alignment.note(part)).collect(),
        }
    }
}

fn is_half_typed(list: &List) -> bool {
    list.parts.iter().any(|part| part.is_partial || mentions(part.code(), &["__ra_fixup"]))
}

/// Whether a macro wrote the function, or its body: the tokens that one makes all have its span.
pub fn is_generated(function: &Function) -> bool {
    let first = function.body.parts.first().map(|first| &first.tokens[..]);
    are_same(function.keyword, function.parentheses.span())
        || matches!(first, Some([first, second, ..]) if !is(first, '#') && are_same(first.span(), second.span()))
}

/// Whether another attribute added this `fn` to the user's function.
pub fn is_injected(function: &Function, nested: &syn::Signature) -> bool {
    are_same(nested.fn_token.span, nested.ident.span())
        && !are_same(function.keyword, function.parentheses.span())
}

/// The files that match, or what is wrong.
#[cfg(feature = "files")]
pub fn files(pattern: &str) -> Option<Result<Vec<String>, String>> {
    use ftest_files::{search, spell};
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(".".into());
    Some(search(root.as_ref(), pattern).map(|paths| paths.iter().map(|path| spell(path)).collect()))
}

/// rustc then asks for the feature.
#[cfg(not(feature = "files"))]
pub fn files(_: &str) -> Option<Result<Vec<String>, String>> {
    None
}
