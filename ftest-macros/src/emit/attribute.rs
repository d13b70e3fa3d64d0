//! Writes attributes and their conditions.

use super::Emitter;
use crate::source::Host;
use crate::syntax::attribute::{Attribute, Class, Condition};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    pub(super) fn attributes<'b>(
        &self,
        attributes: impl IntoIterator<Item = &'b Attribute<'b>>,
    ) -> TokenStream {
        attributes
            .into_iter()
            .map(|attribute| self.attribute_at(attribute, 0, Span::call_site()))
            .collect()
    }

    /// The attribute, for an item `depth` modules below the function.
    pub(super) fn attribute_at(
        &self,
        attribute: &Attribute,
        depth: usize,
        span: Span,
    ) -> TokenStream {
        let meta = self.copy_down(attribute.meta, depth);
        if attribute.is_conditional() {
            let predicate = self.applies(attribute);
            quote_spanned!(span=> #[cfg_attr(#predicate, #meta)])
        } else {
            // clippy's lint on this one passes any span, and should point at what was written.
            let is_linted = attribute.class == Class::ShouldPanic && self.host == Host::Compiler;
            let span = if is_linted { self.input.span(attribute.meta[0].id) } else { span };
            quote_spanned!(span=> #[#meta])
        }
    }

    /// The `cfg` predicate under which the attribute is in force.
    pub(super) fn applies(&self, attribute: &Attribute) -> TokenStream {
        let all = |condition: &Condition| {
            let predicates = condition.iter().map(|predicate| self.copy(predicate));
            quote!(all(#(#predicates),*))
        };
        let (when, unless) = (all(&attribute.when), attribute.unless.iter().map(all));
        quote!(all(#when #(, not(#unless))*))
    }

    /// The predicate under which an attribute of one of these classes is in force, if any may be.
    pub(super) fn any_applies(
        &self,
        attributes: &[Attribute],
        classes: &[Class],
    ) -> Option<TokenStream> {
        if attributes.is_empty() {
            return None;
        }
        let predicates: Vec<_> = attributes
            .iter()
            .filter(|attribute| classes.contains(&attribute.class))
            .map(|attribute| self.applies(attribute))
            .collect();
        (!predicates.is_empty()).then(|| quote!(any(#(#predicates),*)))
    }

    /// The predicate under which code with these attributes is compiled, if it has a `cfg`.
    pub(super) fn is_compiled(&self, attributes: &[Attribute]) -> Option<TokenStream> {
        let holds = |cfg: &Attribute| {
            let (applies, predicate) = (self.applies(cfg), self.copy(cfg.arguments()));
            quote!(any(not(#applies), #predicate))
        };
        let predicates: Vec<_> = attributes
            .iter()
            .filter(|attribute| attribute.class == Class::Cfg)
            .map(holds)
            .collect();
        (!predicates.is_empty()).then(|| quote!(all(#(#predicates),*)))
    }
}
