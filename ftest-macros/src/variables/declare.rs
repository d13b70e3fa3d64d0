//! Brings variables into scope.

use super::kind::{Bindings, names_cell};
use super::operation::{CHANGE, Operation};
use super::walk::Walker;
use super::{Access, Effect, Footprint, Helper, Kind, Origin, VariableId, VariableUse, Variables};
use crate::guess;
use crate::syntax::{Call, closure, iterated, lone_binding};
use crate::tokens::word;
use syn::visit::Visit;
use syn::{Expr, Pat, Stmt};

fn is_mut_reference(ty: &syn::Type) -> bool {
    matches!(ty, syn::Type::Reference(reference) if reference.mutability.is_some())
}

impl Variables {
    /// Binds a parameter.
    pub fn bind_typed(&mut self, typed: &syn::PatType) -> Vec<VariableId> {
        let mut found = Bindings::of(&typed.pat);
        found.visit_type(&typed.ty);
        let kind = if is_mut_reference(&typed.ty) { Kind::MutReference } else { Kind::Opaque };
        self.bind_all(&found, kind)
    }

    /// Binds a pattern of whose value nothing is known.
    pub fn bind_pattern(&mut self, pattern: &Pat) -> Vec<VariableId> {
        match pattern {
            Pat::Type(typed) => self.bind_typed(typed),
            _ => self.bind_all(&Bindings::of(pattern), Kind::Opaque),
        }
    }

    /// Binds one name of a pattern. `kind` is that of the value, and a `mut` or a `ref` may change
    /// it.
    fn bind_name(
        &mut self,
        name: &syn::PatIdent,
        found: &Bindings,
        kind: Kind,
        origin: Origin,
    ) -> VariableId {
        let kind = match (&name.by_ref, &name.mutability) {
            _ if found.names_cell => Kind::Cell,
            (Some(_), Some(_)) => Kind::MutReference,
            (None, Some(_)) if !kind.is_changeable() => Kind::Mutable,
            _ => kind,
        };
        let id = self.bind(word(&name.ident), kind, origin);
        self.all[id].is_mut = name.mutability.is_some();
        id
    }

    pub fn bind_all(&mut self, found: &Bindings, kind: Kind) -> Vec<VariableId> {
        found.names.iter().map(|name| self.bind_name(name, found, kind, Origin::Pattern)).collect()
    }

    /// A name that is used like a variable but is not known was declared by some macro.
    pub fn bind_unseen(&mut self, name: String) -> VariableId {
        let scopes = std::mem::take(&mut self.scopes);
        let id = self.bind(name, Kind::Opaque, Origin::Unseen);
        self.scopes = scopes;
        id
    }
}

/// What the value of a `let` shows about the variables that it binds.
struct Initializer {
    kind: Kind,
    helper: Helper,
    alias: Option<VariableId>,
    /// The value was made from this cell, and may hold on to it.
    held_cell: Option<VariableId>,
    lender: Option<VariableId>,
    inside: Option<Footprint>,
}

impl Initializer {
    const UNKNOWN: Self = Self {
        kind: Kind::Opaque,
        helper: Helper::UNSEEN,
        alias: None,
        held_cell: None,
        lender: None,
        inside: None,
    };
}

impl Walker<'_> {
    pub fn local(&mut self, local: &syn::Local, is_conditional: bool) {
        let mut found = Bindings::of(&local.pat);
        let file_uses = self.variables.file_uses;
        let lone_value = lone_binding(&local.pat).and(local.init.as_ref()).map(|init| &*init.expr);
        let mut value = match (lone_value.and_then(closure), &local.init) {
            (Some(closure), _) => self.closure_value(closure, &mut found),
            (_, Some(init)) => self.other_value(init, &mut found),
            (_, None) => Initializer::UNKNOWN,
        };
        if let Some(same) = lone_value.and_then(|value| self.variables.named(value)) {
            value.helper = self.variables[same].helper.unwrap_or(value.helper);
            value.inside.clone_from(&self.variables[same].inside);
        }
        let is_typed_mut = matches!(&local.pat, Pat::Type(typed) if is_mut_reference(&typed.ty));
        if is_typed_mut && value.alias.is_none() && lone_value.and_then(closure).is_none() {
            value.kind = Kind::MutReference;
        }
        let origin = if local.init.is_some() { Origin::Pattern } else { Origin::Deferred };
        let is_from_file = self.variables.file_uses > file_uses;
        let variables = &mut *self.variables;
        for name in &found.names {
            // Under `#[cfg]`, a later use of the name may mean the variable that this one would hide.
            let hidden = if is_conditional { variables.look_up(&word(&name.ident)) } else { None };
            let id = variables.bind_name(name, &found, value.kind, origin);
            let mut alias = value.alias.or(hidden);
            if alias.is_some_and(|alias| variables.is_fresh(alias)) {
                variables.all[id].kind = Kind::Constant;
            } else if !variables.is_constant(id) {
                alias = alias.or(value.held_cell);
            }
            let variable = &mut variables.all[id];
            variable.helper = Some(value.helper);
            variable.is_from_file = is_from_file;
            variable.alias = alias;
            variable.lender = alias.or(value.lender);
            variable.inside.clone_from(&value.inside);
            self.footprint.binds.push(id);
        }
    }

    fn closure_value(&mut self, closure: &syn::ExprClosure, found: &mut Bindings) -> Initializer {
        let (mut inside, helper) = self.closure(closure);
        // Defining a closure holds its captures, and does nothing else to them.
        for used in &inside.uses {
            self.footprint.add(VariableUse { access: Access::Read, ..*used });
        }
        if found.is_mut() {
            self.prove_captures_change(&mut inside);
        }
        found.names_cell = false;
        let is_constant = self.variables.uses_only_constants(&inside);
        let kind = if is_constant { Kind::Constant } else { Kind::Opaque };
        Initializer { kind, helper, inside: Some(inside), ..Initializer::UNKNOWN }
    }

    fn other_value(&mut self, init: &syn::LocalInit, found: &mut Bindings) -> Initializer {
        let earlier_uses = self.footprint.uses.len();
        self.place(&init.expr, if found.lends_mutably() { CHANGE } else { Operation::Move });
        if let Some((_, otherwise)) = &init.diverge {
            self.branch(|walker| walker.visit_expr(otherwise));
        }
        found.names_cell |= names_cell(&init.expr);
        let (kind, alias) = self.variables.kind_of(&init.expr, found);
        self.footprint.note_if(kind != Kind::Constant, Effect::Computes);

        let mut changes =
            self.footprint.uses[earlier_uses..].iter().filter(|used| used.access.changes());
        let lender = changes.clone().next().map(|used| used.variable);
        let cell = changes.find(|used| self.variables[used.variable].kind == Kind::Cell);
        // In `{ let count = count.clone(); move |..| count.set(..) }`, it is each call that changes the cell.
        let mut inside = None;
        if let (Some(cell), Expr::Block(block)) = (cell, &*init.expr)
            && let Some(Stmt::Expr(Expr::Closure(_), None)) = block.block.stmts.last()
            && !found.is_mut()
        {
            inside.insert(Footprint::default()).proved_changes.push(*cell);
        }
        Initializer {
            kind,
            alias,
            held_cell: cell.map(|cell| cell.variable),
            lender,
            inside,
            ..Initializer::UNKNOWN
        }
    }

    pub fn arm(&mut self, value: &Expr, pattern: &Pat) {
        let found = Bindings::of(pattern);
        if found.lends_mutably() {
            self.place(value, CHANGE);
        }
        self.variables.bind_all(&found, Kind::Opaque);
        found.guards.iter().for_each(|guard| self.visit_expr(guard));
    }

    pub fn rows(&mut self, each: &syn::ExprForLoop) {
        self.visit_expr(&each.expr);
        let found = Bindings::of(&each.pat);
        let (kind, _) = self.variables.kind_of(iterated(&each.expr), &found);
        self.footprint.note_if(kind != Kind::Constant, Effect::Computes);
        let kind = if kind == Kind::Cell { Kind::Opaque } else { kind };
        let is_file =
            Call::of(&each.expr).is_some_and(|call| guess::lists_files(call.callee.name()));
        for id in self.variables.bind_all(&found, kind) {
            self.variables.all[id].is_from_file = is_file;
        }
    }
}
