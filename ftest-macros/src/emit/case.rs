//! A case behind its guard, with the check that its value is not dropped.

use super::body::copy;
use super::{Emitter, number};
use crate::syntax::{Arguments, Call, Statement, Syntax, without_row_attributes};
use crate::tokens::{contents, delimited, group, is, starts_with, stream, trees};
use crate::tree::{Step, Value};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote, quote_spanned};

/// The most cases that one `Switches` in the `ftest` crate has fields for.
const SWITCHES: usize = 32;

/// Where `#[deny(unused_must_use)]` goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Denial {
    /// On the code, once for all its neighbours.
    Round,
    /// On the value alone, since the code has statements inside that the lint would reach too.
    OnValue,
    Nowhere,
}

impl Denial {
    pub fn of(step: &Step) -> Self {
        fn has_statements(tokens: &[TokenTree], is_block: bool) -> bool {
            tokens.iter().any(|token| match token {
                TokenTree::Group(inner) => {
                    has_statements(&contents(inner), inner.delimiter() == Delimiter::Brace)
                }
                _ => is_block && is(token, ';'),
            })
        }
        match step.value {
            Value::MustBeUsed if step.statement.has_literal_arguments() => Self::Round,
            Value::MustBeUsed
                if !step.bodies.is_empty() || has_statements(step.statement.code(), false) =>
            {
                Self::OnValue
            }
            Value::MustBeUsed => Self::Round,
            Value::Returned | Value::MayBeDropped => Self::Nowhere,
        }
    }
}

impl Emitter<'_> {
    /// Writes the case that `steps` starts with and those that can join it, and counts them.
    pub fn cases(&self, steps: &[Step], first: usize, output: &mut TokenStream) -> usize {
        let denial = Denial::of(&steps[0]);
        let joins = |step: &&Step| {
            step.is_case()
                && !step.runs_for_all()
                && !self.tuning.batches.contains_key(&step.id)
                && Denial::of(step) == denial
        };
        // What runs for other tests must not count as part of their cases.
        let room = if steps[0].runs_for_all() { 0 } else { SWITCHES - 1 };
        let steps = &steps[..1 + steps[1..].iter().take(room).take_while(joins).count()];
        let mut guarded = TokenStream::new();
        let guard = trees(quote_spanned!(self.hidden=> if __ftest_on.));
        for (switch, step) in steps.iter().enumerate() {
            output.extend(hoisted_items(step).map(|item| copy(item.statement)));
            let unless_marked = self.unless_marked(&step.test_attributes);
            if step.runs_for_all() {
                let is_on = quote_spanned!(self.hidden=> __ftest_on.0 #unless_marked);
                let code = self.case(step, denial, is_on);
                guarded.extend(if self.returns(step) {
                    quote!(if true { #code })
                } else {
                    self.unguarded(&step.footprint, code)
                });
                continue;
            }
            guarded.extend(guard.iter().cloned());
            guarded.append(number(switch));
            guarded.extend(unless_marked);
            guarded.append(group(
                Delimiter::Brace,
                self.case(step, denial, TokenStream::new()),
                self.hidden,
            ));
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

    /// `is_on` is empty behind a guard.
    fn case(&self, step: &Step, denial: Denial, is_on: TokenStream) -> TokenStream {
        let statement = step.statement;
        let runtime = self.runtime(0, self.hidden);
        let code = match (step.bodies.is_empty(), self.returns(step)) {
            (true, true) => {
                let code = statement.code();
                quote_spanned!(self.hidden=> return __ftest.end_with(#(#code)*);)
            }
            // A tail that is not `()` is a type error, and stays one.
            (true, false) if step.value == Value::Returned => stream(statement.code()),
            (true, false) if denial == Denial::OnValue => {
                self.checked(statement, self.operand(statement))
            }
            (true, false) => terminated(statement),
            // If it never ends, what uses it must not count as unreachable.
            (false, true) => {
                let code = self.with_trail(step, is_on);
                quote_spanned!(self.hidden=> return __ftest.end_with(if true #code else { #runtime::unreached() });)
            }
            (false, false) => self.with_trail(step, is_on),
        };
        // The statements of a piece have their own.
        self.with_attributes(if step.is_piece() { &[] } else { &statement.attributes }, code)
    }

    /// The statement as an expression. Only in braces may a macro expand to several statements.
    pub fn operand(&self, statement: &Statement) -> TokenStream {
        let is_macro = |call: Call| call.is_bare && matches!(call.arguments, Arguments::Macro(_));
        match statement.code() {
            [path @ .., TokenTree::Group(arguments)]
                if !path.is_empty() && statement.call().is_some_and(is_macro) =>
            {
                // With the user's span, which is where a panic is reported.
                let arguments = group(Delimiter::Brace, arguments.stream(), arguments.span());
                quote_spanned!(self.hidden=> { #(#path)* #arguments })
            }
            [only] => delimited(only, Delimiter::Parenthesis)
                .map_or_else(|| stream(statement.code()), |parens| parens.stream()),
            code => stream(code),
        }
    }

    /// Makes it an error to drop the statement's own value, but no value in a closure inside it.
    pub fn checked(&self, statement: &Statement, code: TokenStream) -> TokenStream {
        // The lint is reported at the nearest span that is the user's own.
        let value = Ident::new("ftest_value", statement.start());
        quote_spanned!(self.hidden.located_at(statement.start())=> match #code {
            __ftest_value => { let #value = __ftest_value; #[deny(unused_must_use)] { #value }; }
        };)
    }
}

/// The code and a `;`, which is the user's own if there is one.
pub fn terminated(statement: &Statement) -> TokenStream {
    let mut code = without_row_attributes(statement, &statement.tokens[statement.prefix().len()..]);
    code.extend((!statement.is_terminated()).then(|| quote!(;)));
    code
}

/// The items of a piece, which code outside it may need too. A macro's scope depends on its place, so
/// with one of those they all stay.
pub fn hoisted_items<'s, 'a>(step: &'s Step<'a>) -> impl Iterator<Item = &'s Step<'a>> {
    let parts = if step.is_piece() { step.parts() } else { &[] };
    let has_macro = parts.iter().any(|part| starts_with(part.statement.code(), "macro_rules"));
    parts.iter().filter(move |part| {
        part.statement.is_item() && (!has_macro || matches!(part.statement.syntax, Syntax::Nothing))
    })
}
