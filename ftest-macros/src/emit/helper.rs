//! Writes a plain closure as a `fn`.

use super::Emitter;
use crate::syntax::statement::Statement;
use crate::tree::PlainClosure;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// The `let` stays, so the name keeps its scope. clippy gets the closure, since it has lints
    /// for the parameters of a `fn` alone.
    pub(super) fn as_fn(&self, statement: &Statement, closure: &PlainClosure) -> TokenStream {
        let (written, let_name_equals) =
            (self.copy(statement.tokens), self.copy(&statement.code[..3]));
        let name = Ident::new("__ftest_helper", self.hidden_at(closure.name));
        let parameters = closure.parameters.iter().map(|parameter| self.copy(parameter.tokens));
        let body = self.copy(closure.body);
        let body = if closure.body[0].is_braces() { body } else { quote!({ #body }) };
        quote_spanned!(self.hidden=>
            #[cfg(clippy)] #written
            #[cfg(not(clippy))] #let_name_equals { fn #name(#(#parameters),*) #body #name };
        )
    }

    pub(super) fn pointer_type(&self, closure: &PlainClosure) -> TokenStream {
        let types = closure.parameters.iter().map(|parameter| self.copy(parameter.declaration.ty));
        quote_spanned!(self.hidden=> fn(#(#types),*))
    }
}
