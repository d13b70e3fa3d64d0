//! In auto mode, a case is named for its input. These names may improve between releases.

use super::identifier::{LONGEST_FOR_INPUT, input_identifier};
use super::member::{Basis, Label};
use super::short::{Side, assertion, holds_call, value};
use super::signs::with_signs_as_words;
use super::trim::{fits, trimmed, without_paths};
use super::words::code_words;
use crate::guess;
use crate::syntax::{Call, List, Part, Syntax, base, closure, lone_binding, lone_name, peel};
use crate::tokens::{
    any_token, changed, ends_with_dot, group, is, regroup, starts_with, stream, until, word,
};
use crate::tree::{Case, SharedKind, Statement, Tree};
use crate::variables::VariableId;
use proc_macro2::{Delimiter, Group, TokenTree};
use std::collections::BTreeMap;
use syn::{Expr, FnArg, Pat};

pub struct Inputs<'t> {
    tree: &'t Tree<'t>,
    /// The statement that binds each variable.
    definitions: BTreeMap<VariableId, &'t Part>,
}

impl<'t> Inputs<'t> {
    pub fn new(tree: &'t Tree<'t>) -> Self {
        let statements = tree.code.all().into_iter().filter(|statement| statement.is_shared());
        let definitions = statements
            .filter_map(|statement| Some((*statement.footprint.binds.first()?, statement.written)));
        Self { tree, definitions: definitions.collect() }
    }

    /// The name comes from the first statement that has a literal, or else from the first check. The
    /// other statements with a literal may tell it from a sibling.
    pub fn case(&self, case: &Case) -> Label {
        let mut statements = case.all();
        statements.retain(|statement| !statement.is(SharedKind::ItemOrOk));
        let input_of = |statement: &&Statement| trimmed(&self.input_of(statement));
        let mut inputs: Vec<_> = statements.iter().map(input_of).collect();
        inputs.retain(|input| any_token(input, |_, rest| matches!(rest[0], TokenTree::Literal(_))));
        match inputs.first() {
            Some(first) => Label { code: in_words(&inputs.concat()), ..label(first) },
            None => {
                let check = statements
                    .iter()
                    .find(|statement| !statement.is_shared() && statement.bodies.is_empty());
                label(&check.map(input_of).unwrap_or_default())
            }
        }
    }

    fn input_of(&self, statement: &Statement) -> Vec<TokenTree> {
        let code = self.with_literals(statement, statement.written.head());
        let input = match (&statement.written.syntax, statement.written.call()) {
            (Syntax::Let(local), _) if is_expected(&local.pat) => Vec::new(),
            (Syntax::Let(local), _) => value(local, &code),
            (_, Some(call)) if call.callee.is_print() => Vec::new(),
            (_, Some(call)) if call.callee.is_assertion() => {
                assertion(call.callee.name(), &code, tested_side)
            }
            (_, Some(call)) if statement.is_call() => self.helper_call(statement, &call, code),
            _ => code,
        };
        // `ages.insert("bo", 4)` needs no `ages`, which every case may have.
        match &input[..] {
            [name, dot, rest @ ..] if is(dot, '.') && self.variable(statement, name).is_some() => {
                rest.to_vec()
            }
            _ => input,
        }
    }

    /// It leaves out a name such as `f`, and the arguments for parameters such as `want`.
    fn helper_call(
        &self,
        statement: &Statement,
        call: &Call,
        mut code: Vec<TokenTree>,
    ) -> Vec<TokenTree> {
        let definition =
            self.variable(statement, &code[0]).and_then(|id| self.definitions.get(&id));
        let parameters = definition.copied().map(parameters).unwrap_or_default();
        if let [_, TokenTree::Group(arguments), ..] = &mut code[..] {
            *arguments = without_expected(arguments, &parameters);
        }
        if guess::names_any_helper(call.callee.name().trim_end_matches('!')) {
            code.drain(..until(&code, Delimiter::Parenthesis).len().min(code.len() - 1));
        }
        code
    }

    /// The code, with its literal in place of each variable that has one.
    fn with_literals(&self, statement: &Statement, code: &[TokenTree]) -> Vec<TokenTree> {
        if statement.footprint.uses.is_empty() {
            return code.to_vec();
        }
        let replace = |(at, token): (usize, &TokenTree)| match token {
            TokenTree::Group(inner) => changed(inner, |code| self.with_literals(statement, code)),
            _ if ends_with_dot(&code[..at]) || starts_with(&code[at + 1..], [':', '!']) => {
                token.clone()
            }
            _ => self.literal(statement, token).unwrap_or_else(|| token.clone()),
        };
        code.iter().enumerate().map(replace).collect()
    }

    fn literal(&self, statement: &Statement, name: &TokenTree) -> Option<TokenTree> {
        let id = self.variable(statement, name).filter(|&id| self.tree.variables.is_literal(id))?;
        let definition = self.definitions.get(&id)?;
        let Syntax::Let(local) = &definition.syntax else { return None };
        let is_plain = lone_binding(&local.pat).is_some() && closure(definition.value()?).is_none();
        is_plain
            .then(|| group(Delimiter::None, stream(definition.value_tokens()), name.span()).into())
    }

    fn variable(&self, statement: &Statement, name: &TokenTree) -> Option<VariableId> {
        statement.footprint.variables().find(|&id| is(name, self.tree.variables[id].name.as_str()))
    }
}

/// The tokens of a row, without its expected value.
pub fn of_row(pattern: &Pat, row: &Part) -> Vec<TokenTree> {
    let columns = match pattern {
        Pat::Reference(inner) => return of_row(&inner.pat, row),
        Pat::Tuple(tuple) => tuple.elems.iter().collect(),
        _ => Vec::new(),
    };
    let mut code = row.code().to_vec();
    if let Some(TokenTree::Group(values)) = code.last_mut() {
        *values = without_expected(values, &columns);
    }
    code
}

pub fn label(input: &[TokenTree]) -> Label {
    let code = in_words(input);
    Label { name: input_identifier(&code_words(&code)), code, basis: Basis::Input }
}

/// The input with its signs as words, and without its paths if it is too long.
fn in_words(input: &[TokenTree]) -> Vec<TokenTree> {
    let code = with_signs_as_words(input);
    if fits(&code, LONGEST_FOR_INPUT) { code } else { without_paths(&code) }
}

fn parameters(definition: &Part) -> Vec<&Pat> {
    if let Some(closure) = definition.value().and_then(closure) {
        return closure.inputs.iter().collect();
    }
    let inputs = definition.nested_fn().into_iter().flat_map(|function| &function.inputs);
    inputs
        .filter_map(|input| if let FnArg::Typed(typed) = input { Some(&*typed.pat) } else { None })
        .collect()
}

/// `patterns` take the values in order. A struct's fields have their own names.
fn without_expected(values: &Group, patterns: &[&Pat]) -> Group {
    let mut kept = Vec::new();
    for (index, value) in List::elements(values).parts.iter().enumerate() {
        let holds_expected = match (value.code(), patterns.get(index)) {
            (_, Some(pattern)) => is_expected(pattern),
            ([field, colon, ..], None) => {
                is(colon, ':') && guess::names_expected(&field.to_string())
            }
            _ => false,
        };
        if index == 0 || !holds_expected {
            kept.extend_from_slice(&value.tokens);
        }
    }
    regroup(values, stream(&kept))
}

fn is_expected(pattern: &Pat) -> bool {
    lone_binding(pattern).is_some_and(|name| guess::names_expected(&word(name)))
}

/// Which operand of a comparison is under test. The other is the expected value.
fn tested_side(left: &Part, right: &Part) -> Option<Side> {
    match (form_of(left), form_of(right)) {
        (Operand::Literal, Operand::Literal) => None,
        (for_left, for_right) => Some(if for_right > for_left { Side::Right } else { Side::Left }),
    }
}

/// The forms of an operand, from the likeliest to be expected to the likeliest to be tested.
#[derive(PartialEq, PartialOrd)]
enum Operand {
    Literal,
    /// `Ok(..)` or `Point { .. }`, with a call inside.
    Built,
    /// `Duration::new(..)`
    Constructed,
    Variable,
    Computed,
}

/// The `x` of `&x.a[0]`.
fn innermost(expr: &Expr) -> &Expr {
    match peel(expr) {
        Expr::Reference(lent) => innermost(&lent.expr),
        expr => base(expr).map_or(expr, innermost),
    }
}

fn form_of(operand: &Part) -> Operand {
    let Some(expr) = operand.expr().map(innermost) else { return Operand::Literal };
    let name = lone_name(expr).map(word).filter(|name| name.starts_with(char::is_lowercase));
    match (expr, Call::of(expr).filter(|call| call.is_bare)) {
        _ if name.is_some_and(|name| !guess::names_expected(&name)) => Operand::Variable,
        (Expr::Binary(_) | Expr::Cast(_), _) => Operand::Computed,
        _ if !holds_call(operand) => Operand::Literal,
        (Expr::Struct(_) | Expr::Array(_) | Expr::Tuple(_), _) => Operand::Built,
        (_, Some(Call { callee, .. })) if callee.is_constructor() || callee.0 == "vec!" => {
            Operand::Built
        }
        (_, Some(Call { callee, .. }))
            if callee.name() == "new" || callee.name().starts_with("from") =>
        {
            Operand::Constructed
        }
        _ => Operand::Computed,
    }
}
