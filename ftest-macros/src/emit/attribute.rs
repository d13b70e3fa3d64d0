//! Writes attributes and their conditions.

use super::Emitter;
use crate::syntax::{Attribute, Class, Condition};
use crate::tokens::stream;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    pub fn attributes<'b>(
        &self,
        attributes: impl IntoIterator<Item = &'b Attribute>,
    ) -> TokenStream {
        attributes
            .into_iter()
            .map(|attribute| write(attribute, stream(&attribute.meta), Span::call_site()))
            .collect()
    }

    /// Those that stay on the code that they were written on.
    pub fn code_attributes(&self, attributes: &[Attribute]) -> TokenStream {
        self.attributes(attributes.iter().filter(|attribute| attribute.is_for_code()))
    }

    /// Puts a statement's attributes on a block round it, since rustc ignores lint levels on a macro call.
    pub fn with_attributes(&self, attributes: &[Attribute], code: TokenStream) -> TokenStream {
        if attributes.is_empty() {
            return code;
        }
        let attributes = self.code_attributes(attributes);
        quote_spanned!(self.hidden=> #attributes { #code };)
    }

    /// The rest of a guard: a call of the whole function leaves out ignored and panicking cases.
    pub fn unless_marked(&self, attributes: &[Attribute]) -> Option<TokenStream> {
        let is_marked = any_applies(attributes, Attribute::is_mark)?;
        Some(quote_spanned!(self.hidden=> && (__ftest.is_one() || ::core::cfg!(not(#is_marked)))))
    }
}

/// The attribute, with `meta` between its brackets.
pub fn write(attribute: &Attribute, meta: TokenStream, span: Span) -> TokenStream {
    if attribute.is_conditional() {
        let predicate = applies(attribute);
        quote_spanned!(span=> #[cfg_attr(#predicate, #meta)])
    } else {
        quote_spanned!(span=> #[#meta])
    }
}

/// The `cfg` predicate under which the attribute is in force.
pub fn applies(attribute: &Attribute) -> TokenStream {
    let all = |condition: &Condition| quote!(all(#(#condition),*));
    let (when, unless) = (all(&attribute.when), attribute.unless.iter().map(all));
    quote!(all(#when #(, not(#unless))*))
}

/// The predicate under which one of the wanted attributes is in force, if any may be.
pub fn any_applies(
    attributes: &[Attribute],
    is_wanted: fn(&Attribute) -> bool,
) -> Option<TokenStream> {
    let predicates: Vec<_> =
        attributes.iter().filter(|attribute| is_wanted(attribute)).map(applies).collect();
    (!predicates.is_empty()).then(|| quote!(any(#(#predicates),*)))
}

/// The predicate under which code with these attributes is compiled, if it has a `cfg`.
pub fn is_compiled(attributes: &[Attribute]) -> Option<TokenStream> {
    let holds = |cfg: &Attribute| {
        let (applies, predicate) = (applies(cfg), cfg.arguments());
        quote!(any(not(#applies), #(#predicate)*))
    };
    let predicates: Vec<_> =
        attributes.iter().filter(|attribute| attribute.class == Class::Cfg).map(holds).collect();
    (!predicates.is_empty()).then(|| quote!(all(#(#predicates),*)))
}

/// `#[test]`, spelled as given, unless another test attribute takes its place.
pub fn default_test(others: &[Attribute], test: &TokenStream, span: Span) -> Option<TokenStream> {
    if others.iter().any(|attribute| attribute.class == Class::Test && !attribute.is_conditional())
    {
        return None;
    }
    Some(match any_applies(others, |attribute| attribute.class == Class::Test) {
        Some(replaced) => quote_spanned!(span=> #[cfg_attr(not(#replaced), #test)]),
        None => quote_spanned!(span=> #[#test]),
    })
}
