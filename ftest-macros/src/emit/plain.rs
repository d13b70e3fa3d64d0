//! The function as a plain test, for clippy. It knows a test only by `#[test]` on the function, and
//! skips many lints in code that a macro has rebuilt.

use super::Emitter;
use super::attribute::{self, default_test};
use crate::syntax::{
    Attribute, Class, Function, List, Statement, Syntax, row_attributes, without_row_attributes,
};
use crate::tokens::{is, regroup, stream, until};
use proc_macro2::{Group, Span, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub fn plain_test(&self) -> TokenStream {
        let Function { attributes, signature, head, parentheses, output, body, .. } = self.function;
        let test = default_test(attributes, &quote!(test), Span::call_site());
        let mut written = stream(&signature[..signature.len() - head.len() - 1 - output.len()]);
        // A plain test that returns a value cannot be `#[should_panic]`.
        let is_kept =
            |attribute: &&Attribute| attribute.class != Class::ShouldPanic || output.is_empty();
        if !attributes.iter().all(|attribute| is_kept(&attribute)) {
            written = self.attributes(attributes.iter().filter(is_kept));
        }
        let (stand_in, body) = (self.stand_in(), block(body));
        let name = if stand_in.is_some() { self.test_alias() } else { self.function.name.clone() };
        let (imports, head) = (self.imports(), &head[..head.len() - 1]);
        quote!(#imports #stand_in #[cfg(test)] #test #written #(#head)* #name #parentheses #(#output)* #body)
    }

    /// A test attribute takes away `async` and the parameters, but other code may call the function.
    fn stand_in(&self) -> Option<TokenStream> {
        let Function { head, name, asyncness, parameters, output, .. } = self.function;
        let (cfg, runtime) = (self.item_cfg(), self.runtime(0, Span::call_site()));
        let visibility = until(head, ["async", "fn"]);
        let (asyncness, types) = (
            asyncness.map(|_| quote!(async)),
            parameters.iter().map(|parameter| stream(parameter.ty())),
        );
        let output = if self.function.returns_impl() { &[] } else { &output[..] };
        (asyncness.is_some() || !parameters.is_empty()).then(|| quote!(
            #cfg #(#visibility)* #asyncness fn #name(#(_: #types),*) #(#output)* { #runtime::unreached() }
            #cfg const _: () = { let _ = #name; };
        ))
    }

    /// An import that only a case's attribute uses must still count as used.
    fn imports(&self) -> TokenStream {
        let steps =
            self.tree.body.descendants().into_iter().filter(|step| !step.statement.is_item());
        let left_out = steps.flat_map(|step| {
            step.statement.attributes.iter().cloned().chain(row_attributes(step.statement))
        });
        let import = |attribute: Attribute| {
            let (cfg, applies, name) =
                (self.item_cfg(), attribute::applies(&attribute), &attribute.meta[0]);
            let is_imported = matches!(attribute.class, Class::Test | Class::Other)
                && is(name, attribute.path.as_str());
            is_imported.then(|| quote!(#cfg #[cfg(#applies)] const _: () = { use #name as _; };))
        };
        left_out.filter_map(import).collect()
    }
}

/// The block as it was written, without the attributes that are meant for tests.
pub fn block(list: &List) -> Group {
    if list.parts.iter().any(has_test_attributes) {
        regroup(&list.group, list.parts.iter().map(statement).collect())
    } else {
        list.group.clone()
    }
}

fn has_own(statement: &Statement) -> bool {
    !matches!(statement.syntax, Syntax::Item(_) | Syntax::Arm(_))
        && !statement.attributes.iter().all(Attribute::is_for_code)
}

fn has_test_attributes(statement: &Statement) -> bool {
    has_own(statement)
        || !row_attributes(statement).is_empty()
        || statement.bodies.iter().any(|(_, body)| body.parts.iter().any(has_test_attributes))
}

fn statement(statement: &Statement) -> TokenStream {
    let mut output = stream(statement.prefix());
    if has_own(statement) {
        let kept = statement.attributes.iter().filter(|attribute| attribute.is_for_code());
        output = kept
            .map(|kept| attribute::write(kept, stream(&kept.meta), Span::call_site()))
            .collect();
    }
    output.extend(with_bodies(statement, statement.bodies.iter().map(|(_, body)| block(body))));
    output.extend(statement.terminator().cloned());
    output
}

/// The statement's code, with these in place of its bodies.
pub fn with_bodies(statement: &Statement, bodies: impl IntoIterator<Item = Group>) -> TokenStream {
    let mut code = statement.code().to_vec();
    for ((at, _), body) in statement.bodies.iter().zip(bodies) {
        code[at - statement.prefix().len()] = body.into();
    }
    without_row_attributes(statement, &code)
}
