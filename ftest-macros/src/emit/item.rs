//! The function itself, and the errors and warnings that stand beside it.

use super::attribute::{for_code, write_those};
use super::statement::without_test_attributes;
use crate::check::{Severity, Warning};
use crate::explain;
use crate::source::Lints;
use crate::strict::Plan;
use crate::syntax::{Attribute, Function};
use crate::tokens::regroup;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Error;

/// The function with another body, and without the attributes that go to its tests.
pub fn with_body(function: &Function, body: impl ToTokens) -> TokenStream {
    let (cfg, signature) = (item_cfg(function), signature(function));
    let attributes = write_those(&function.attributes, |attribute| {
        !attribute.is_for_tests() || attribute.path == "coverage"
    });
    quote!(#cfg #attributes #signature #body)
}

fn signature(
    Function { head, name, parentheses, parameters, output, .. }: &Function,
) -> TokenStream {
    let parameters = parameters.iter().map(|parameter| {
        let (attributes, tokens) = (for_code(&parameter.attributes), &parameter.tokens);
        quote!(#attributes #(#tokens)*)
    });
    let parameters = regroup(parentheses, quote!(#(#parameters),*));
    quote!(#(#head)* #name #parameters #(#output)*)
}

/// The function as it was written, which is no test.
pub fn without_tests(function: &Function) -> TokenStream {
    with_body(function, without_test_attributes(&function.body))
}

/// The `#[cfg]`s for the function and for each item beside it.
pub fn item_cfg(function: &Function) -> TokenStream {
    let own = write_those(&function.attributes, Attribute::is_cfg);
    quote!(#[cfg(test)] #own)
}

/// The error, and after it the function, so that nothing that uses the function fails as well.
pub fn error(error: &Error, function: TokenStream) -> TokenStream {
    let mut message = Literal::string(&error.to_string());
    message.set_span(error.span());
    // syn would write `::core::compile_error!`, which a user's span in edition 2015 does not reach.
    quote_spanned!(error.span()=> compile_error! { #message } #function)
}

/// The use of a deprecated constant is the only warning that a stable macro can give. The lint
/// levels keep it a warning under `-D warnings`.
///
/// ```text
/// #[warn(warnings, deprecated)] const _: () = { #[deprecated(note = "..")] const FTEST: () = (); FTEST };
/// ```
pub fn warning(
    function: &Function,
    plan: Plan,
    Warning { message, severity }: Warning,
) -> TokenStream {
    let (cfg, at, text) = (item_cfg(function), message.span(), message.to_string());
    match severity {
        Severity::State if plan == Plan::Whole => TokenStream::new(),
        Severity::Mistake | Severity::State if plan != Plan::Split => {
            let refusal = message!(at, "{text} FTEST_STRICT makes this an error.");
            cfg.into_iter().chain(error(&refusal, TokenStream::new())).collect()
        }
        Severity::Hint if Lints::at(function).may_forbid_warning() => {
            explain::print(&function.name, &format!("draws a warning: {text}\n"));
            TokenStream::new()
        }
        Severity::Mistake | Severity::State | Severity::Hint => {
            let mention = Ident::new("FTEST", at);
            quote!(#cfg #[warn(warnings, deprecated)] const _: () = {
                #[deprecated(note = #text)]
                const FTEST: () = ();
                #mention
            };)
        }
    }
}
