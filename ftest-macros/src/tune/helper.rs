//! Writes a helper closure as a `fn`, which rustc checks and calls more cheaply, where that is sure
//! to mean the same.

use crate::syntax::Syntax;
use crate::tokens::{is, mentions, position};
use crate::tree::{Role, Step, StepId, Tree};
use crate::variables::{Effect, Id, Origin};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote_spanned};
use syn::visit::{self, Visit};
use syn::{Expr, Pat, Stmt, Type};

/// A closure's `let`, written anew.
#[derive(Clone)]
pub struct Rewritten {
    pub step: StepId,
    pub variable: Id,
    /// The `fn`.
    pub item: TokenStream,
    /// The `let`, which stays so that the name keeps its scope.
    pub binding: TokenStream,
    pub name: TokenTree,
}

pub fn as_functions(tree: &Tree) -> Vec<Rewritten> {
    // A macro call may declare a variable that the closure captures unseen.
    let in_sight = tree.body.steps.iter().take_while(|step| !step.footprint.does(Effect::Hides));
    in_sight.filter_map(|step| as_function(tree, step)).collect()
}

/// For `let name = |a: A, b: B| ..;`.
fn as_function(tree: &Tree, step: &Step) -> Option<Rewritten> {
    let (Syntax::Let(local), &[id]) = (&step.statement.syntax, &step.footprint.binds[..]) else {
        return None;
    };
    let (Expr::Closure(closure), Some(inside)) =
        (&*local.init.as_ref()?.expr, &tree.variables[id].inside)
    else {
        return None;
    };
    let (let_name_equals, [bar, rest @ ..]) = step.statement.code().split_at_checked(3)? else {
        return None;
    };
    let (parameters, body) = rest.split_at(position(rest, '|')?);
    let is_exact = is(bar, '|')
        && step.is_shared()
        && step.statement.attributes.is_empty()
        && matches!(closure.output, syn::ReturnType::Default)
        && closure.inputs.iter().all(is_spelled_out)
        && is_unit(&closure.body)
        && !inside.does(Effect::Hides)
        && !inside.does(Effect::Tries)
        && inside.uses.iter().all(|used| tree.variables[used.variable].origin == Origin::Item)
        && !mentions(body, &["return"])
        && is_only_called(tree, id);
    let (hidden, body) = (Span::mixed_site(), &body[1..]);
    let function = format_ident!("__ftest_helper_{id}", span = hidden);
    is_exact.then(|| Rewritten {
        step: step.id,
        variable: id,
        item: quote_spanned!(hidden=> fn #function(#(#parameters)*) { #(#body)*; }),
        binding: quote_spanned!(hidden=> #(#let_name_equals)* #function;),
        name: let_name_equals[1].clone(),
    })
}

/// `_`, `dyn` and macros may mean less in a signature than in a body, where they are inferred.
fn is_spelled_out(parameter: &Pat) -> bool {
    struct Search(bool);
    impl Visit<'_> for Search {
        fn visit_type(&mut self, ty: &Type) {
            self.0 &= !matches!(
                ty,
                Type::Infer(_) | Type::TraitObject(_) | Type::Macro(_) | Type::Verbatim(_)
            );
            visit::visit_type(self, ty);
        }

        fn visit_expr(&mut self, length: &Expr) {
            self.0 &= matches!(length, Expr::Lit(_));
        }
    }
    let Pat::Type(typed) = parameter else { return false };
    let mut search = Search(typed.attrs.is_empty());
    search.visit_type(&typed.ty);
    search.0
}

fn is_unit(body: &Expr) -> bool {
    match body {
        Expr::Block(block) => block.block.stmts.last().is_some_and(|last| match last {
            Stmt::Expr(tail, None) => is_unit(tail),
            Stmt::Macro(call) => call.semi_token.is_some(),
            _ => true,
        }),
        Expr::Macro(call) => {
            ["assert", "assert_eq", "assert_ne"].iter().any(|name| call.mac.path.is_ident(name))
        }
        _ => false,
    }
}

/// Whether every use is a statement `name(..);`, so that nothing else can bear on its type: a body
/// that never ends may have any.
fn is_only_called(tree: &Tree, id: Id) -> bool {
    tree.body.descendants().into_iter().all(|step| {
        let mut uses =
            step.footprint.uses.iter().filter(|used| used.variable == id && used.is_direct);
        let is_bare = || {
            step.statement.is_terminated() && step.statement.call().is_some_and(|call| call.is_bare)
        };
        match &step.role {
            Role::Call { callee, .. } if callee.0 == tree.variables[id].name => {
                is_bare() && uses.count() == 1
            }
            Role::Scope(scope) => scope.head.uses.iter().all(|used| used.variable != id),
            _ => uses.next().is_none(),
        }
    })
}
