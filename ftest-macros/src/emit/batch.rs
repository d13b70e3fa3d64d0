//! A batch of cases that `tune` has moved out of the function's own frame.

use super::Emitter;
use crate::tokens::stream;
use crate::tree::Step;
use crate::tune::{Batch, Form};
use crate::variables::Effect;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// Cases in a `fn`, a closure or an `async` block, whose `?` is passed on.
    /// The batch is at the start of `steps`.
    ///
    /// ```text
    /// f(1); ..; f(64);    =>    if __ftest.is_within(0, 64) { (|| { <the gated cases> })() };
    /// ```
    pub fn batch(&self, batch: &Batch, steps: &[Step], first: usize) -> TokenStream {
        let steps = &steps[..batch.length];
        let (mut cases, mut written) = (TokenStream::new(), 0);
        while let [Step::Case(case), later @ ..] = &steps[written..] {
            written += self.cases(case, later, first + written, &mut cases);
        }
        let any = |effect| steps.iter().any(|step| step.footprint().does(effect));
        let tries = any(Effect::Tries) && !self.function.output.is_empty();
        let (runtime, ty) = (self.runtime(), stream(self.function.return_type()));
        let value = tries.then(|| hygienic!(<#ty as #runtime::Outcome>::pass()));
        let awaits = any(Effect::Awaits) && self.function.asyncness.is_some();
        let mut code = match batch.form {
            Form::Function => {
                let (asyncness, wait) = awaits.then(|| (quote!(async), quote!(.await))).unzip();
                let output = tries.then(|| quote!(-> #ty));
                hygienic!({
                    #asyncness fn __ftest_cases(__ftest: #runtime::Selection) #output { #cases #value }
                    __ftest_cases(__ftest) #wait
                })
            }
            Form::Closure if awaits => hygienic!(async { #cases #value }.await),
            Form::Closure => hygienic!((|| { #cases #value })()),
        };
        if tries {
            code = hygienic!(
                let __ftest_value = #code;
                if #runtime::Outcome::is_pass(&__ftest_value) {} else { return __ftest_value; }
            );
        }
        let count = steps.len();
        hygienic!(if __ftest.is_within(#first, #count) { #code };)
    }
}
