//! The function as a plain test, for clippy. It knows a test only by `#[test]` on the function, and
//! skips many lints in code that a macro has rebuilt.

use super::attribute::{default_test, write_those};
use super::statement::without_test_attributes;
use super::{Emitter, item_cfg};
use crate::syntax::{Attribute, Function, row_attributes};
use crate::tokens::{is, stream};
use proc_macro2::{Span, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// ```text
    /// #[ftest] fn t() { #[ignore] f(1); }    =>    #[cfg(test)] #[test] fn t() { f(1); }
    /// ```
    pub fn plain_test(&self) -> TokenStream {
        let Function { attributes, attribute_tokens, head, parentheses, output, body, .. } =
            self.function;
        let test = default_test(attributes, &self.test_path(), Span::call_site());

        // A plain test that returns a value cannot be `#[should_panic]`.
        let is_kept = |attribute: &Attribute| !attribute.should_panic() || output.is_empty();
        let written = if attributes.iter().all(is_kept) {
            attribute_tokens
        } else {
            &write_those(attributes, is_kept)
        };
        let (stand_in, body) = (self.stand_in(), without_test_attributes(body));
        let name = if stand_in.is_some() { self.test_alias() } else { self.function.name.clone() };
        let imports = self.imports();
        quote!(#imports #stand_in #[cfg(test)] #test #written #(#head)* #name #parentheses #(#output)* #body)
    }

    /// A test attribute takes away `async` and the parameters, but other code may call the function.
    fn stand_in(&self) -> Option<TokenStream> {
        let Function { head, name, asyncness, parameters, output, .. } = self.function;
        let (cfg, runtime) = (item_cfg(self.function), self.runtime());
        let types = parameters.iter().map(|parameter| stream(&parameter.ty));
        let output = if self.function.returns_impl() { &[] } else { &output[..] };
        (asyncness.is_some() || !parameters.is_empty()).then(|| {
            quote!(
                #cfg #(#head)* #name(#(_: #types),*) #(#output)* { #runtime::unreached() }
                #cfg const _: () = { let _ = #name; };
            )
        })
    }

    /// An import that only a case's attribute uses must still count as used.
    fn imports(&self) -> TokenStream {
        let (cfg, mut imports) = (item_cfg(self.function), TokenStream::new());
        for statement in
            self.tree.code.all().into_iter().filter(|statement| !statement.written.is_item())
        {
            for attribute in
                statement.written.attributes.iter().chain(&row_attributes(statement.written))
            {
                let (applies, name) = (attribute.applies(), &attribute.meta[0]);
                if attribute.is_macro() && is(name, attribute.path.as_str()) {
                    imports
                        .extend(quote!(#cfg #[cfg(#applies)] const _: () = { use #name as _; };));
                }
            }
        }
        imports
    }
}
