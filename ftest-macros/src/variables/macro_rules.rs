//! What can be seen inside a `macro_rules!`.

use super::callable::{Ending, METAVARIABLE};
use super::operation::CHANGE;
use super::walk::Walker;
use super::{Kind, Origin, Variables};
use crate::syntax::{List, Syntax};
use crate::tokens::{contents, is, mentions, position, regroup, trees, until, word};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::TokenStreamExt;
use syn::parse::Parser;

impl Walker<'_> {
    pub fn macro_rules(&mut self, name: &syn::Ident, rules: &syn::Macro) {
        let bodies = rule_bodies(rules);
        let parsed: Vec<_> = bodies
            .iter()
            .map(|body| syn::Block::parse_within.parse2(without_dollars(body)).ok())
            .collect();
        let mut endings =
            parsed.iter().map(|rule| rule.as_deref().map_or(Ending::Other, Ending::of_block));
        let first = endings.next().unwrap_or(Ending::Empty);
        let ending = if endings.all(|ending| ending == first) { first } else { Ending::Other };
        let (inside, helper) = self.variables.callable(ending, |walker| {
            let argument =
                walker.variables.bind(METAVARIABLE.into(), Kind::Mutable, Origin::Pattern);
            for (body, parsed) in bodies.iter().zip(&parsed) {
                match parsed {
                    Some(statements) => walker.scoped(|walker| walker.statements(statements)),
                    None => walker.unparsed(body, CHANGE),
                }
            }
            vec![vec![argument]]
        });
        let is_declarer = bodies.iter().any(|body| declares_for_caller(body, self.variables));
        let origin = if is_declarer { Origin::DeclaringMacro } else { Origin::Macro };
        let id = self.variables.bind(word(name) + "!", Kind::Constant, origin);
        let variable = &mut self.variables.all[id];
        (variable.helper, variable.inside) = ((!is_declarer).then_some(helper), Some(inside));
        self.footprint.binds.push(id);
    }
}

/// What stands to the right of each `=>`.
fn rule_bodies(rules: &syn::Macro) -> Vec<Vec<TokenTree>> {
    let body = |pair: &[TokenTree]| match pair {
        [arrow, TokenTree::Group(body)] if is(arrow, '>') => Some(contents(body)),
        _ => None,
    };
    trees(rules.tokens.clone()).windows(2).filter_map(body).collect()
}

/// One expansion of a rule: each `$name` becomes [`METAVARIABLE`], and each `$(..)*` comes once.
fn without_dollars(tokens: &[TokenTree]) -> TokenStream {
    let mut output = TokenStream::new();
    let mut rest = tokens;
    while let [token, after @ ..] = rest {
        rest = after;
        match (token, after) {
            (dollar, [TokenTree::Ident(name), after @ ..]) if is(dollar, '$') => {
                output.append(Ident::new(METAVARIABLE, name.span()));
                rest = after;
            }
            (dollar, [TokenTree::Group(repeated), after @ ..]) if is(dollar, '$') => {
                output.extend(without_dollars(&contents(repeated)));
                // A separator may stand before the operator.
                let operator = position(after, ['*', '+', '?']).filter(|&at| at < 2);
                rest = &after[operator.map_or(0, |at| at + 1)..];
            }
            (TokenTree::Group(group), _) => {
                output.append(regroup(group, without_dollars(&contents(group))))
            }
            _ => output.append(token.clone()),
        }
    }
    output
}

/// Whether the expansion of a rule leaves a variable or an item for its caller.
fn declares_for_caller(body: &[TokenTree], variables: &Variables) -> bool {
    let expansion = List::block(&Group::new(Delimiter::Brace, without_dollars(body)));
    expansion.parts.iter().any(|statement| match (&statement.syntax, statement.code()) {
        (Syntax::Item(_), _) => true,
        // A `let` is hygienic, unless the caller supplied its name.
        (Syntax::Let(_), code) => mentions(until(code, ['=', ':']), &[METAVARIABLE]),
        (_, [TokenTree::Ident(name), bang, ..]) if is(bang, '!') => variables
            .look_up(&(word(name) + "!"))
            .is_some_and(|id| variables[id].origin == Origin::DeclaringMacro),
        _ => false,
    })
}
