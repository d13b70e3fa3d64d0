//! The function as one test, under `FTEST_STRICT`.
//!
//! A test attribute rewrites its function, so the test only calls the user's function, as the tests
//! that its cases keep do.

use super::attribute::{any_applies, is_left_out, write_those};
use super::item::with_body;
use super::test::{Placement, TestAttribute, respanned};
use super::{Emitter, item_cfg};
use crate::name::Names;
use crate::source::has_test_above;
use crate::strict::Plan;
use crate::syntax::{Attribute, Class, overlay};
use crate::tokens::word;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

impl Emitter<'_> {
    /// The function, its test, and the tests that its cases keep.
    pub fn whole_and_kept_tests(&self, names: &Names, listing: &str) -> TokenStream {
        // A `#[test]` above may be another crate's, which adds none if the function has one below.
        let is_test = self.function.attribute(Class::Test).is_none() && has_test_above();
        let test = if is_test { TestAttribute::Above } else { TestAttribute::Bare };
        let place = Placement { test, ..Placement::at_depth(0) };
        let mut output = self.whole_test(names, self.body(listing), place);
        output.extend(self.has_kept_tests.then(|| self.module(names)));
        output
    }

    /// The function is in a type of its own, so that it can have the same name as its test. insta
    /// puts that name in the names of its files.
    ///
    /// ```text
    /// fn t() { .. }    =>    enum Holder {}  impl Holder { fn t() { .. } }
    ///                        #[test] fn t() { run_whole(&[<left out>], || Holder::t(), ..) }
    /// ```
    pub fn whole_test(&self, names: &Names, body: impl ToTokens, place: Placement) -> TokenStream {
        let (function, has_kept_tests) = (self.function, names.have_own_attributes());
        let (mut left_out, mut conditions) = (Vec::new(), Vec::new());
        let tests = names.tests();
        for (number, (_, test)) in tests.iter().enumerate() {
            if let Some(holds) = is_left_out(&test.attributes, Attribute::is_for_own_test) {
                left_out.push(quote!(#[cfg(#holds)] #number));
                conditions.push(holds);
            }
        }
        let may_lack_cases =
            conditions.len() == tests.len() && has_kept_tests && place.test != TestAttribute::Above;
        let has_case = may_lack_cases.then(|| quote!(#[cfg(not(all(#(#conditions),*)))]));
        let for_test = self.test_attributes(&overlay(&function.attributes, &[]), place);

        let (parameters, arguments) = self.parameters(place);
        let (runtime, path) = (self.runtime(), self.function_path(place.start));
        let (runner, wait) = match function.asyncness {
            Some(_) => (quote!(run_whole_async), Some(hygienic!(.await))),
            None => (quote!(run_whole), None),
        };
        let (tracks_caller, for_other_code) =
            has_kept_tests.then(|| self.for_other_code(place)).flatten().unzip();
        let call = hygienic!(#runtime::#runner(
            &[#(#left_out),*],
            move || #path(#(#arguments),*),
            |__ftest_value| #runtime::Returned(__ftest_value).error(),
        ) #wait);
        let (cfg, holder, with_body) =
            (item_cfg(function), self.holder(), with_body(function, body));
        let (head, output) = (&function.head, &function.output);
        let name = if has_kept_tests { self.name_beside_module() } else { function.name.clone() };
        let lints = self.lint_levels();
        quote!(#cfg enum #holder {} #cfg impl #holder { #with_body }
            #[cfg(test)] #has_case #lints #tracks_caller #for_test
            #(#head)* #name(#(#parameters),*) #(#output)* { #for_other_code #call })
    }

    /// The function's docs and lint levels, for its test. Only the body can fulfil an `#[expect]`.
    fn lint_levels(&self) -> TokenStream {
        let mut attributes = self.function.attributes.clone();
        for expect in attributes.iter_mut().filter(|attribute| attribute.path == "expect") {
            expect.meta[0] = Ident::new("allow", expect.span()).into();
        }
        write_those(&attributes, |attribute| !attribute.is_for_tests())
    }

    /// An attribute and a statement that let other code run a case such as one with `#[serial]`,
    /// which the test leaves out. The harness calls from the place of the `#[test]`, which is ours
    /// unless another macro writes it.
    fn for_other_code(&self, place: Placement) -> Option<(TokenStream, TokenStream)> {
        let is_foreign = |attribute: &Attribute| attribute.is_macro() && !attribute.is_plain_test();
        let is_ours = place.test == TestAttribute::Bare
            && self.function.asyncness.is_none()
            && self.function.parameters.is_empty()
            && !self.function.attributes.iter().any(is_foreign);
        let (path, caller) =
            (self.function_path(place.start), hygienic!(::core::panic::Location::caller()));
        is_ours.then(|| {
            (quote!(#[track_caller]), hygienic!(if #caller != (|| #caller)() { return #path(); }))
        })
    }

    /// For these parameters rstest makes a module of the test's name, which the kept tests' has too.
    fn name_beside_module(&self) -> Ident {
        let name = &self.function.name;
        let mut attributes = self.function.parameters.iter().flat_map(|own| &own.attributes);
        let makes_module = attributes.any(|own| ["case", "values", "files"].contains(&&*own.path));
        if makes_module { format_ident!("{}_whole", name) } else { name.clone() }
    }

    fn holder(&self) -> Ident {
        format_ident!("__ftest_holder_{}", word(&self.function.name))
    }

    /// The function that the tests call.
    pub fn function_path(&self, span: Span) -> TokenStream {
        let name = respanned(&self.function.name, span);
        let holder = (self.plan == Plan::Whole).then(|| self.holder()).into_iter();
        quote!(#(#holder::)* #name)
    }

    /// The `#[cfg]` under which a case with these attributes keeps its test.
    pub fn if_kept(&self, own: &[Attribute]) -> Option<TokenStream> {
        (self.plan == Plan::Whole).then(|| {
            let is_kept = any_applies(own, Attribute::is_for_own_test).unwrap_or(quote!(any()));
            quote!(#[cfg(#is_kept)])
        })
    }
}
