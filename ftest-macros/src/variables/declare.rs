//! Brings variables into scope.

use super::kind::Bindings;
use super::record::{CHANGE, Usage};
use super::walk::Walker;
use super::{Access, Effect, Helper, Id, Kind, Origin, Use, Variables};
use crate::syntax::{closure, iterated, lone_binding};
use crate::tokens::word;
use syn::visit::Visit;
use syn::{Expr, Pat};

fn is_mut_reference(ty: &syn::Type) -> bool {
    matches!(ty, syn::Type::Reference(reference) if reference.mutability.is_some())
}

impl Variables {
    /// Binds a parameter.
    pub fn bind_typed(&mut self, typed: &syn::PatType) -> Vec<Id> {
        let mut found = Bindings::of(&typed.pat);
        found.visit_type(&typed.ty);
        let kind = if is_mut_reference(&typed.ty) { Kind::MutReference } else { Kind::Opaque };
        self.bind_all(&found, kind)
    }

    /// Binds a pattern of whose value nothing is known.
    pub fn bind_pattern(&mut self, pattern: &Pat) -> Vec<Id> {
        match pattern {
            Pat::Type(typed) => self.bind_typed(typed),
            _ => self.bind_all(&Bindings::of(pattern), Kind::Opaque),
        }
    }

    /// `kind` is the value's.
    fn bind_name(
        &mut self,
        name: &syn::PatIdent,
        found: &Bindings,
        kind: Kind,
        origin: Origin,
    ) -> Id {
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

    pub fn bind_all(&mut self, found: &Bindings, kind: Kind) -> Vec<Id> {
        found.names.iter().map(|name| self.bind_name(name, found, kind, Origin::Pattern)).collect()
    }

    /// A name that is used like a variable but is not known was declared by some macro.
    pub fn bind_unseen(&mut self, name: String) -> Id {
        let scopes = std::mem::take(&mut self.scopes);
        let id = self.bind(name, Kind::Opaque, Origin::Unseen);
        self.scopes = scopes;
        id
    }
}

impl Walker<'_> {
    pub fn local(&mut self, local: &syn::Local, is_conditional: bool) {
        let mut found = Bindings::of(&local.pat);
        let value = local.init.as_ref().map(|init| &*init.expr);
        let whole_value = value.filter(|_| lone_binding(&local.pat).is_some());
        // A value that was made from a cell may hold on to it.
        let mut held_cell = None;
        let (mut kind, mut alias, mut helper, mut inside) =
            (Kind::Opaque, None, Helper::UNSEEN, None);
        if let Some(closure) = whole_value.and_then(closure) {
            let captures;
            (captures, helper) = self.closure(closure);
            // To define it is to hold its captures, and no more.
            for used in &captures.uses {
                self.footprint.add(Use { access: Access::Read, ..*used });
            }
            if self.variables.uses_only_constants(&captures) {
                kind = Kind::Constant;
            }
            found.names_cell = false;
            inside = Some(captures);
        } else {
            if let Some(init) = &local.init {
                let earlier_uses = self.footprint.uses.len();
                self.place(&init.expr, if found.lends_mutably() { CHANGE } else { Usage::Move });
                if let Some((_, otherwise)) = &init.diverge {
                    self.branch(|walker| walker.visit_expr(otherwise));
                }
                let mut in_value = Bindings::default();
                in_value.visit_expr(&init.expr);
                found.names_cell |= in_value.names_cell;
                (kind, alias) = self.variables.kind_of(&init.expr, &found);
                self.footprint.note_if(kind != Kind::Constant, Effect::Computes);
                let changed =
                    self.footprint.uses[earlier_uses..].iter().filter(|used| used.access.changes());
                held_cell = changed
                    .map(|used| used.variable)
                    .find(|&id| self.variables[id].kind == Kind::Cell);
            }
            if let Some(same) = whole_value.and_then(|value| self.variables.named(value)) {
                helper = self.variables[same].helper.unwrap_or(helper);
                inside = self.variables[same].inside.clone();
            }
            if matches!(&local.pat, Pat::Type(typed) if is_mut_reference(&typed.ty))
                && alias.is_none()
            {
                kind = Kind::MutReference;
            }
        }
        let origin = if value.is_some() { Origin::Pattern } else { Origin::Deferred };
        let variables = &mut *self.variables;
        for name in &found.names {
            // Under `#[cfg]`, a later use of the name may mean the variable that this one would hide.
            let hidden = if is_conditional { variables.look_up(&word(&name.ident)) } else { None };
            let (id, alias) = (variables.bind_name(name, &found, kind, origin), alias.or(hidden));
            if alias.is_some_and(|alias| variables.is_fresh(alias)) {
                variables.all[id].kind = Kind::Constant;
            }
            let alias = alias.or(held_cell.filter(|_| !variables.is_constant(id)));
            let variable = &mut variables.all[id];
            (variable.helper, variable.alias, variable.inside) =
                (Some(helper), alias, inside.clone());
            self.footprint.binds.push(id);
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
        self.variables.bind_all(&found, kind);
    }
}
