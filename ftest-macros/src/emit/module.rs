//! The module of tests.

use super::attribute::{ONLY_CFG, has_no_case, write_those};
use super::test::{Placement, TestAttribute, respanned};
use super::{Emitter, item_cfg};
use crate::name::{Content, Member, Names};
use crate::syntax::{Attribute, overlay};
use crate::tokens::group;
use crate::tune::SHORT;
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// ```text
    /// use test as __ftest_t;
    /// mod t { #[test] fn one() { .. }  mod group { #[test] fn two() { .. } } }
    /// ```
    pub fn module(&self, names: &Names) -> TokenStream {
        let contents = self.members(&names.members, 1, &mut 0);
        let name_span = Span::call_site().located_at(self.tree.module().span());
        let module = self.outermost_module(contents, Placement::at_depth(1), name_span);
        let (mut output, test, alias) =
            (item_cfg(self.function), self.test_path(), self.test_alias());
        output.extend([quote!(use #test as #alias;), module]);
        output
    }

    pub fn outermost_module(
        &self,
        mut contents: TokenStream,
        module: Placement,
        name_span: Span,
    ) -> TokenStream {
        contents.extend(self.without_cases(module));
        let name = respanned(self.tree.module(), name_span);
        let contents = group(Delimiter::Brace, contents, module.start);
        // What was copied to the tests may draw lints that the function allows.
        let allowed = write_those(&self.function.attributes, |attribute| attribute.path == "allow");
        TokenStream::from_iter([
            item_cfg(self.function),
            allowed,
            quote_spanned!(module.start=> mod #name #contents),
        ])
    }

    fn members(&self, members: &[Member], depth: usize, next_test: &mut usize) -> TokenStream {
        let mut module = Placement::at_depth(depth);
        if members.iter().all(|member| member.label.name != "test") {
            module.test = TestAttribute::Imported;
        }
        let (mut output, mut usual) = (TokenStream::new(), None);
        for member in members {
            let name = Ident::new(&member.label.name, module.start.located_at(member.extent.0));
            match &member.content {
                Content::Module(members) => {
                    let contents = self.members(members, depth + 1, next_test);
                    output.extend(quote!(mod #name { #contents }));
                }
                Content::Test(test) => {
                    let template = match test.attributes[..] {
                        [] => usual.get_or_insert_with(|| self.template(&[], module)),
                        _ => &self.template(&test.attributes, module),
                    };
                    template.write(name, *next_test, &mut output);
                    *next_test += 1;
                }
            }
        }
        // Imports go last, since adding to a stream is cheaper than joining two.
        if module.test == TestAttribute::Imported {
            if members.len() > SHORT {
                output = after_imports(output);
            }
            let (up, alias) = (module.up(), self.test_alias());
            output.extend(quote!(use #up #alias as test;));
        }
        output.extend(self.glob(members, module));
        output
    }

    /// Brings the user's names into a module, if its tests have tokens of the user's on them.
    pub fn glob(&self, members: &[Member], module: Placement) -> TokenStream {
        let has_names = |attributes: &[Attribute]| {
            attributes.iter().any(|attribute| attribute.is_macro() && !attribute.is_plain_test())
        };
        let is_needed = self.tree.options.crate_path.is_some()
            || !self.function.parameters.is_empty()
            || has_names(&self.function.attributes)
            || members.iter().any(|member| match &member.content {
                Content::Test(test) => has_names(&test.attributes),
                Content::Module(_) => false,
            });
        if !is_needed {
            return TokenStream::new();
        }
        let up = Placement { start: Span::call_site(), ..module }.up();
        quote!(use #up *;)
    }

    /// If `#[cfg]` leaves no case, a test runs the shared code. Its number is past the last, and so
    /// selects everything. With no shared code, a mention keeps the function from being dead code.
    fn without_cases(&self, place: Placement) -> Option<TokenStream> {
        let body = &self.tree.body;
        let has_no_case = has_no_case(&body.steps, ONLY_CFG)?;
        let mut item = quote!(#[cfg(#has_no_case)]);
        if body.has_shared_code() {
            let mut attributes = overlay(&self.function.attributes, &[]);
            // The function's `#[should_panic]` was meant for the cases, and not for shared code.
            attributes.retain(|attribute| !attribute.should_panic());
            self.template_with(&attributes, place).write(
                Ident::new("shared", place.start),
                body.tests(),
                &mut item,
            );
        } else {
            let function = self.function_path(place.start);
            // On Rust 1.88, a mention in a `const _` does not count as a use.
            item.extend(quote_spanned!(place.start=> #[used] static USED: () = { let _ = super::#function; };));
        }
        Some(item)
    }
}

/// Holds items back until rustc has resolved the module's imports. Otherwise each `#[test]` waits for
/// the import of `test`, and rustc searches all that wait above it for a macro, in quadratic time.
fn after_imports(items: TokenStream) -> TokenStream {
    quote! {
        macro_rules! __ftest_items { ($($item:tt)*) => { $($item)* } }
        use __ftest_items;
        self::__ftest_items! { #items }
    }
}
