//! The function as one test, under `FTEST_STRICT`.
//!
//! A test attribute rewrites its function, so the test only holds the user's function, and calls it.

use super::attribute::{any_applies, is_left_out, write_those};
use super::item::{signature, with_body};
use super::test::{Placement, TestAttribute, respanned};
use super::{Emitter, item_cfg};
use crate::name::Names;
use crate::source::has_test_above;
use crate::strict::Run;
use crate::syntax::{Attribute, overlay};
use crate::tokens::word;
use crate::tree::{Step, ValueRule};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

impl Emitter<'_> {
    /// The function's test, and the tests that its cases keep. Those call a split copy of the
    /// function, in a type of its own so that it has the same name, which insta puts in file names.
    pub fn whole_and_kept_tests(mut self, names: &Names, listing: &str) -> TokenStream {
        let test = if has_test_above() { TestAttribute::Above } else { TestAttribute::Bare };
        let place = Placement { test, ..Placement::at_depth(0) };
        let whole = self.whole_test(names, self.body(listing), place);
        if !names.have_own_attributes() {
            return whole;
        }
        let (cfg, holder, module) = (item_cfg(self.function), self.holder(), self.module(names));
        let path = self.function_path(place.start);
        self.run = Run::Split;
        let function = with_body(self.function, self.body(listing));
        // The mention keeps the copy from being dead code where `cfg_attr` leaves it no test.
        quote!(#whole #cfg enum #holder {} #cfg impl #holder { #function } #module
            #cfg #[used] static #holder: () = { let _ = #path; };)
    }

    pub fn whole_test(&self, names: &Names, body: impl ToTokens, place: Placement) -> TokenStream {
        let function = self.function;
        let (mut left_out, mut conditions) = (Vec::new(), Vec::new());
        let tests = names.tests();
        for (number, (_, test)) in tests.iter().enumerate() {
            if let Some(holds) = is_left_out(&test.attributes, Attribute::is_for_own_test) {
                left_out.push(quote!(#[cfg(#holds)] #number));
                conditions.push(holds);
            }
        }
        let may_lack_cases = conditions.len() == tests.len()
            && names.have_own_attributes()
            && place.test != TestAttribute::Above;
        let has_case = may_lack_cases.then(|| quote!(#[cfg(not(all(#(#conditions),*)))]));
        let for_code = write_those(&function.attributes, |attribute| !attribute.is_for_tests());
        let for_test = self.test_attributes(&overlay(&function.attributes, &[]), place);

        let (parameters, arguments) = self.parameters(place);
        let (runtime, signature, name) = (self.runtime(), signature(function), &function.name);
        let (runner, wait) = match function.asyncness {
            Some(_) => (quote!(run_whole_async), Some(hygienic!(.await))),
            None => (quote!(run_whole), None),
        };
        let run = hygienic!(#runtime::#runner(
            &[#(#left_out),*],
            move || ({ #signature #body #name })(#(#arguments),*),
            |__ftest_value| #runtime::Returned(__ftest_value).error(),
        ) #wait);
        let (head, test_name, output) = (&function.head, self.whole_name(names), &function.output);
        quote!(#[cfg(test)] #has_case #for_code #for_test
            #(#head)* #test_name(#(#parameters),*) #(#output)* { #run })
    }

    /// For these parameters rstest makes a module of the test's name, which the kept tests' has too.
    fn whole_name(&self, names: &Names) -> Ident {
        let name = &self.function.name;
        let mut attributes = self.function.parameters.iter().flat_map(|own| &own.attributes);
        let makes_module = attributes.any(|own| ["case", "values", "files"].contains(&&*own.path));
        if makes_module && names.have_own_attributes() {
            format_ident!("{}_whole", name)
        } else {
            name.clone()
        }
    }

    fn holder(&self) -> Ident {
        format_ident!("__ftest_split_{}", word(&self.function.name))
    }

    /// The function that the tests of cases call.
    pub fn function_path(&self, span: Span) -> TokenStream {
        let name = respanned(&self.function.name, span);
        let holder = (self.run == Run::Whole).then(|| self.holder()).into_iter();
        quote!(#(#holder::)* #name)
    }

    /// The `#[cfg]` under which a case with these attributes keeps its test.
    pub fn if_kept(&self, own: &[Attribute]) -> Option<TokenStream> {
        (self.run == Run::Whole).then(|| {
            let is_kept = any_applies(own, Attribute::is_for_own_test).unwrap_or(quote!(any()));
            quote!(#[cfg(#is_kept)])
        })
    }

    /// Whether the first of `steps` goes without a guard, since a plain test keeps its variables while
    /// the others run.
    pub fn outlives_its_case(&self, steps: &[Step]) -> bool {
        let step = &steps[0];
        self.run == Run::Whole
            && !step.footprint.binds.is_empty()
            && step.value_rule != ValueRule::Returned
            && !step.test_attributes.iter().any(Attribute::is_for_own_test)
            && steps[1..].iter().any(|later| !later.is_item_or_ok())
    }

    /// To replace the tracker drops it, so that it has no say in a later case's report.
    pub fn case_without_guard(&self, case: &Step, number: usize) -> TokenStream {
        let parts = case.parts().iter().map(|part| self.inner_statement(part, case, true));
        hygienic!(
            __ftest.runs(#number);
            let __ftest_tracker = &mut __ftest.tracker(true);
            #(#parts)*
            *__ftest_tracker = __ftest.tracker(false);
        )
    }
}
