//! Places such as `x.a[0]`, and the calls that they are handed to.

use super::operation::{CHANGE, Operation, READ};
use super::walk::Walker;
use super::{Access, Effect, Helper, Kind, VariableUse, Writes};
use crate::guess;
use crate::syntax::{Callee, peel};
use crate::tokens::word;
use syn::Expr;
use syn::visit::{self, Visit};

impl Walker<'_> {
    pub fn place(&mut self, expr: &Expr, operation: Operation) {
        // Overwriting `x.a` only changes `x`, and borrowing `x.a` only reads it.
        let of_part = match operation {
            Operation::Plain(Access::Overwrite) => CHANGE,
            Operation::Plain(Access::Borrow) => READ,
            operation => operation,
        };
        match peel(expr) {
            Expr::Field(field) => self.place(&field.base, of_part),
            Expr::Index(index) => {
                self.visit_expr(&index.index);
                self.place(&index.expr, of_part);
            }
            Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Deref(_)) => {
                self.place(&unary.expr, of_part)
            }
            Expr::Path(name) => self.path(name.qself.as_ref(), &name.path, operation),
            other => self.visit_expr(other),
        }
    }

    fn path(&mut self, qself: Option<&syn::QSelf>, path: &syn::Path, operation: Operation) {
        let Some(first) = path.segments.first() else { return };
        let name = word(&first.ident);
        let is_lone = qself.is_none() && path.segments.len() == 1;
        if let Some(id) = self.variables.look_up(&name).filter(|_| is_lone) {
            self.record(id, operation, first.ident.span());
            return visit::visit_path(self, path);
        }
        let callee = Callee::function(path);
        self.footprint.note_if(guess::says_assert(&callee.0), Effect::Asserts);
        let is_acted_on = matches!(
            operation,
            Operation::Method(..) | Operation::Plain(Access::Change | Access::Overwrite)
        );
        let is_in_crate = is_lone || matches!(name.as_str(), "crate" | "super" | "self");
        if is_acted_on && guess::names_static(callee.name()) {
            if is_in_crate {
                self.touch_static(operation);
            } else if !callee.is_associated() {
                self.footprint.note_if(operation.writes_static(), Effect::WritesStaticInModule);
            }
        } else if is_lone
            && !callee.is_constructor()
            && !matches!(operation, Operation::Plain(Access::Call))
        {
            self.footprint.note(Effect::UsesUnboundName);
            if is_acted_on {
                let id = self.variables.bind_unseen(name);
                self.record(id, operation, first.ident.span());
            }
        }
        qself.into_iter().for_each(|ty| self.visit_qself(ty));
        self.visit_path(path);
    }

    pub fn assign(&mut self, target: &Expr) {
        match peel(target) {
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Call(syn::ExprCall { args: elems, .. }) => {
                elems.iter().for_each(|part| self.assign(part))
            }
            Expr::Struct(parts) => parts.fields.iter().for_each(|field| self.assign(&field.expr)),
            place => self.place(place, Operation::Plain(Access::Overwrite)),
        }
    }

    pub fn literal_call(&mut self, name: &syn::Path) {
        self.note_call(Callee::function(name));
        self.path(None, name, Operation::Plain(Access::Call));
    }

    pub fn call(&mut self, call: &syn::ExprCall) {
        let callee = if let Expr::Path(path) = &*call.func {
            Some(Callee::function(&path.path))
        } else {
            None
        };
        let name = callee.as_ref().map_or("", Callee::name);
        let (only_reads, helper) =
            match callee.as_ref().and_then(|callee| self.variables.helper(callee)) {
                Some(helper) => (!helper.changes_arguments, helper),
                None => (guess::is_reader(name) || guess::is_housekeeping(name), Helper::UNSEEN),
            };
        let target =
            guess::written_argument(name).filter(|_| self.variables.writes == Writes::StayInRow);
        let (mut bit, mut is_own_file) = (1, false);
        for (index, argument) in call.args.iter().enumerate() {
            let file_uses = self.variables.file_uses;
            self.argument(argument, only_reads);
            is_own_file |= target == Some(index) && self.variables.file_uses > file_uses;
            if helper.mut_parameters & bit != 0 {
                self.prove_write_through(argument);
            }
            let lent = if let Expr::Reference(lent) = argument { &lent.expr } else { argument };
            if helper.changed_parameters & bit != 0
                && let Some(id) = self.variables.named(lent)
                && self.variables[id].kind == Kind::Opaque
            {
                let at = call.paren_token.span.join();
                self.footprint.add(VariableUse::implied(id, Access::Read, at));
            }
            bit <<= 1;
        }
        if is_own_file {
            self.footprint.note_if(!self.is_in_branch, Effect::AlwaysWritesOwnFile);
        } else if let Some(callee) = callee {
            self.note_call(callee);
        }
        self.place(&call.func, Operation::Plain(Access::Call));
    }

    /// Code that is out of sight may change a cell that it is handed.
    pub fn argument(&mut self, argument: &Expr, only_reads: bool) {
        match self.variables.cell_behind(argument) {
            Some(cell) if !only_reads => self.place(cell, CHANGE),
            _ => self.visit_expr(argument),
        }
    }

    pub fn note_call(&mut self, callee: Callee) {
        self.footprint.checks += usize::from(callee.is_check());
        let (owner, name) = (callee.owner(), callee.name());
        self.footprint.note_if(guess::writes_outside(owner, name), Effect::Writes);
        self.footprint.note_if(guess::reads_environment(owner, name), Effect::ReadsEnvironment);
        self.variables.called.insert(callee.0);
    }
}
