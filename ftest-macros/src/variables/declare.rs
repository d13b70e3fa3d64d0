//! Brings variables into scope, and decides the kind of each.

use super::walk::{Demand, Walker};
use super::{Access, Helper, Holding, Id, Kind, Origin, Use, Variable, Variables};
use crate::guess;
use crate::syntax::{Call, Callee, closure, iterated, lone_binding, lone_name, peel};
use crate::tokens::word;
use syn::visit::{self, Visit};
use syn::{Expr, Pat};

/// What a pattern, its type and its value show.
#[derive(Default)]
struct Signs<'a> {
    bindings: Vec<&'a syn::PatIdent>,
    guards: Vec<&'a Expr>,
    names_cell: bool,
}

impl<'a> Visit<'a> for Signs<'a> {
    fn visit_pat(&mut self, pattern: &'a Pat) {
        match pattern {
            Pat::Guard(guarded) => {
                self.guards.push(&guarded.guard);
                return self.visit_pat(&guarded.pat);
            }
            Pat::Ident(binding) => self.bindings.push(binding),
            _ => {}
        }
        visit::visit_pat(self, pattern);
    }

    fn visit_path_segment(&mut self, segment: &'a syn::PathSegment) {
        self.names_cell |= guess::names_cell(&word(&segment.ident));
        visit::visit_path_segment(self, segment);
    }
}

impl<'a> Signs<'a> {
    fn of(pattern: &'a Pat) -> Self {
        let mut signs = Self::default();
        signs.visit_pat(pattern);
        signs
    }

    fn lends_mutably(&self) -> bool {
        self.bindings.iter().any(|binding| binding.by_ref.is_some() && binding.mutability.is_some())
    }
}

fn is_mut_reference(ty: &syn::Type) -> bool {
    matches!(ty, syn::Type::Reference(reference) if reference.mutability.is_some())
}

impl Variables {
    /// Binds a parameter.
    pub fn bind_typed(&mut self, typed: &syn::PatType) -> Vec<Id> {
        let mut signs = Signs::of(&typed.pat);
        signs.visit_type(&typed.ty);
        let kind = if is_mut_reference(&typed.ty) {
            Kind::Changeable(Holding::Reference)
        } else {
            Kind::Opaque
        };
        self.bind_all(&signs, kind, Origin::Pattern)
    }

    /// Binds a pattern of whose value nothing is known.
    pub fn bind_pattern(&mut self, pattern: &Pat) -> Vec<Id> {
        match pattern {
            Pat::Type(typed) => self.bind_typed(typed),
            _ => self.bind_all(&Signs::of(pattern), Kind::Opaque, Origin::Pattern),
        }
    }

    /// `kind` is the value's.
    fn bind_all(&mut self, signs: &Signs, kind: Kind, origin: Origin) -> Vec<Id> {
        let bind = |binding: &&syn::PatIdent| {
            let kind = match (&binding.by_ref, &binding.mutability) {
                _ if signs.names_cell => Kind::Changeable(Holding::Cell),
                (Some(_), Some(_)) => Kind::Changeable(Holding::Reference),
                (None, Some(_)) if !matches!(kind, Kind::Changeable(_)) => {
                    Kind::Changeable(Holding::Value)
                }
                _ => kind,
            };
            let id = self.bind(word(&binding.ident), kind, origin);
            self.all[id].is_mut = binding.mutability.is_some();
            id
        };
        signs.bindings.iter().map(bind).collect()
    }

    /// A name that is used like a variable but is not known was declared by some macro.
    pub(super) fn bind_unseen(&mut self, name: String) -> Id {
        let scopes = std::mem::take(&mut self.scopes);
        let id = self.bind(name, Kind::Opaque, Origin::Unseen);
        self.scopes = scopes;
        id
    }

    /// Whether the value is made of literals and constants alone.
    pub(super) fn is_constant_value(&self, value: &Expr) -> bool {
        let is_constant = |value| self.is_constant_value(value);
        match peel(value) {
            Expr::Lit(_) => true,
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
            Expr::Repeat(syn::ExprRepeat { expr, .. })
            | Expr::Unary(syn::ExprUnary { expr, .. })
            | Expr::Cast(syn::ExprCast { expr, .. })
            | Expr::Field(syn::ExprField { base: expr, .. }) => is_constant(expr),
            Expr::Binary(syn::ExprBinary { left, right, .. })
            | Expr::Index(syn::ExprIndex { expr: left, index: right, .. }) => {
                is_constant(left) && is_constant(right)
            }
            Expr::Range(range) => range.start.iter().chain(&range.end).all(|end| is_constant(end)),
            Expr::Struct(literal) => literal
                .fields
                .iter()
                .map(|field| &field.expr)
                .chain(literal.rest.as_deref())
                .all(is_constant),
            Expr::Call(call) => {
                matches!(&*call.func, Expr::Path(path) if Callee::function(&path.path).is_constructor())
                    && call.args.iter().all(is_constant)
            }
            Expr::Macro(call) if call.mac.path.is_ident("vec") => {
                let tokens = &call.mac.tokens;
                syn::parse2(quote::quote!([#tokens]))
                    .is_ok_and(|array| self.is_constant_value(&array))
            }
            _ => false,
        }
    }
}

impl Walker<'_> {
    pub fn local(&mut self, local: &syn::Local, is_conditional: bool) {
        let value = local.init.as_ref().map(|init| &*init.expr);
        let mut signs = Signs::of(&local.pat);
        let is_single = lone_binding(&local.pat).is_some();
        if let Some(closure) = value.and_then(closure).filter(|_| is_single) {
            let (inside, helper) = self.closure(closure);
            // To define it is to hold its captures, and no more.
            for used in &inside.uses {
                self.footprint.add(Use { access: Access::Read, ..*used });
            }
            let kind = if self.variables.uses_only_constants(&inside) {
                Kind::Constant
            } else {
                Kind::Opaque
            };
            signs.names_cell = false;
            return self.declare(&signs, kind, Origin::Pattern, is_conditional, |variable| {
                (variable.helper, variable.inside) = (Some(helper), Some(inside.clone()));
            });
        }
        let (mut kind, mut alias, mut helper) = (Kind::Opaque, None, Helper::UNSEEN);
        let mut inside = None;
        if let Some(init) = &local.init {
            self.take(&init.expr, &signs);
            init.diverge.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
            let mut in_value = Signs::default();
            in_value.visit_expr(&init.expr);
            signs.names_cell |= in_value.names_cell;
            (kind, alias) = self.kind_of(&init.expr, &signs);
            if let Some(same) = self.named(&init.expr).filter(|_| is_single) {
                helper = self.variables[same].helper.unwrap_or(helper);
                inside = self.variables[same].inside.clone();
            }
        }
        if matches!(&local.pat, Pat::Type(typed) if is_mut_reference(&typed.ty)) && alias.is_none()
        {
            kind = Kind::Changeable(Holding::Reference);
        }
        let origin = if value.is_some() { Origin::Pattern } else { Origin::Deferred };
        self.declare(&signs, kind, origin, is_conditional, |variable| {
            (variable.helper, variable.alias, variable.inside) =
                (Some(helper), alias, inside.clone());
        });
    }

    fn declare(
        &mut self,
        signs: &Signs,
        kind: Kind,
        origin: Origin,
        is_conditional: bool,
        finish: impl Fn(&mut Variable),
    ) {
        // Under `#[cfg]`, a later use of the name may mean the variable that this one would hide.
        let hidden = |binding: &&syn::PatIdent| {
            self.variables.look_up(&word(&binding.ident)).filter(|_| is_conditional)
        };
        let hidden: Vec<_> = signs.bindings.iter().map(hidden).collect();
        for (id, hidden) in self.variables.bind_all(signs, kind, origin).into_iter().zip(hidden) {
            let variable = &mut self.variables.all[id];
            finish(variable);
            variable.alias = variable.alias.or(hidden);
            if variable.alias.is_some_and(|alias| self.variables.is_fresh(alias)) {
                self.variables.all[id].kind = Kind::Constant;
            }
            self.footprint.binds.push(id);
        }
    }

    fn take(&mut self, value: &Expr, signs: &Signs) {
        self.place(
            value,
            if signs.lends_mutably() { Demand::Exactly(Access::Change) } else { Demand::Take },
        );
    }

    /// The kind of a value, and the variable that it gives access to.
    fn kind_of(&self, value: &Expr, signs: &Signs) -> (Kind, Option<Id>) {
        if let Some(lender) = lender(value).or(signs.lends_mutably().then_some(value)) {
            return (Kind::Changeable(Holding::Reference), self.root(lender));
        }
        if let Some(shared) = self.handle(value)
            && let Kind::Changeable(holding) = self.variables[shared].kind
            && (holding == Holding::Cell
                || (holding == Holding::Reference && self.named(value).is_some()))
        {
            return (Kind::Changeable(holding), Some(shared));
        }
        // `let mut writer = Writer::new(&mut buffer);`
        let wrapped = match peel(value) {
            Expr::Call(call)
                if signs.bindings.iter().any(|binding| binding.mutability.is_some()) =>
            {
                call.args.iter().find_map(|argument| self.root(lender(argument)?))
            }
            _ => None,
        };
        (
            if self.variables.is_constant_value(value) { Kind::Constant } else { Kind::Opaque },
            wrapped,
        )
    }

    /// The `x` of `x`, `&x`, `x.clone()` or `Rc::clone(&x)`.
    fn handle(&self, value: &Expr) -> Option<Id> {
        match peel(value) {
            Expr::Reference(lent) => self.handle(&lent.expr),
            Expr::MethodCall(call) if call.method == "clone" => self.handle(&call.receiver),
            Expr::Call(call) if Call::of(value)?.callee.name() == "clone" => {
                self.handle(call.args.first()?)
            }
            value => self.named(value),
        }
    }

    /// The variable that a place or a chain of methods starts at.
    fn root(&self, expr: &Expr) -> Option<Id> {
        match peel(expr) {
            Expr::Field(syn::ExprField { base: inner, .. })
            | Expr::Index(syn::ExprIndex { expr: inner, .. })
            | Expr::Unary(syn::ExprUnary { expr: inner, .. })
            | Expr::MethodCall(syn::ExprMethodCall { receiver: inner, .. }) => self.root(inner),
            expr => self.named(expr),
        }
    }

    /// Walks the value of an `if let`, and binds the pattern.
    pub fn matched(&mut self, value: &Expr, pattern: &Pat) {
        self.visit_expr(value);
        self.arm(value, pattern);
    }

    pub fn arm(&mut self, value: &Expr, pattern: &Pat) {
        let signs = Signs::of(pattern);
        if signs.lends_mutably() {
            self.take(value, &signs);
        }
        self.variables.bind_all(&signs, Kind::Opaque, Origin::Pattern);
        signs.guards.iter().for_each(|guard| self.visit_expr(guard));
    }

    pub fn rows(&mut self, each: &syn::ExprForLoop) {
        self.visit_expr(&each.expr);

        let signs = Signs::of(&each.pat);
        let (kind, _) = self.kind_of(iterated(&each.expr), &signs);
        let kind = if kind == Kind::Changeable(Holding::Cell) { Kind::Opaque } else { kind };
        self.variables.bind_all(&signs, kind, Origin::Pattern);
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
        Expr::Try(syn::ExprTry { expr: inner, .. })
        | Expr::Await(syn::ExprAwait { base: inner, .. }) => lender(inner),
        _ => None,
    }
}
