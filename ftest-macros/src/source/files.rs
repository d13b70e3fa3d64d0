//! The files that are there while a function is compiled.

use crate::tree::Table;
use proc_macro2::Span;

/// The table for a loop over files. Data that is absent gives no paths, and then fails at run time.
#[cfg(feature = "files")]
pub fn file_table(at: Span, patterns: Vec<String>) -> syn::Result<Option<Table>> {
    use ftest_files::{AtBuild, Problem, search, spell, split_variable};
    let texts: Vec<_> = patterns.iter().map(String::as_str).collect();
    let paths = match search(AtBuild::default(), texts[0], &texts[1..]) {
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

/// The variables for the patterns in `code`, as the runtime reads them.
#[cfg(feature = "files")]
pub fn variables_at_build(code: &str) -> String {
    ftest_files::AtBuild::record(code)
}

/// Only `ftest::files` needs them, so other builds do not depend on their place.
#[cfg(not(feature = "files"))]
pub fn variables_at_build(_: &str) -> String {
    String::new()
}
