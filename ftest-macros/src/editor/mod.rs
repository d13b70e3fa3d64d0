//! Everything that exists only for rust-analyzer. A build only asks `is_host`, so a reader may skip it.
//!
//! By default the editor shows a macro no comments, and a test whose name differs from rustc's runs
//! nothing. So the comments come from the saved file, and are matched to the unsaved function. Where
//! they do not fit it, the names are in doubt, and the tests say so.

mod align;
mod disk;
mod fit;
mod mend;
mod module;
mod node;
mod package;
mod pair;
mod span;
#[cfg(test)]
mod testing;

pub use mend::mend;

use crate::emit::Emitter;
use crate::name::name;
use crate::source::{Columns, Notes, SpanReader};
use crate::strict;
use crate::syntax::{Function, List};
use crate::tokens::mentions;
use crate::tree::{Table, Tree};
use align::Alignment;
use module::Certainty;
use package::Package;
use proc_macro2::{Span, TokenStream};

pub fn is_host() -> bool {
    proc_macro::is_available() && (!span::has_text() || span::place(Span::call_site()).is_some())
}

/// The function and its tests. Completion works best in a body that is untouched, so the body is the
/// one in `written`, and not what [`mend()`] made of that.
pub fn output(tree: &Tree, written: &TokenStream, mended: Option<&TokenStream>) -> TokenStream {
    let function = tree.function;
    let (notes, certainty) = if span::has_text() {
        let reader = SpanReader { is_typed: span::is_typed, columns: Columns::Bytes };
        (Notes::read(tree, &|list| reader.notes(list)), Certainty::Sure)
    } else {
        let alignment = align_with_saved(function);
        // Half-typed code cannot be run, so no name in it can mislead.
        let is_half_typed = mended.is_some() || is_half_typed(&function.body);
        let certainty = if is_half_typed { Certainty::Sure } else { certainty(tree, &alignment) };
        (Notes::read(tree, &|list| alignment.notes(list)), certainty)
    };
    let names = name(tree, &notes);
    let certainty = if names.lack_a_line() { Certainty::InDoubt } else { certainty };
    let emitter = Emitter::new(tree, strict::plan(tree, &names));
    module::function_and_tests(&emitter, written.clone().into_iter().last(), &names, certainty)
}

fn align_with_saved(function: &Function) -> Alignment {
    let name = function.name.to_string();
    let candidates = Package::being_expanded().map(|package| disk::candidates(&package, &name));
    align::best(function, &candidates.unwrap_or_default())
}

fn is_half_typed(list: &List) -> bool {
    list.parts.iter().any(|part| part.is_partial || mentions(part.code(), &["__ra_fixup"]))
}

/// Only the comments in the body, its blocks, its split loops and their tables can name a test.
fn certainty(tree: &Tree, alignment: &Alignment) -> Certainty {
    let mut lists = vec![tree.body.list];
    for scope in tree.body.scopes() {
        lists.push(scope.body.list);
        if let Some(Table::List { rows, .. }) = scope.rows() {
            lists.push(rows);
        }
    }
    let is_in_doubt =
        lists.iter().flat_map(|list| &list.parts).any(|part| alignment.is_in_doubt(part));
    if is_in_doubt { Certainty::InDoubt } else { Certainty::Sure }
}
