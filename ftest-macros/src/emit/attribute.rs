//! Writes attributes and their conditions.

use crate::syntax::{Attribute, Class};
use crate::tokens::stream;
use crate::tree::Step;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// The attribute, with `meta` between its brackets.
pub fn write(attribute: &Attribute, meta: TokenStream, span: Span) -> TokenStream {
    if attribute.when.is_empty() {
        return quote_spanned!(span=> #[#meta]);
    }
    let predicate = attribute.applies();
    quote_spanned!(span=> #[cfg_attr(#predicate, #meta)])
}

pub fn write_those(
    attributes: &[Attribute],
    is_wanted: impl Fn(&Attribute) -> bool,
) -> TokenStream {
    if attributes.is_empty() {
        return TokenStream::new();
    }
    let wanted = attributes.iter().filter(|attribute| is_wanted(attribute));
    wanted.map(|attribute| write(attribute, stream(&attribute.meta), Span::call_site())).collect()
}

/// Writes the lint levels and `#[cfg]`s, which stay on the code that they were written on.
pub fn for_code(attributes: &[Attribute]) -> TokenStream {
    write_those(attributes, Attribute::is_for_code)
}

/// Puts a statement's attributes on a block round it, since rustc ignores lint levels on a macro call.
pub fn with_attributes(attributes: &[Attribute], code: TokenStream) -> TokenStream {
    if attributes.is_empty() {
        return code;
    }
    let attributes = for_code(attributes);
    hygienic!(#attributes { #code };)
}

/// A condition to add to a gate, so that a call from other code leaves out the cases that
/// are ignored or should panic.
pub fn unless_marked(attributes: &[Attribute]) -> Option<TokenStream> {
    let is_marked = any_applies(attributes, Attribute::is_mark)?;
    Some(hygienic!(&&(__ftest.is_test() || ::core::cfg!(not(#is_marked)))))
}

/// The predicate under which one of the wanted attributes is in force, if any may be.
pub fn any_applies(
    attributes: &[Attribute],
    is_wanted: fn(&Attribute) -> bool,
) -> Option<TokenStream> {
    let predicates: Vec<_> = attributes
        .iter()
        .filter(|attribute| is_wanted(attribute))
        .map(Attribute::applies)
        .collect();
    (!predicates.is_empty()).then(|| quote!(any(#(#predicates),*)))
}

/// Says which attributes take a case out of a run. A `#[cfg]` that does not hold always does.
pub type Marks = fn(&Attribute) -> bool;

pub const ONLY_CFG: Marks = |_| false;

/// The predicate under which a case with these attributes is left out, if it can be.
pub fn is_left_out(attributes: &[Attribute], marks: Marks) -> Option<TokenStream> {
    let mut predicates = Vec::new();
    for attribute in attributes {
        let (applies, condition) = (attribute.applies(), attribute.arguments());
        if attribute.is_cfg() {
            predicates.push(quote!(all(#applies, not(#(#condition)*))));
        } else if marks(attribute) {
            predicates.push(applies);
        }
    }
    (!predicates.is_empty()).then(|| quote!(any(#(#predicates),*)))
}

/// The predicate under which all the cases of the steps are left out, if they can be.
pub fn has_no_case(steps: &[Step], marks: Marks) -> Option<TokenStream> {
    let mut predicates = Vec::new();
    for step in steps {
        predicates.push(match step {
            Step::Shared(_) => continue,
            Step::Case(case) => is_left_out(&case.test_attributes, marks)?,
            Step::Scope(scope) => has_no_case(&scope.body.steps, marks)?,
        });
    }
    Some(quote!(all(#(#predicates),*)))
}

/// `#[test]`, spelled as given, unless another test attribute takes its place.
pub fn default_test(others: &[Attribute], test: &TokenStream, span: Span) -> Option<TokenStream> {
    if others.iter().any(|attribute| attribute.class == Class::Test && attribute.when.is_empty()) {
        return None;
    }
    Some(match any_applies(others, |attribute| attribute.class == Class::Test) {
        Some(replaced) => quote_spanned!(span=> #[cfg_attr(not(#replaced), #test)]),
        None => quote_spanned!(span=> #[#test]),
    })
}
