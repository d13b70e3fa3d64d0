//! Macro calls. They are parsed where they are Rust, and read word by word where not.

use super::kind::Bindings;
use super::operation::{CHANGE, Operation, READ};
use super::walk::Walker;
use super::{Access, Effect, Exit, Footprint, Kind, Origin, Variables};
use crate::guess;
use crate::syntax::{Callee, calls_in, is_list_of_literals, literal, peel};
use crate::tokens::{ends_with, ends_with_dot, is, starts_with, trees, walk, word};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::{Expr, Pat, Token};
use unicode_ident::is_xid_continue;

impl Walker<'_> {
    pub fn macro_call(&mut self, call: &syn::Macro) {
        let callee = Callee::of_macro(&call.path);
        let (name, local) = (callee.name(), self.variables.look_up(&callee.0));
        let (is_assertion, is_transparent) =
            (callee.is_assertion(), local.is_none() && callee.is_transparent_macro());
        let compares = name.ends_with("_eq!") || name.ends_with("_ne!");
        self.footprint.note_if(is_assertion || guess::says_assert(&callee.0), Effect::Asserts);
        self.footprint.note_if(!is_transparent, Effect::HasUnknownMacro);
        self.footprint.note_if(name.starts_with("prop_ass"), Effect::Tries);
        // Any other macro may put `&mut` before an argument, as `write!` does.
        let only_reads = match self.variables.helper(&callee) {
            Some(helper) => !helper.changes_arguments,
            None => is_transparent || compares || callee.is_print(),
        };
        let usual = if only_reads { READ } else { CHANGE };
        if name == "vec!" && is_list_of_literals(call) {
            // The usual input of a case uses no variable.
        } else if is_assertion
            && !compares
            && let Ok((pattern, value)) = call.parse_body_with(binding)
        {
            self.visit_expr(&value);
            let mut found = Bindings::of(&pattern);
            // `None` binds nothing, and `_error` is not meant for later.
            found.names.retain(|name| word(&name.ident).starts_with(char::is_lowercase));
            self.footprint.binds.extend(self.variables.bind_all(&found, Kind::Opaque));
        } else if let Ok(arguments) =
            call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        {
            let (outer, message) = (self.is_in_branch, guess::message_start(name));
            for (index, argument) in arguments.iter().enumerate() {
                self.is_in_branch |= index >= message;
                match peel(argument) {
                    // In a format, `name = value` assigns nothing.
                    Expr::Assign(named) if is_transparent && index > 0 => {
                        self.visit_expr(&named.right)
                    }
                    _ if name == "vec!" => self.visit_expr(argument),
                    Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => {
                        self.format_string(&text.value(), text.span())
                    }
                    _ if only_reads || (index > 0 && name.starts_with("write")) => {
                        self.place(argument, READ)
                    }
                    Expr::Path(path) if self.variables.named(argument).is_none() => {
                        self.visit_expr_path(path)
                    }
                    Expr::Reference(_) => self.argument(argument, false),
                    _ => self.place(argument, CHANGE),
                }
            }
            self.is_in_branch = outer;
        } else if let Ok(statements) = call.parse_body_with(syn::Block::parse_within) {
            self.scoped(|walker| walker.statements(&statements));
            self.format_strings(&trees(call.tokens.clone()));
        } else if is_transparent && let Ok(choice) = call.parse_body_with(as_match) {
            // Released names rest on the reading by words, so the `match` says only what may leave it.
            self.read_words(&trees(call.tokens.clone()), usual);
            let is_in_branch = self.is_in_branch;
            let inside = Walker::footprint_of(self.variables, |walker| {
                walker.is_in_branch = is_in_branch;
                walker.visit_expr(&choice);
            });
            self.footprint.note_if(inside.may_bear_on_later_code(), Effect::HasUnknownMacro);
            self.footprint.moves.extend(inside.moves);
        } else {
            self.unparsed(&trees(call.tokens.clone()), usual);
        }
        if let (Some(id), Some(name)) = (local, call.path.get_ident()) {
            self.record(id, Operation::Plain(Access::Call), name.span());
        }
        self.note_call(callee);
    }

    pub fn unparsed(&mut self, tokens: &[TokenTree], usual: Operation) {
        self.footprint.note(Effect::HasUnknownMacro);
        self.read_words(tokens, usual);
    }

    /// A variable gets `usual`, unless the tokens beside it show more.
    fn read_words(&mut self, tokens: &[TokenTree], usual: Operation) {
        self.format_strings(tokens);
        for (callee, _) in calls_in(tokens) {
            self.note_call(callee);
        }
        walk(tokens, &mut |before, rest| {
            let [TokenTree::Ident(ident), after @ ..] = rest else { return };
            let mut name = word(ident);
            if matches!(after, [bang, TokenTree::Group(_), ..] if is(bang, '!')) {
                name.push('!');
            }
            if guess::says_assert(&name) {
                self.footprint.note(Effect::Asserts);
            } else if name == "return" {
                self.footprint.add_exits(&[Exit::Return]);
            }
            let Some(id) = self.variables.look_up(&name).filter(|_| !ends_with_dot(before)) else {
                return;
            };
            let operation = match after {
                [dot, TokenTree::Ident(method), ..] if is(dot, '.') => {
                    if self.variables[id].is_only_read_by(&word(method)) { READ } else { CHANGE }
                }
                _ if ends_with(before, '&') && self.variables[id].kind != Kind::Cell => READ,
                _ if ends_with(before, "mut") => CHANGE,
                _ => usual,
            };
            self.record(id, operation, ident.span());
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
                self.record(id, READ, at);
            }
        }
    }
}

/// The pattern and the value of an assertion such as `let_assert!(Ok(n) = parse("1"))`.
fn binding(input: ParseStream) -> syn::Result<(Pat, Expr)> {
    input.parse::<Option<Token![let]>>()?;
    let pattern = Pat::parse_multi(input)?;
    input.parse::<Token![=]>()?;
    let value = input.parse()?;
    input.parse::<TokenStream>().map(|_message| (pattern, value))
}

/// The arguments of `matches!`, as the `match` that they stand for.
fn as_match(input: ParseStream) -> syn::Result<Expr> {
    let (value, _, rest) = (input.parse()?, input.parse::<Token![,]>()?, trees(input.parse()?));
    let pattern = &rest[..rest.len() - usize::from(ends_with(&rest, ','))];
    let choice = syn::parse2(quote::quote!(match () { #(#pattern)* => () }))?;
    Ok(Expr::Match(syn::ExprMatch { expr: value, ..choice }))
}

impl Variables {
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
                // The macro may have bound this name anew, so it is no longer known to be a
                // literal.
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
