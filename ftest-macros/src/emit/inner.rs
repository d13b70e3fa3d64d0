//! The inside of a case that holds statements. It leaves a trail of where it is, for the report: the
//! statement, and the row of each loop.

use super::attribute::is_compiled;
use super::body::copy;
use super::case::{Denial, hoisted_items, terminated};
use super::plain::with_bodies;
use super::{Emitter, number};
use crate::syntax::{Syntax, without_row_attributes};
use crate::tokens::{position, regroup, stream};
use crate::tree::{Block, Step, Value};
use crate::variables::{Effect, Exit};
use proc_macro2::{Group, Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Expr;

impl Emitter<'_> {
    /// The case as a block. `is_on` says whether its calls run, and is empty if they always do.
    pub fn with_trail(&self, case: &Step, is_on: TokenStream) -> TokenStream {
        let is_on = if is_on.is_empty() { quote!(true) } else { is_on };
        let hoisted: Vec<_> = hoisted_items(case).map(|item| item.id).collect();
        let mut code = TokenStream::new();
        for part in case.parts().iter().filter(|part| !hoisted.contains(&part.id)) {
            let is_dropped = part.value != Value::Returned;
            code.extend(match case.is_piece() {
                true => self.inner_statement(part, case, is_dropped, part.index == case.index),
                false => self.marked(part, self.inner_code(part, case, is_dropped)),
            });
        }
        quote_spanned!(self.hidden=> { let mut __ftest_trail = __ftest.trail(#is_on); #code })
    }

    fn marked(&self, step: &Step, code: TokenStream) -> TokenStream {
        let id = number(step.id);
        quote_spanned!(self.hidden=> __ftest_trail.step = #id; #code)
    }

    fn inner_block(&self, block: &Block, case: &Step) -> Group {
        let statement =
            |step: &Step| self.inner_statement(step, case, step.statement.is_terminated(), false);
        regroup(&block.list.group, block.steps.iter().map(statement).collect())
    }

    fn inner_statement(
        &self,
        step: &Step,
        case: &Step,
        is_dropped: bool,
        is_first: bool,
    ) -> TokenStream {
        let statement = step.statement;
        if statement.is_item() {
            return copy(statement);
        }
        let code = self.inner_code(step, case, is_dropped);
        let (prefix, attributes) =
            (statement.prefix(), self.code_attributes(&statement.attributes));
        let statement = match statement.syntax {
            Syntax::Arm(_) => {
                let code = if statement.bodies.is_empty() { self.marked(step, code) } else { code };
                let is_block = matches!(statement.expr(), Some(Expr::Block(_)));
                return if is_block {
                    quote!(#(#prefix)* #code,)
                } else {
                    quote_spanned!(self.hidden=> #(#prefix)* { #code },)
                };
            }
            _ if step.is_shared() && !is_first => quote!(#(#prefix)* #code),
            Syntax::Expr(_) if is_dropped && !step.is_shared() => {
                self.with_attributes(&statement.attributes, code)
            }
            _ => quote!(#attributes #code),
        };
        self.marked(step, statement)
    }

    /// The step without its attributes, and with a `;` if its value is dropped.
    fn inner_code(&self, step: &Step, case: &Step, is_dropped: bool) -> TokenStream {
        let statement = step.statement;
        let is_checked = is_dropped && step.value == Value::MustBeUsed;
        if step.is_shared() {
            return if is_dropped { terminated(statement) } else { stream(statement.code()) };
        }
        if !step.bodies.is_empty() {
            let code = match step.is_watched_loop() {
                true => self.watched_loop(step, case),
                false => with_bodies(
                    statement,
                    step.bodies.iter().map(|body| self.inner_block(body, case)),
                ),
            };
            return match is_dropped {
                true if is_checked && has_value(step) => self.checked(statement, code),
                true => quote!(#code;),
                false => code,
            };
        }
        let code = match Denial::of(step) {
            _ if !is_dropped => stream(statement.code()),
            Denial::OnValue => self.checked(statement, self.operand(statement)),
            Denial::Nowhere => terminated(statement),
            Denial::Round => {
                let code = terminated(statement);
                quote!(#[deny(unused_must_use)] { #code };)
            }
        };
        if !case.runs_for_all() {
            return code;
        }
        let otherwise = (!is_dropped).then(|| self.pass());
        quote_spanned!(self.hidden=> if __ftest_trail.is_on { #code } else { #otherwise })
    }

    /// A passing loop may have millions of rows and is not optimised, so most rows only add one to a
    /// field. The first ones are also written down, before the pattern takes them apart.
    fn watched_loop(&self, step: &Step, case: &Step) -> TokenStream {
        let (head, body) = (step.statement.head(), step.body());
        let at = |word| position(head, word).unwrap_or(0);
        let (label, pattern) = (&head[..=at("for")], &head[at("for") + 1..at("in")]);
        let rows = without_row_attributes(step.statement, &head[at("in")..]);
        let runtime = self.runtime(0, self.hidden);
        let leaves = step.footprint.exits.iter().any(|exit| *exit != Exit::Return);
        let is_independent = step.footprint.changes().next().is_none()
            && !step.footprint.does(Effect::Writes)
            && !body.steps.iter().any(|inner| inner.footprint.leaves_loop());
        let kind = if is_independent {
            "Independent"
        } else if leaves {
            "Leaving"
        } else {
            "Ordered"
        };
        let (id, kind, probe) = (number(step.id), Ident::new(kind, self.hidden), self.probe(step));
        let body = self.inner_block(body, case);
        quote_spanned!(self.hidden=> {
            let mut __ftest_each = __ftest_trail.each(#id, #runtime::Loop::#kind);
            #(#label)* mut __ftest_row #rows {
                __ftest_each.number += 1;
                if __ftest_each.number <= __ftest_each.watched {
                    #probe = __ftest_each.note(&__ftest_row);
                    if __ftest_each.is_skipped { continue; }
                }
                let #(#pattern)* = __ftest_row;
                #body;
            }
            __ftest_each.leave();
        })
    }

    fn probe(&self, step: &Step) -> Ident {
        format_ident!("__ftest_probe_{}", step.id, span = self.hidden)
    }

    /// Whether a row has `Debug` can be asked only once its type is known, which may take the whole
    /// body. So it is asked after the body, in a branch that never runs.
    pub fn with_probes(&self, body: Group) -> TokenStream {
        let mut loops = Vec::new();
        for case in self.tree.body.cases().filter(|case| !case.bodies.is_empty()) {
            let inside = case.inner().into_iter();
            loops.extend([case].into_iter().chain(inside).filter(|step| step.is_watched_loop()));
        }
        if loops.is_empty() {
            return body.into_token_stream();
        }
        let runtime = self.runtime(0, self.hidden);
        let probes: Vec<_> = loops.iter().map(|step| self.probe(step)).collect();
        let cfgs: Vec<_> = loops
            .iter()
            .map(|step| is_compiled(&step.test_attributes).map(|holds| quote!(#[cfg(#holds)])))
            .collect();
        quote_spanned!(self.hidden=>
            #(#cfgs let mut #probes;)*
            if true #body else {
                #(#cfgs {
                    use #runtime::{HasDebug as _, LacksDebug as _};
                    #probes = #runtime::Probe::default();
                    #probes.settle((&#probes.row()).ability());
                };)*
                #runtime::unreached()
            }
        )
    }
}

/// Whether the value of one of its calls can become the statement's.
fn has_value(step: &Step) -> bool {
    let gives_value = |inner: &Step| {
        !inner.is_shared()
            && !inner.statement.is_terminated()
            && (inner.bodies.is_empty() || has_value(inner))
    };
    match step.statement.expr() {
        Some(Expr::Match(_)) => step.body().steps.iter().any(gives_value),
        Some(Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_)) => false,
        _ => step.bodies.iter().any(|body| body.steps.last().is_some_and(gives_value)),
    }
}
