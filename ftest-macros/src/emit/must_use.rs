//! Makes it an error to drop a case's value, since a dropped `Result` would check nothing.

use super::Emitter;
use super::statement::terminated;
use crate::source::Level;
use crate::strict;
use crate::syntax::{Part, peel};
use crate::tokens::{contents, group, is, position, stream};
use crate::tree::{Case, Statement, ValueRule};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Expr;

/// Where `#[deny(unused_must_use)]` goes.
#[derive(Clone, Copy, PartialEq)]
pub enum MustUse {
    /// It goes on the statement, once for all the adjacent cases.
    OnStatement,
    /// It goes on the value alone, since the lint would also reach statements inside the call.
    OnValue,
    Off,
}

impl Emitter<'_> {
    /// Of several statements, each gets its own lint level, and the case none.
    pub fn must_use_of_case(&self, case: &Case) -> MustUse {
        match self.must_use(case.last()) {
            MustUse::OnStatement if case.alone().is_none() => MustUse::OnValue,
            must_use => must_use,
        }
    }

    pub fn must_use(&self, statement: &Statement) -> MustUse {
        let written = statement.written;
        let is_simple = written.is_literal_call()
            || (statement.bodies.is_empty() && !has_statements(written.code()));
        let is_unit = statement.helper_call().is_some_and(|(callee, _)| {
            self.tuning.helpers.values().any(|own| own.name == callee.0)
        });
        if statement.value_rule != ValueRule::MustBeUsed || is_unit {
            MustUse::Off
        } else if is_simple && !self.bool_check.cases.contains(&statement.id) {
            MustUse::OnStatement
        } else {
            MustUse::OnValue
        }
    }

    /// A case that holds no other statements, with its `;`. The caller writes the lint level for
    /// [`MustUse::OnStatement`].
    pub fn dropped(&self, statement: &Statement, must_use: MustUse) -> TokenStream {
        match must_use {
            MustUse::OnValue => self.checked(statement, operand(statement.written)),
            _ => terminated(statement.written),
        }
    }

    /// Makes it an error to drop the statement's own value, but no value in a closure inside it.
    ///
    /// ```text
    /// f(|| { g(); });    =>    match f(|| { g(); }) { value => { #[deny(unused_must_use)] { value }; } };
    /// ```
    pub fn checked(&self, statement: &Statement, code: TokenStream) -> TokenStream {
        // A lint is reported at the nearest span that is the user's own.
        let start = statement.written.start();
        let value = Ident::new("ftest_value", start);
        let span = Span::mixed_site().located_at(start);
        let is_asked = self.bool_check.cases.contains(&statement.id);
        let (level, question) = is_asked.then(|| self.ask_if_bool(&value)).unzip();
        let check = quote_spanned!(span=> {
            let #value = __ftest_value;
            #question
            #[deny(unused_must_use)] { #value };
        });
        // The call may never end. Where no lint level can allow the code after it, `&&` hides that
        // from rustc, but it also hides it from a block that relies on it for its type.
        let lints = self.bool_check.lints;
        if is_asked && lints.unreachable_code.max(lints.warnings) == Level::Forbidden {
            return quote_spanned!(span=> if true && let __ftest_value = #code #check;);
        }
        quote_spanned!(span=> match #code { #level __ftest_value => #check };)
    }

    /// A lint level for all the code after a call, which may never end, and the question that
    /// `ftest/src/dropped_bool.rs` explains.
    fn ask_if_bool(&self, value: &Ident) -> (TokenStream, TokenStream) {
        let (runtime, method) = (self.runtime(), Ident::new("is_dropped", value.span()));
        let lints = self.bool_check.lints;
        let unreachable = (lints.unreachable_code == Level::Set).then(|| quote!(unreachable_code));
        let deprecated = (lints.deprecated == Level::Set).then(|| quote!(deprecated));
        let level = match strict::is_on() {
            true => quote!(deny(deprecated)),
            false => quote!(warn(warnings, #deprecated)),
        };
        let question = hygienic!(#[#level] {
            use #runtime::OpenInteger as _;
            #runtime::value_of(&#value, #runtime::mark(&#value, 0).count_ones()).#method();
        };);
        (hygienic!(#[allow(warnings, #unreachable)]), question)
    }
}

fn has_statements(tokens: &[TokenTree]) -> bool {
    tokens.iter().any(|token| {
        let TokenTree::Group(group) = token else { return false };
        let inner = contents(group);
        (is(token, Delimiter::Brace) && position(&inner, ';').is_some()) || has_statements(&inner)
    })
}

/// The statement as an expression. Only in braces may a macro expand to several statements.
fn operand(statement: &Part) -> TokenStream {
    match (statement.code(), statement.expr().map(peel)) {
        ([TokenTree::Group(only)], _) if only.delimiter() == Delimiter::Parenthesis => {
            only.stream()
        }
        ([path @ .., TokenTree::Group(arguments)], Some(Expr::Macro(_))) => {
            // The braces keep the user's span, because a panic is reported there.
            let arguments = group(Delimiter::Brace, arguments.stream(), arguments.span());
            hygienic!({ #(#path)* #arguments })
        }
        (code, _) => stream(code),
    }
}

/// Whether the value of one of its calls can become the statement's.
pub fn has_value(statement: &Statement) -> bool {
    let gives_value = |inner: &Statement| {
        !inner.is_shared()
            && !inner.written.is_terminated()
            && (inner.bodies.is_empty() || has_value(inner))
    };
    match statement.written.expr() {
        Some(Expr::Match(_)) => statement.children().any(gives_value),
        _ if statement.written.is_loop() => false,
        _ => statement
            .bodies
            .iter()
            .any(|body| body.statements.last().is_some_and(|last| gives_value(last))),
    }
}
