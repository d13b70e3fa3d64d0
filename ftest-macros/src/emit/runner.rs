//! How a test calls its function, through one of the `ftest` crate's runners.

use super::attribute::{write, write_those};
use super::test::{Placement, respanned};
use super::{Emitter, moved_down};
use crate::strict::Plan;
use crate::syntax::{Attribute, Class, lone_binding};
use crate::tree::Style;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

impl Emitter<'_> {
    /// The runner's path, and what follows the test's number in its call.
    ///
    /// ```text
    /// fn t()                 =>    run_plain(0, super::t)
    /// async fn t() -> R      =>    run_async(0, super::t as fn() -> _, Expected::Pass, Build::Split)
    /// fn t(fixture: u8)      =>    run_sync(0, move || super::t(fixture), Expected::Pass, Build::Split)
    /// ```
    pub fn runner(
        &self,
        attributes: &[Attribute],
        arguments: &[TokenStream],
        place: Placement,
    ) -> (TokenStream, TokenStream) {
        let (function, span) = (self.function, place.start);
        let (up, name) = (place.up(), self.function_path(span));
        let runtime = self.runtime_from(place.depth, span);
        let is_strict = self.plan != Plan::Split;
        let is_plain = function.asyncness.is_none()
            && function.output.is_empty()
            && arguments.is_empty()
            && !is_strict
            && !attributes.iter().any(Attribute::should_panic);
        if is_plain {
            return (
                quote_spanned!(span=> #runtime::run_plain),
                quote_spanned!(span=> , #up #name),
            );
        }

        let call = quote_spanned!(span=> #up #name(#(#arguments),*));
        let mut work = match arguments {
            // A pointer lets all the functions of one type share a runner.
            [] => quote_spanned!(span=> #up #name as fn() -> _),
            _ => quote_spanned!(span=> move || #call),
        };
        if !function.output.is_empty() {
            // Where a panic aborts, only its message reaches the user, so that must have the error.
            let noting_error = self.noting_error(&call, &runtime);
            work = quote!(#[cfg(not(panic = "abort"))] { #work }, #[cfg(panic = "abort")] { #noting_error });
        }
        let runner = match function.asyncness {
            Some(_) => quote_spanned!(span=> #runtime::run_async),
            None => quote_spanned!(span=> #runtime::run_sync),
        };
        let expected = self.expected(attributes, &runtime, span);
        let build = Ident::new(if is_strict { "Strict" } else { "Split" }, span);
        (runner, quote_spanned!(span=> , #work, #expected, #runtime::Build::#build))
    }

    /// A closure that makes the call, and keeps the text of an error that it returns.
    fn noting_error(&self, call: &TokenStream, runtime: &TokenStream) -> TokenStream {
        let is_async = self.function.asyncness.is_some();
        let (asyncness, wait) =
            is_async.then(|| (hygienic!(async move), hygienic!(.await))).unzip();
        hygienic!(move || #asyncness {
            let __ftest_value = #call #wait;
            #runtime::note_error(#runtime::Returned(&__ftest_value).error());
            __ftest_value
        })
    }

    /// A test's parameters, and the arguments that pass them on. Names are kept, since some
    /// attributes pick a fixture by its name.
    pub fn parameters(&self, place: Placement) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let Placement { depth, start, .. } = place;
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for (index, parameter) in self.function.parameters.iter().enumerate() {
            let name = lone_binding(&parameter.syntax.pat).map_or_else(
                || format_ident!("argument_{index}", span = start),
                |name| respanned(name, start),
            );
            let for_tests =
                parameter.attributes.iter().filter(|attribute| attribute.is_for_tests());
            let attributes = for_tests
                .map(|attribute| write(attribute, moved_down(&attribute.meta, depth), start));
            let cfg = write_those(&parameter.attributes, Attribute::is_cfg);
            let ty = moved_down(&parameter.ty, depth);
            parameters.push(quote_spanned!(start=> #(#attributes)* #name: #ty));
            arguments.push(quote!(#cfg #name));
        }
        (parameters, arguments)
    }

    /// The `ftest` crate's `Expected`, which says whether and where the test should panic.
    fn expected(&self, attributes: &[Attribute], runtime: &TokenStream, span: Span) -> TokenStream {
        let is_function = self.tree.style == Style::NoHelper
            && self.tree.body.tests() == 1
            && self.function.attribute(Class::ShouldPanic).is_some()
            && !self.tree.has_files();
        let place = Ident::new(if is_function { "PanicAnywhere" } else { "PanicInCase" }, span);
        let (mut expected, mut is_for_all) =
            (quote_spanned!(span=> #runtime::Expected::Pass), true);
        for attribute in attributes.iter().rev() {
            let (applies, text) = (attribute.applies(), attribute.text().unwrap_or_default());
            // A `#[should_panic]` above one of rstest's `#[case]`s is for that case alone.
            is_for_all &= attribute.path.split("::").next() != Some("case");
            if attribute.should_panic() {
                let own = if is_for_all {
                    quote_spanned!(span=> #place(#text))
                } else {
                    quote_spanned!(span=> Unknown)
                };
                expected = quote_spanned!(span=>
                    if ::core::cfg!(#applies) { #runtime::Expected::#own } else { #expected }
                );
            }
        }
        expected
    }
}
