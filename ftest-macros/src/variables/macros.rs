//! Macro calls and macro rules. They are parsed where they are Rust, and read word by word where not.

use super::walk::{Demand, Walker};
use super::{Access, Deed, Exit, Footprint, Kind, Origin, Variables};
use crate::guess;
use crate::syntax::{Callee, List, Syntax, calls_in, literal, peel};
use crate::tokens::{
    ends_with, ends_with_dot, is, mentions, position, regroup, starts_with, trees, until, walk,
    word,
};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::{Expr, Stmt, Token};
use unicode_ident::is_xid_continue;

/// Stands for every `$name` in a rule.
pub const METAVARIABLE: &str = "__metavariable";

impl Walker<'_> {
    pub fn macro_call(&mut self, call: &syn::Macro) {
        let callee = Callee::of_macro(&call.path);
        let at =
            call.path.segments.first().map_or_else(Span::call_site, |first| first.ident.span());
        let local = self.variables.look_up(&callee.0);
        let is_transparent = local.is_none() && callee.is_transparent_macro();
        if callee.is_check() {
            self.footprint.checks += 1;
        }
        if callee.is_assertion() || guess::says_assert(&callee.0) {
            self.footprint.note(Deed::Asserts);
        }
        if !is_transparent {
            self.footprint.note(Deed::Hides);
        }
        if callee.name().starts_with("prop_ass") {
            self.footprint.note(Deed::Tries);
        }
        // Any other macro may put `&mut` before an argument, as `write!` does.
        let only_reads = match local.and_then(|id| self.variables[id].helper) {
            Some(helper) => !helper.changes_arguments,
            None => {
                is_transparent
                    || callee.is_print()
                    || callee.name().ends_with("_eq!")
                    || callee.name().ends_with("_ne!")
            }
        };
        if let Ok(arguments) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        {
            for (index, argument) in arguments.iter().enumerate() {
                let is_format_argument = index > 0 && callee.name().starts_with("write");
                match peel(argument) {
                    Expr::Lit(text) if callee.name() != "vec!" => {
                        if let syn::Lit::Str(text) = &text.lit {
                            self.format_string(&text.value(), text.span());
                        }
                    }
                    // `name = value` in a format.
                    Expr::Assign(named) if is_transparent && index > 0 => {
                        self.visit_expr(&named.right)
                    }
                    _ if callee.name() == "vec!" => self.visit_expr(argument),
                    _ if only_reads || is_format_argument => {
                        self.place(argument, Demand::Exactly(Access::Read))
                    }
                    Expr::Path(path) if self.named(argument).is_none() => {
                        self.visit_expr_path(path)
                    }
                    _ => self.place(argument, Demand::Exactly(Access::Change)),
                }
            }
        } else if let Ok(statements) = call.parse_body_with(syn::Block::parse_within) {
            self.scoped(|_| false, |walker| walker.statements(&statements));
            self.format_strings(&trees(call.tokens.clone()));
        } else {
            self.words(&trees(call.tokens.clone()), only_reads);
        }
        if let Some(id) = local {
            self.record(id, Demand::Exactly(Access::Call), at, true);
        }
        self.variables.note_call(callee);
    }

    /// Takes every mention of a variable for a change, unless the tokens beside it show otherwise.
    pub fn unparsed(&mut self, tokens: &[TokenTree]) {
        self.words(tokens, false);
    }

    fn words(&mut self, tokens: &[TokenTree], reads_values: bool) {
        self.footprint.note(Deed::Hides);
        self.format_strings(tokens);
        for (callee, _) in calls_in(tokens) {
            self.footprint.checks += usize::from(callee.is_check());
            if callee.writes_outside() {
                self.footprint.note(Deed::Writes);
            }
            self.variables.note_call(callee);
        }
        walk(tokens, &mut |before, rest| {
            let [TokenTree::Ident(ident), after @ ..] = rest else { return };
            let mut name = word(ident);
            if matches!(after, [bang, TokenTree::Group(_), ..] if is(bang, '!')) {
                name.push('!');
            }
            if guess::says_assert(&name) {
                self.footprint.note(Deed::Asserts);
            } else if name == "return" {
                self.footprint.exit(Exit::Return);
            }
            let Some(id) = self.variables.look_up(&name).filter(|_| !ends_with_dot(before)) else {
                return;
            };
            let is_read = match after {
                [dot, TokenTree::Ident(method), ..] if is(dot, '.') => {
                    self.variables[id].is_only_read_by(&word(method))
                }
                _ => ends_with(before, '&') || (reads_values && !ends_with(before, "mut")),
            };
            self.record(
                id,
                Demand::Exactly(if is_read { Access::Read } else { Access::Change }),
                ident.span(),
                true,
            );
        });
    }

    fn format_strings(&mut self, tokens: &[TokenTree]) {
        walk(tokens, &mut |_, rest| {
            if let TokenTree::Literal(text) = &rest[0] {
                self.format_string(&literal::text(text).unwrap_or_default(), text.span());
            }
        });
    }

    /// Records `{name}` and `{:name$}`.
    fn format_string(&mut self, text: &str, at: Span) {
        if !text.as_bytes().contains(&b'{') {
            return;
        }
        let text = text.replace("{{", "");
        let is_sign = |character| !is_xid_continue(character);
        let values =
            text.split('{').skip(1).filter_map(|rest| rest.trim_start().split(is_sign).next());
        let widths = text.rsplit('$').skip(1).filter_map(|rest| rest.rsplit(is_sign).next());
        for name in values.chain(widths.map(|name| name.trim_start_matches('0'))) {
            if let Some(id) = self.variables.look_up(name) {
                self.record(id, Demand::Exactly(Access::Read), at, true);
            }
        }
    }
}

impl Variables {
    pub(super) fn note_call(&mut self, callee: Callee) {
        self.called.insert(callee.0);
    }

    /// Binds what a macro call that is no check may have declared, as `setup!(db);` does.
    pub fn bind_expansion(&mut self, call: &syn::Macro, footprint: &mut Footprint) {
        let callee = Callee::of_macro(&call.path);
        let origin = self.look_up(&callee.0).map(|id| self[id].origin);
        if origin == Some(Origin::Macro)
            || callee.is_transparent_macro()
            || callee.is_print()
            || callee.is_assertion()
        {
            return;
        }
        let is_static = callee.is_macro(guess::is_static_macro);
        let tokens = trees(call.tokens.clone());
        let mut declare = |before: &[TokenTree], rest: &[TokenTree]| {
            let [TokenTree::Ident(name), after @ ..] = rest else { return };
            let follows_keyword =
                before.last().is_some_and(|last| guess::declares(&last.to_string()));
            let stands_alone = (before.is_empty() || ends_with(before, [',', ';', '>']))
                && (after.is_empty() || starts_with(after, [',', ';', '=', ':']));
            if !(follows_keyword || (stands_alone && !is_static))
                || syn::parse2::<Ident>(rest[0].clone().into()).is_err()
            {
                return;
            }
            match self.look_up(&word(name)) {
                // It may have been bound anew, to anything.
                Some(id) if origin.is_none() && !follows_keyword => {
                    if self.is_literal(id) && self[id].origin == Origin::Pattern {
                        self.all[id].kind = Kind::Opaque;
                    }
                }
                _ => {
                    let origin = if is_static { Origin::Static } else { Origin::Unseen };
                    footprint.binds.push(self.bind(word(name), Kind::Opaque, origin));
                }
            }
        };
        if origin.is_some() {
            walk(&tokens, &mut declare);
        } else {
            (0..tokens.len()).for_each(|at| declare(&tokens[..at], &tokens[at..]));
        }
    }
}

/// What stands to the right of each `=>`.
pub fn rule_bodies(rules: &syn::Macro) -> Vec<Vec<TokenTree>> {
    let body = |pair: &[TokenTree]| match pair {
        [arrow, TokenTree::Group(body)] if is(arrow, '>') => Some(trees(body.stream())),
        _ => None,
    };
    trees(rules.tokens.clone()).windows(2).filter_map(body).collect()
}

pub fn parse_rule(body: &[TokenTree]) -> Option<Vec<Stmt>> {
    syn::Block::parse_within.parse2(without_dollars(body)).ok()
}

/// One expansion of a rule: each `$name` becomes [`METAVARIABLE`], and each `$(..)*` comes once.
fn without_dollars(mut tokens: &[TokenTree]) -> TokenStream {
    let mut output = TokenStream::new();
    loop {
        tokens = match tokens {
            [] => return output,
            [dollar, TokenTree::Ident(name), rest @ ..] if is(dollar, '$') => {
                output.extend([TokenTree::from(Ident::new(METAVARIABLE, name.span()))]);
                rest
            }
            [dollar, TokenTree::Group(repeated), rest @ ..] if is(dollar, '$') => {
                output.extend(without_dollars(&trees(repeated.stream())));
                // A separator may stand before the operator.
                let operator = position(rest, ['*', '+', '?']).filter(|&at| at < 2);
                &rest[operator.map_or(0, |at| at + 1)..]
            }
            [TokenTree::Group(group), rest @ ..] => {
                output.extend([TokenTree::from(regroup(
                    group,
                    without_dollars(&trees(group.stream())),
                ))]);
                rest
            }
            [token, rest @ ..] => {
                output.extend([token.clone()]);
                rest
            }
        };
    }
}

/// Whether the expansion of a rule leaves a variable or an item for its caller.
pub fn declares_for_caller(body: &[TokenTree], variables: &Variables) -> bool {
    let expansion = List::block(&Group::new(Delimiter::Brace, without_dollars(body)));
    expansion.parts.iter().any(|statement| match (&statement.syntax, statement.code()) {
        (Syntax::Item(_), _) => true,
        // A `let` is hygienic, unless the caller supplied its name.
        (Syntax::Let(_), code) => mentions(until(code, ['=', ':']), &[METAVARIABLE]),
        (_, [TokenTree::Ident(name), bang, ..]) if is(bang, '!') => variables
            .look_up(&(word(name) + "!"))
            .is_some_and(|id| variables[id].origin == Origin::Declarer),
        _ => false,
    })
}
