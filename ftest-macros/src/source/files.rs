//! The files that are there while a function is compiled.

use crate::tree::Table;
use proc_macro2::Span;

/// The table for a loop over files. Data that is absent gives no paths, and then fails at run time.
#[cfg(feature = "files")]
pub fn file_table(at: Span, patterns: Vec<String>) -> syn::Result<Option<Table>> {
    use ftest_files::{Problem, root, search, spell, split_variable};
    let texts: Vec<_> = patterns.iter().map(String::as_str).collect();
    let paths = match search(&root(None), texts[0], &texts[1..]) {
        Ok((_, paths)) => paths.iter().map(|path| spell(path)).collect(),
        Err(Problem::Absent(_)) => Vec::new(),
        Err(Problem::Invalid(message)) => return Err(syn::Error::new(at, message)),
    };
    let variables = texts.iter().map(|text| split_variable(text).0.into()).collect();
    Ok(Some(Table::Files { at, patterns, variables, paths }))
}

/// rustc then asks for the feature.
#[cfg(not(feature = "files"))]
pub fn file_table(_: Span, _: Vec<String>) -> syn::Result<Option<Table>> {
    Ok(None)
}

/// Only `ftest::files` needs it, so other builds do not depend on their place.
pub fn package_folder() -> String {
    std::env::var("CARGO_MANIFEST_DIR").ok().filter(|_| cfg!(feature = "files")).unwrap_or_default()
}
