//! The module of tests.

use super::Emitter;
use super::attribute::{has_no_case, write_those};
use super::test::{Site, respanned};
use crate::name::{Content, Member, Names};
use crate::source::{Host, edges};
use crate::syntax::{Attribute, overlay};
use crate::tokens::group;
use crate::tune::SHORT;
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// While a name is in doubt, the editor passes this to cargo as a feature, so its buttons fail and say it.
const REFRESH_FEATURE: &str = "ftest-needs-a-refresh--save-then-edit-this-function-once-more";
/// It also ends every name, so that the test pane gets no result to turn the function green with.
const REFRESH_SUFFIX: &str = "_save_then_edit_to_refresh";

impl Emitter<'_> {
    pub fn module(&self, names: &Names) -> TokenStream {
        let (cfg, alias) = (self.item_cfg(), self.test_alias());
        let name = self.options.module(self.function);
        let outermost = Site {
            depth: 1,
            start: Span::call_site(),
            end: Span::call_site(),
            imports_test: false,
        };
        let site = self.site((name.span(), self.function.body.group.span()), outermost);
        let name = respanned(name, self.name_span(name.span(), site));
        let is_in_doubt = self.host == Host::Editor && names.is_in_doubt;
        let mut contents = self.members(&names.members, site, is_in_doubt, &mut 0);
        contents.extend(self.without_cases(site));
        let contents = group(Delimiter::Brace, contents, site.start);
        let module = quote_spanned!(site.start=> mod #name #contents);
        let test = self.test_path();
        let alias = (self.host != Host::Editor).then(|| quote!(#cfg use #test as #alias;));
        // What was copied to the tests may draw lints that the function allows.
        let allowed = write_those(&self.function.attributes, |attribute| attribute.path == "allow");
        quote!(#alias #cfg #allowed #module)
    }

    /// In an editor, empty spans of the user's own put the buttons on the case, and leave hover alone.
    /// Elsewhere all tests have one span, so that rustc reports a fault in them once.
    fn site(&self, (first, last): (Span, Span), module: Site) -> Site {
        if self.host != Host::Editor {
            return module;
        }
        let (start, end) = edges(first, last);
        Site { start, end, ..module }
    }

    /// For the name of a test or a module that stands for the code at `span`.
    fn name_span(&self, span: Span, site: Site) -> Span {
        if self.host == Host::Editor { site.start } else { site.start.located_at(span) }
    }

    fn members(
        &self,
        members: &[Member],
        mut module: Site,
        is_in_doubt: bool,
        next_test: &mut usize,
    ) -> TokenStream {
        let mut output = TokenStream::new();
        module.imports_test =
            self.host != Host::Editor && members.iter().all(|member| member.label.name != "test");
        let template =
            |own: &[Attribute], site| self.template(&overlay(&self.function.attributes, own), site);
        let mut usual = None;
        for member in members {
            let site = self.site(member.extent, module);
            let name_span = self.name_span(member.extent.0, site);
            let mut name = Ident::new(&member.label.name, name_span);
            if is_in_doubt {
                output.extend(
                    quote_spanned!(site.start=> #[cfg(any(feature = #REFRESH_FEATURE, test))]),
                );
            }
            match &member.content {
                Content::Module(members) => {
                    let contents = self.members(
                        members,
                        Site { depth: site.depth + 1, ..site },
                        is_in_doubt,
                        next_test,
                    );
                    let contents = group(Delimiter::Brace, contents, site.start);
                    output.extend(quote_spanned!(site.start=> mod #name #contents));
                }
                Content::Test(test) => {
                    if is_in_doubt {
                        name = format_ident!("{name}{REFRESH_SUFFIX}", span = name_span);
                    }
                    // In an editor each test has spans of its own.
                    let template = if test.attributes.is_empty() && self.host != Host::Editor {
                        usual.get_or_insert_with(|| template(&[], site))
                    } else {
                        &template(&test.attributes, site)
                    };
                    template.write(name, *next_test, &mut output);
                    *next_test += 1;
                }
            }
        }
        // Imports go last, since adding to a stream is cheaper than joining two.
        if module.imports_test {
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
    fn glob(&self, members: &[Member], module: Site) -> TokenStream {
        let has_names = |attributes: &[Attribute]| {
            attributes.iter().any(|attribute| attribute.is_macro() && !attribute.is_plain_test())
        };
        let is_needed = self.options.crate_path.is_some()
            || !self.function.parameters.is_empty()
            || has_names(&self.function.attributes)
            || members.iter().any(|member| match &member.content {
                Content::Test(test) => has_names(&test.attributes),
                Content::Module(_) => false,
            });
        if !is_needed {
            return TokenStream::new();
        }
        let up = Site { start: Span::call_site(), ..module }.up();
        quote!(use #up *;)
    }

    /// For when `#[cfg]` leaves no case: a test for the shared code, whose number is past the
    /// table's end and so selects everything; or a mention that keeps the function from being dead code.
    fn without_cases(&self, site: Site) -> Option<TokenStream> {
        let body = &self.tree.body;
        let has_no_case = has_no_case(&body.steps)?;
        let mut item = quote!(#[cfg(#has_no_case)]);
        if body.has_shared_code() {
            let mut attributes = overlay(&self.function.attributes, &[]);
            // It was meant for the cases.
            attributes.retain(|attribute| !attribute.should_panic());
            self.template(&attributes, site).write(
                Ident::new("shared", site.start),
                body.tests(),
                &mut item,
            );
        } else {
            let function = respanned(&self.function.name, site.start);
            // On Rust 1.88, a mention in a `const _` does not count as a use.
            item.extend(quote_spanned!(site.start=> #[used] static USED: () = { let _ = super::#function; };));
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
