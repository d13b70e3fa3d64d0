//! What a pattern and its value show about the kind of a variable.

use super::{Kind, VariableId, Variables, Writes};
use crate::guess;
use crate::syntax::{Call, Callee, base, is_vec_of, lone_name, peel};
use crate::tokens::{find_word, trees, word};
use syn::visit::{self, Visit};
use syn::{Expr, Pat};

/// The names that a pattern binds, and whether it, its type or its value names a cell.
#[derive(Default)]
pub struct Bindings<'a> {
    pub names: Vec<&'a syn::PatIdent>,
    pub guards: Vec<&'a Expr>,
    pub names_cell: bool,
}

impl<'a> Visit<'a> for Bindings<'a> {
    fn visit_pat(&mut self, pattern: &'a Pat) {
        match pattern {
            Pat::Guard(guarded) => {
                self.guards.push(&guarded.guard);
                return self.visit_pat(&guarded.pat);
            }
            Pat::Ident(binding) => self.names.push(binding),
            _ => {}
        }
        visit::visit_pat(self, pattern);
    }

    fn visit_path_segment(&mut self, segment: &'a syn::PathSegment) {
        self.names_cell |= guess::names_cell(&word(&segment.ident));
        visit::visit_path_segment(self, segment);
    }

    fn visit_macro(&mut self, call: &'a syn::Macro) {
        if call.path.is_ident("vec") {
            self.names_cell |=
                find_word(&trees(call.tokens.clone()), &guess::is_cell_type_name).is_some();
        }
    }
}

pub fn names_cell(value: &Expr) -> bool {
    let mut found = Bindings::default();
    found.visit_expr(value);
    found.names_cell
}

impl<'a> Bindings<'a> {
    pub fn of(pattern: &'a Pat) -> Self {
        let mut found = Self::default();
        found.visit_pat(pattern);
        found
    }

    pub fn is_mut(&self) -> bool {
        self.names.iter().any(|binding| binding.mutability.is_some())
    }

    pub fn lends_mutably(&self) -> bool {
        self.names.iter().any(|binding| binding.by_ref.is_some() && binding.mutability.is_some())
    }
}

impl Variables {
    /// The kind of a value, and the variable that it gives access to.
    pub fn kind_of(&self, value: &Expr, found: &Bindings) -> (Kind, Option<VariableId>) {
        if let Some(lender) = lender(value).or(found.lends_mutably().then_some(value)) {
            return (Kind::MutReference, self.root(lender));
        }
        if let Some(shared) = self.named(handle(value))
            && !self.is_fresh(shared)
            && let kind = self[shared].kind
            && (kind == Kind::Cell || (kind == Kind::MutReference && self.named(value).is_some()))
        {
            return (kind, Some(shared));
        }
        // `let mut writer = Writer::new(&mut buffer);`
        let wrapped = match peel(value) {
            Expr::Call(call) if found.is_mut() => {
                call.args.iter().find_map(|argument| self.root(lender(argument)?))
            }
            _ => None,
        };
        let kind = if self.is_constant_value(value) { Kind::Constant } else { Kind::Opaque };
        (kind, wrapped)
    }

    /// The variable that a place or a chain of methods starts at.
    pub fn root(&self, expr: &Expr) -> Option<VariableId> {
        match peel(expr) {
            Expr::MethodCall(call) => self.root(&call.receiver),
            _ => base(expr).map_or_else(|| self.named(expr), |base| self.root(base)),
        }
    }

    /// The place in a cell's variable that `value` is, lends or clones.
    pub fn cell_behind<'e>(&self, value: &'e Expr) -> Option<&'e Expr> {
        let place = handle(value);
        (self[self.root(place)?].kind == Kind::Cell).then_some(place)
    }

    /// Whether the value is made of literals and constants alone.
    fn is_constant_value(&self, value: &Expr) -> bool {
        let is_constant = |value| self.is_constant_value(value);
        let reads_environment =
            |call: Call| guess::reads_environment(call.callee.owner(), call.callee.name());
        match peel(value) {
            Expr::Lit(_) => true,
            _ if self.writes == Writes::StayInRow
                && Call::of(value).is_some_and(reads_environment) =>
            {
                true
            }
            Expr::Path(path) => {
                let name = Callee::function(&path.path);
                self.look_up(&name.0)
                    .map_or_else(|| name.is_constructor(), |id| self.is_literal(id))
            }
            // What is lent by an upper-case name may be a `static`.
            Expr::Reference(lent) => {
                let name = lone_name(&lent.expr).map(word);
                let may_be_static = name.is_some_and(|name| {
                    guess::names_static(&name) && self.look_up(&name).is_none()
                });
                lent.mutability.is_none() && !may_be_static && is_constant(&lent.expr)
            }
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. }) => elems.iter().all(is_constant),
            Expr::Repeat(repeat) => is_constant(&repeat.expr),
            Expr::Unary(unary) => is_constant(&unary.expr),
            Expr::Cast(cast) => is_constant(&cast.expr),
            Expr::Field(field) => is_constant(&field.base),
            Expr::Binary(binary) => is_constant(&binary.left) && is_constant(&binary.right),
            Expr::Index(index) => is_constant(&index.expr) && is_constant(&index.index),
            Expr::Range(range) => range.start.iter().chain(&range.end).all(|end| is_constant(end)),
            Expr::Struct(literal) => {
                literal.fields.iter().all(|field| is_constant(&field.expr))
                    && literal.rest.as_deref().is_none_or(is_constant)
            }
            Expr::Call(call) => {
                Call::of(value).is_some_and(|call| call.is_bare && call.callee.is_constructor())
                    && call.args.iter().all(is_constant)
            }
            Expr::Macro(call) => is_vec_of(&call.mac, |array| self.is_constant_value(array)),
            _ => false,
        }
    }
}

/// The `x` of `&mut x`, `x.iter_mut()` or `x.lock().unwrap()`.
fn lender(value: &Expr) -> Option<&Expr> {
    match peel(value) {
        Expr::Reference(lent) => lent.mutability.as_ref().map(|_| &*lent.expr),
        Expr::MethodCall(call) if guess::lends_mutably(&word(&call.method)) => Some(&call.receiver),
        Expr::MethodCall(call) if call.method == "unwrap" || call.method == "expect" => {
            lender(&call.receiver)
        }
        Expr::Try(tried) => lender(&tried.expr),
        Expr::Await(awaited) => lender(&awaited.base),
        _ => None,
    }
}

/// The `x` of `x`, `&x`, `x.clone()` or `Rc::clone(&x)`.
fn handle(value: &Expr) -> &Expr {
    match (peel(value), Call::of(value)) {
        (Expr::Reference(lent), _) => handle(&lent.expr),
        (Expr::MethodCall(call), _) if call.method == "clone" => handle(&call.receiver),
        (Expr::Call(_), Some(call)) if call.callee.name() == "clone" => {
            call.argument(0).map_or(value, handle)
        }
        (value, _) => value,
    }
}
