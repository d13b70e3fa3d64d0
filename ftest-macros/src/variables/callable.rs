//! What can be seen inside a closure or a `fn`, and the other items of a block.

use super::walk::Walker;
use super::{Effect, Footprint, Helper, HelperBody, Kind, Origin, Returns, VariableId, Variables};
use crate::syntax::{Callee, peel};
use crate::tokens::word;
use syn::visit::Visit;
use syn::{BinOp, Expr, Item, ReturnType, Stmt};

/// Stands for every `$name` in a rule of a `macro_rules!`.
pub const METAVARIABLE: &str = "__metavariable";

/// How a body ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Empty,
    Bool,
    Other,
}

impl Ending {
    pub fn of_block(statements: &[Stmt]) -> Self {
        match statements {
            [] => Self::Empty,
            [Stmt::Expr(only, None)] => Self::of(only),
            [.., Stmt::Expr(last, None)] if Self::of(last) == Self::Bool => Self::Bool,
            _ => Self::Other,
        }
    }

    fn of(body: &Expr) -> Self {
        use BinOp::*;
        match peel(body) {
            Expr::Block(syn::ExprBlock { block, .. })
            | Expr::Async(syn::ExprAsync { block, .. })
            | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => Self::of_block(&block.stmts),
            Expr::Tuple(unit) if unit.elems.is_empty() => Self::Empty,
            Expr::Macro(call) if Callee::of_macro(&call.mac.path).name() == "matches!" => {
                Self::Bool
            }
            Expr::Binary(syn::ExprBinary {
                op: Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) | And(_) | Or(_),
                ..
            }) => Self::Bool,
            _ => Self::Other,
        }
    }

    fn declared(self, output: &ReturnType) -> Self {
        match output {
            _ if is_declared(output, "bool") => Self::Bool,
            ReturnType::Type(..) if self == Self::Bool => Self::Other,
            _ => self,
        }
    }
}

fn is_declared(output: &ReturnType, name: &str) -> bool {
    let ReturnType::Type(_, ty) = output else { return false };
    matches!(&**ty, syn::Type::Path(ty) if ty.path.is_ident(name))
}

/// Whether the closure's value is plainly a `bool`.
pub fn returns_bool(closure: &syn::ExprClosure) -> bool {
    Ending::of(&closure.body).declared(&closure.output) == Ending::Bool
}

impl Variables {
    /// `walk` binds the parameters, walks the body, and gives the variables of each parameter.
    pub fn callable(
        &mut self,
        ending: Ending,
        walk: impl FnOnce(&mut Walker) -> Vec<Vec<VariableId>>,
    ) -> (Footprint, Helper) {
        let mut helper = Helper::UNSEEN;
        self.enter();
        let mut inside = Walker::footprint_of(self, |walker| {
            walker.is_in_branch = true;
            let parameters = walk(walker);
            helper.changes_arguments = walker.may_change_any(&parameters.concat());
            for (index, variables) in parameters.iter().enumerate().take(u64::BITS as usize) {
                let is_mut_reference = variables.iter().any(|&id| walker.is_mut_reference(id));
                helper.mut_parameters |= u64::from(is_mut_reference) << index;
                let mut uses = walker.footprint.uses.iter();
                let is_changed =
                    uses.any(|used| used.may_change && variables.contains(&used.variable));
                helper.changed_parameters |= u64::from(is_changed) << index;
            }
        });
        self.leave();
        inside.binds.clear();

        let body = match ending {
            _ if inside.does(Effect::Asserts) => HelperBody::Asserts,
            Ending::Empty => HelperBody::Empty,
            _ if inside.does(Effect::Unwraps) && self.is_pure(&inside) => HelperBody::Unwraps,
            _ => HelperBody::Acts,
        };
        let returns = if ending == Ending::Bool { Returns::Bool } else { Returns::Unknown };
        (inside, Helper { body, returns, ..helper })
    }

    /// Binds the items that are in scope from the top of their block: all but macros.
    pub fn hoist<'a>(&mut self, items: impl Iterator<Item = &'a Item>) {
        const DEEPEST_CALL_CHAIN: usize = 8;
        let mut functions = Vec::new();
        for item in items {
            match item {
                Item::Fn(function) => {
                    let id = self.bind(word(&function.sig.ident), Kind::Constant, Origin::Item);
                    functions.push((id, function));
                }
                Item::Const(item) => _ = self.bind(word(&item.ident), Kind::Constant, Origin::Item),
                Item::Static(item) => {
                    _ = self.bind(word(&item.ident), Kind::Opaque, Origin::Static)
                }
                _ => {}
            }
        }
        // Each round lets what is known of one `fn` reach the `fn`s that call it.
        // The rounds of nested `fn`s multiply, so those that lie deep get only one.
        let rounds =
            if self.function_depth < 2 { functions.len().min(DEEPEST_CALL_CHAIN) } else { 1 };
        self.function_depth += 1;
        for _ in 0..rounds {
            let mut calls_another = false;
            for &(id, function) in &functions {
                let ending = Ending::of_block(&function.block.stmts).declared(&function.sig.output);
                let (mut inside, mut helper) = self.callable(ending, |walker| {
                    let mut parameters = Vec::new();
                    for input in &function.sig.inputs {
                        if let syn::FnArg::Typed(typed) = input {
                            parameters.push(walker.variables.bind_typed(typed));
                        }
                    }
                    walker.visit_block(&function.block);
                    parameters
                });
                inside.exits.clear();
                let mut types = function.sig.generics.type_params();
                if types.any(|ty| is_declared(&function.sig.output, &ty.ident.to_string())) {
                    helper.returns = Returns::TypeParameter;
                }
                calls_another |= inside.variables().any(|id| self[id].origin == Origin::Item);
                self.all[id].helper = Some(helper);
                self.all[id].inside = Some(inside);
            }
            if !calls_another {
                break;
            }
        }
        self.function_depth -= 1;
    }
}

impl Walker<'_> {
    /// If no parameter is plainly a cell, what becomes of one that is passed in is out of sight.
    fn may_change_any(&self, parameters: &[VariableId]) -> bool {
        let is_lent = |&id: &VariableId| {
            self.variables[id].kind == Kind::Cell || self.variables[id].name == METAVARIABLE
        };
        let lent: Vec<_> = parameters.iter().copied().filter(is_lent).collect();
        lent.is_empty() || self.footprint.changes().any(|used| lent.contains(&used.variable))
    }

    /// A parameter is a `&mut` if its type says so, or if the body writes through it.
    fn is_mut_reference(&self, id: VariableId) -> bool {
        let is_written = self.footprint.proved_changes.iter().any(|change| change.variable == id);
        self.variables[id].kind == Kind::MutReference
            || (is_written && self.variables[id].kind == Kind::Opaque)
    }

    pub fn closure(&mut self, closure: &syn::ExprClosure) -> (Footprint, Helper) {
        let (mut inside, helper) = self.variables.callable(
            Ending::of(&closure.body).declared(&closure.output),
            |walker| {
                let parameters = closure
                    .inputs
                    .iter()
                    .map(|input| walker.variables.bind_pattern(input))
                    .collect();
                walker.visit_expr(&closure.body);
                parameters
            },
        );
        inside.exits.clear();
        (inside, helper)
    }

    pub fn item(&mut self, item: &Item) {
        let name = match item {
            Item::Fn(item) => &item.sig.ident,
            Item::Const(item) => &item.ident,
            Item::Static(item) => &item.ident,
            Item::Macro(syn::ItemMacro { ident: Some(name), mac, .. }) => {
                return self.macro_rules(name, mac);
            }
            _ => return,
        };
        let id = self.variables.look_up(&word(name));
        self.footprint.binds.extend(
            id.filter(|&id| matches!(self.variables[id].origin, Origin::Item | Origin::Static)),
        );
    }
}
