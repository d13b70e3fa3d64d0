//! A case's statement behind its guard, with the check that its value is not dropped.

use super::{Emitter, group, number};
use crate::syntax::attribute::{self, Attribute};
use crate::syntax::call::Call;
use crate::syntax::statement::{Shape, Statement};
use crate::token::{Token, anywhere, peel, position};
use crate::tree::{Role, Step, Value};
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::{TokenStreamExt, quote, quote_spanned};

/// The most cases that one `Switches` in the `ftest` crate has fields for.
const SWITCHES: usize = 32;

/// Where `#[deny(unused_must_use)]` goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Denial {
    /// On the code, once for all its neighbours.
    Round,
    /// On the value alone, since the code has statements inside that the lint would reach too.
    OnValue,
}

impl Denial {
    fn for_code(code: &[Token]) -> Self {
        let has_statements = |list: &[Token], at: usize| {
            list[at].is_braces() && position(list[at].inner(), ";").is_some()
        };
        if anywhere(code, &has_statements) { Self::OnValue } else { Self::Round }
    }
}

impl Emitter<'_> {
    /// Writes the case that `steps` starts with and those that can join it, and counts them.
    pub(super) fn cases(&self, steps: &[Step], first: usize, output: &mut TokenStream) -> usize {
        let joins = |step: &&Step| {
            matches!(step.role, Role::Case(_))
                && Denial::for_code(step.statement.code) == Denial::Round
        };
        let (steps, denial) = match steps.iter().take(SWITCHES).take_while(joins).count() {
            0 => (&steps[..1], Denial::OnValue),
            length => (&steps[..length], Denial::Round),
        };
        let mut guarded = TokenStream::new();
        let guard: Vec<_> = quote_spanned!(self.hidden=> if __ftest_on.).into_iter().collect();
        for (switch, step) in steps.iter().enumerate() {
            guarded.extend(guard.iter().cloned());
            guarded.append(number(switch));
            if let Role::Case(case) = &step.role
                && let Some(unless_marked) = self.unless_marked(&case.test_attributes)
            {
                guarded.extend(unless_marked);
            }
            let code = self.with_attributes(&step.attributes, self.case(step, denial));
            guarded.append(group(Delimiter::Brace, code, self.hidden));
        }
        let (first, count) = (number(first), number(steps.len()));
        let level = (denial == Denial::Round).then(|| quote!(#[deny(unused_must_use)]));
        output.extend(quote_spanned!(self.hidden=> #level {
            let __ftest_on = __ftest.begin(#first, #count);
            #guarded
            __ftest.end();
        };));
        steps.len()
    }

    fn case(&self, step: &Step, denial: Denial) -> TokenStream {
        let statement = &step.statement;
        let is_block_like = matches!(statement.shape, Shape::BlockLike(_));
        if self.returns(step) {
            let code = self.value_of(statement);
            return quote_spanned!(self.hidden=> return __ftest.end_with(#code););
        }
        // A tail that is not `()` is a type error, and stays one.
        if !statement.is_terminated() && (is_block_like || step.value == Value::Returned) {
            return self.copy(statement.code);
        }
        if denial == Denial::OnValue {
            return self.checked(statement);
        }
        let mut code = self.copy(&statement.tokens[statement.attributes.len()..]);
        if !statement.is_terminated() {
            code.extend(quote!(;));
        }
        code
    }

    /// A call inside a statement that is one case.
    pub(super) fn inner_case(&self, statement: &Statement) -> TokenStream {
        let code = if Denial::for_code(statement.code) == Denial::OnValue {
            self.checked(statement)
        } else {
            let code = self.copy(statement.code);
            let mut semicolon = TokenStream::new();
            self.copy_token(statement.end(), &mut semicolon);
            quote!(#[deny(unused_must_use)] { #code #semicolon };)
        };
        self.with_attributes(&attribute::parse(statement.attributes), code)
    }

    /// Makes it an error to drop the statement's own value, but no value in a closure inside it.
    fn checked(&self, statement: &Statement) -> TokenStream {
        let span = self.hidden_at(statement.start());
        let code = match Call::parse(peel(statement.code)) {
            // Only in braces may a macro expand to several statements.
            Some(call) if call.is_macro() && call.rest.is_empty() => {
                let path =
                    self.copy(peel(statement.code).split_last().map_or(&[], |(_, path)| path));
                let arguments = self.contents(call.arguments);
                quote_spanned!(span=> { #path { #arguments } })
            }
            _ => self.value_of(statement),
        };
        // The lint is reported at the nearest span that is the user's own.
        let value = Ident::new("ftest_value", self.input.span(statement.start().id));
        quote_spanned!(span=> match #code {
            __ftest_value => { let #value = __ftest_value; #[deny(unused_must_use)] { #value }; }
        };)
    }

    /// The statement as an operand. If it never ends, what uses it must not count as unreachable.
    fn value_of(&self, statement: &Statement) -> TokenStream {
        let (code, runtime) = (self.copy(statement.code), self.runtime(0, self.hidden));
        match statement.shape {
            Shape::BlockLike(_) => {
                quote_spanned!(self.hidden=> if true { #code } else { #runtime::unreached() })
            }
            _ => code,
        }
    }

    pub(super) fn with_attributes(
        &self,
        attributes: &[Attribute],
        code: TokenStream,
    ) -> TokenStream {
        if attributes.is_empty() {
            return code;
        }
        // On a block, since rustc ignores lint levels on a macro call.
        let attributes =
            self.attributes(attributes.iter().filter(|attribute| attribute.is_for_code()));
        quote_spanned!(self.hidden=> #attributes { #code };)
    }
}
