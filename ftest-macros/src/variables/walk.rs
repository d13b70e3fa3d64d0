//! Walks expressions with their scopes, and records how each variable is used.

use super::{Access, Deed, Exit, Footprint, Holding, Id, Kind, Origin, Use, Variables};
use crate::guess;
use crate::syntax::{Callee, lone_name, peel};
use crate::tokens::word;
use proc_macro2::Span;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Label, Lifetime, Stmt};

pub(super) struct Walker<'v> {
    pub variables: &'v mut Variables,
    pub footprint: Footprint,
}

/// What the code round a place such as `x.a[0]` does with it.
#[derive(Clone, Copy)]
pub(super) enum Demand<'m> {
    /// It moves or copies the value, which passes on a `&mut`.
    Take,
    /// A method with this name and so many arguments.
    Method(&'m str, usize),
    Exactly(Access),
}

impl<'v> Walker<'v> {
    /// The footprint of what `walk` visits, without the variables that it binds for itself.
    pub fn run(variables: &'v mut Variables, walk: impl FnOnce(&mut Walker)) -> Footprint {
        let first = variables.next_id();
        let mut walker = Walker { variables, footprint: Footprint::default() };
        walk(&mut walker);
        let Walker { variables, mut footprint } = walker;
        footprint.uses.retain(|used| {
            used.variable < first || variables[used.variable].origin == Origin::Unseen
        });
        footprint
    }

    /// Walks code in a scope of its own, which keeps the exits that `stops`.
    pub fn scoped(&mut self, stops: impl Fn(&Exit) -> bool, walk: impl FnOnce(&mut Self)) {
        let (binds, outer) =
            (self.footprint.binds.len(), std::mem::take(&mut self.footprint.exits));
        self.variables.enter();
        walk(self);
        self.variables.leave();
        self.footprint.binds.truncate(binds);
        self.footprint.exits.retain(|exit| !stops(exit));
        outer.into_iter().for_each(|exit| self.footprint.exit(exit));
    }

    fn in_loop(&mut self, label: Option<&Label>, walk: impl FnOnce(&mut Self)) {
        let own = label.map(|label| labelled(&label.name));
        self.scoped(
            |exit| matches!(exit, Exit::Break | Exit::Continue) || Some(exit) == own.as_ref(),
            walk,
        );
    }

    pub fn statements(&mut self, statements: &[Stmt]) {
        self.variables.hoist(statements.iter().filter_map(|statement| match statement {
            Stmt::Item(item) => Some(item),
            _ => None,
        }));
        statements.iter().for_each(|statement| self.visit_stmt(statement));
    }

    pub fn record(&mut self, id: Id, demand: Demand, at: Span, is_direct: bool) {
        let variable = &self.variables[id];
        let access = match demand {
            Demand::Take if variable.kind == Kind::Changeable(Holding::Reference) => Access::Change,
            Demand::Take => Access::Read,
            Demand::Method(method, _) if variable.is_only_read_by(method) => Access::Read,
            Demand::Method(..) => Access::Change,
            Demand::Exactly(access) => access,
        };
        let is_changeable = matches!(variable.kind, Kind::Changeable(_));
        let own = match access {
            // What a closure changes is what it captures.
            Access::Change if !is_changeable || variable.inside.is_some() => Access::Read,
            Access::Call if is_changeable && variable.inside.is_none() => Access::Change,
            access => access,
        };
        if variable.origin == Origin::Static {
            self.touch_static(demand);
        }
        self.footprint.add(Use { variable: id, access: own, at, is_direct });
        if let Some(alias) = self.variables[id].alias {
            let access = if access == Access::Change { access } else { Access::Read };
            self.record(alias, Demand::Exactly(access), at, false);
        }
        self.follow(id, access, at);
    }

    /// Adds what a helper does to the code that uses it.
    fn follow(&mut self, id: Id, access: Access, at: Span) {
        let helper = &self.variables[id];
        let Some(inside) = &helper.inside else { return };
        // A closure that is called without being `mut` can change nothing but cells.
        let is_fixed = access == Access::Call && helper.origin == Origin::Pattern && !helper.is_mut;
        for used in &inside.uses {
            let is_cell = self.variables[used.variable].kind == Kind::Changeable(Holding::Cell);
            let changes =
                used.access.changes() && (is_cell || !is_fixed) && !self.variables.is_fresh(id);
            let access = if changes { Access::Change } else { Access::Read };
            self.footprint.add(Use { access, at, is_direct: false, ..*used });
        }
        for deed in [Deed::Asserts, Deed::Unwraps, Deed::UsesStatic, Deed::Writes] {
            if inside.does(deed) {
                self.footprint.note(deed);
            }
        }
        inside.exits.iter().for_each(|exit| self.footprint.exit(exit.clone()));
    }

    fn touch_static(&mut self, demand: Demand) {
        self.footprint.note(Deed::UsesStatic);
        let writes = match demand {
            Demand::Method(method, arguments) => guess::writes_static(method, arguments),
            Demand::Exactly(access) => access.changes(),
            Demand::Take => false,
        };
        if writes {
            self.footprint.note(Deed::Writes);
        }
    }

    pub fn place(&mut self, expr: &Expr, demand: Demand) {
        // What is done to a part is not done to the whole.
        let of_part = match demand {
            Demand::Exactly(Access::Overwrite) => Demand::Exactly(Access::Change),
            Demand::Exactly(Access::Borrow) => Demand::Exactly(Access::Read),
            demand => demand,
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
            Expr::Path(path) => self.path(path, demand),
            other => self.visit_expr(other),
        }
    }

    fn path(&mut self, expr: &syn::ExprPath, demand: Demand) {
        let Some(first) = expr.path.segments.first() else { return };
        let name = word(&first.ident);
        let is_lone = expr.qself.is_none() && expr.path.segments.len() == 1;
        if let Some(id) = self.variables.look_up(&name).filter(|_| is_lone) {
            self.record(id, demand, first.ident.span(), true);
            return visit::visit_path(self, &expr.path);
        }
        let callee = Callee::function(&expr.path);
        if guess::says_assert(&callee.0) {
            self.footprint.note(Deed::Asserts);
        }
        let is_acted_on = match demand {
            Demand::Method(..) => true,
            Demand::Exactly(access) => access.changes(),
            Demand::Take => false,
        };
        // `u8::MAX` and `Suit::ALL` are constants.
        let is_of_type = !is_lone && !matches!(name.as_str(), "crate" | "super" | "self");
        if is_acted_on && !is_of_type && guess::names_static(callee.name()) {
            self.touch_static(demand);
        } else if is_acted_on && is_lone && !callee.is_constructor() {
            let id = self.variables.bind_unseen(name);
            self.record(id, demand, first.ident.span(), true);
        }
        visit::visit_expr_path(self, expr);
    }

    fn assign(&mut self, target: &Expr) {
        match peel(target) {
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Call(syn::ExprCall { args: elems, .. }) => {
                elems.iter().for_each(|part| self.assign(part))
            }
            Expr::Struct(parts) => parts.fields.iter().for_each(|field| self.assign(&field.expr)),
            place => self.place(place, Demand::Exactly(Access::Overwrite)),
        }
    }

    fn call(&mut self, call: &syn::ExprCall) {
        let mut changes_cells = false;
        if let Expr::Path(path) = &*call.func {
            let callee = Callee::function(&path.path);
            if callee.writes_outside() {
                self.footprint.note(Deed::Writes);
            }
            let helper = self.variables.look_up(&callee.0).and_then(|id| self.variables[id].helper);
            changes_cells = helper.is_some_and(|helper| helper.changes_arguments);
            self.variables.note_call(callee);
        }
        for argument in &call.args {
            match peel(argument) {
                Expr::Reference(lent) if changes_cells && self.is_cell(&lent.expr) => {
                    self.place(&lent.expr, Demand::Exactly(Access::Change));
                }
                _ => self.visit_expr(argument),
            }
        }
        self.place(&call.func, Demand::Exactly(Access::Call));
    }

    pub fn named(&self, expr: &Expr) -> Option<Id> {
        self.variables.look_up(&word(lone_name(expr)?))
    }

    fn is_cell(&self, expr: &Expr) -> bool {
        self.named(expr)
            .is_some_and(|id| self.variables[id].kind == Kind::Changeable(Holding::Cell))
    }

    /// Adds the code of a closure or an `async` block, which may take what it seems only to borrow.
    fn capture(&mut self, mut inside: Footprint) {
        inside.exits.clear();
        inside
            .uses
            .iter_mut()
            .filter(|used| !used.access.changes())
            .for_each(|used| used.access = Access::Read);
        self.footprint.append(&inside);
    }

    fn jump(&mut self, plain: Exit, label: Option<&Lifetime>) {
        self.footprint.exit(label.map_or(plain, labelled));
    }
}

fn labelled(label: &Lifetime) -> Exit {
    Exit::Labelled(label.ident.to_string())
}

pub fn is_assignment(operator: &BinOp) -> bool {
    use BinOp::{
        AddAssign, BitAndAssign, BitOrAssign, BitXorAssign, DivAssign, MulAssign, RemAssign,
        ShlAssign, ShrAssign, SubAssign,
    };
    matches!(operator, AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_))
        || matches!(
            operator,
            BitAndAssign(_) | BitOrAssign(_) | BitXorAssign(_) | ShlAssign(_) | ShrAssign(_)
        )
}

impl Visit<'_> for Walker<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Lit(_) | Expr::Verbatim(_) => {}
            Expr::Path(_) | Expr::Field(_) | Expr::Index(_) => self.place(expr, Demand::Take),
            Expr::Reference(lent) => {
                let access =
                    if lent.mutability.is_some() { Access::Change } else { Access::Borrow };
                self.place(&lent.expr, Demand::Exactly(access));
            }
            Expr::RawAddr(lent) => self.place(&lent.expr, Demand::Exactly(Access::Change)),
            Expr::Assign(assignment) => {
                self.visit_expr(&assignment.right);
                self.assign(&assignment.left);
            }
            Expr::Binary(binary) if is_assignment(&binary.op) => {
                self.visit_expr(&binary.right);
                self.place(&binary.left, Demand::Exactly(Access::Change));
            }
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => {
                let method = word(&call.method);
                if guess::is_unwrap(&method) {
                    self.footprint.note(Deed::Unwraps);
                } else if guess::says_assert(&method) {
                    self.footprint.note(Deed::Asserts);
                }
                self.place(&call.receiver, Demand::Method(&method, call.args.len()));
                call.turbofish
                    .iter()
                    .for_each(|types| self.visit_angle_bracketed_generic_arguments(types));
                call.args.iter().for_each(|argument| self.visit_expr(argument));
            }
            Expr::Closure(closure) => {
                let inside = self.closure(closure).0;
                self.capture(inside);
            }
            Expr::Async(block) => {
                let inside = Walker::run(self.variables, |walker| walker.visit_block(&block.block));
                self.capture(inside);
            }
            Expr::Block(block) => {
                let own = block.label.as_ref().map(|label| labelled(&label.name));
                self.scoped(
                    |exit| Some(exit) == own.as_ref(),
                    |walker| walker.statements(&block.block.stmts),
                );
            }
            Expr::ForLoop(each) => self.in_loop(each.label.as_ref(), |walker| {
                walker.rows(each);
                walker.visit_block(&each.body);
            }),
            Expr::While(repeat) => {
                self.in_loop(repeat.label.as_ref(), |walker| visit::visit_expr(walker, expr))
            }
            Expr::Loop(repeat) => {
                self.in_loop(repeat.label.as_ref(), |walker| walker.visit_block(&repeat.body))
            }
            Expr::If(branch) => {
                self.scoped(
                    |_| false,
                    |walker| {
                        walker.visit_expr(&branch.cond);
                        walker.visit_block(&branch.then_branch);
                    },
                );
                branch.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
            }
            Expr::Let(test) => self.matched(&test.expr, &test.pat),
            Expr::Match(choice) => {
                self.visit_expr(&choice.expr);
                for arm in &choice.arms {
                    self.scoped(
                        |_| false,
                        |walker| {
                            walker.arm(&choice.expr, &arm.pat);
                            walker.visit_expr(&arm.body);
                        },
                    );
                }
            }
            _ => {
                match expr {
                    Expr::Return(_) => self.footprint.exit(Exit::Return),
                    Expr::Break(jump) => self.jump(Exit::Break, jump.label.as_ref()),
                    Expr::Continue(jump) => self.jump(Exit::Continue, jump.label.as_ref()),
                    Expr::Try(_) => self.footprint.note(Deed::Tries),
                    Expr::Await(_) => self.footprint.note(Deed::Awaits),
                    _ => {}
                }
                visit::visit_expr(self, expr);
            }
        }
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|_| false, |walker| walker.statements(&block.stmts));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        self.local(local, !local.attrs.is_empty());
    }

    fn visit_item(&mut self, item: &syn::Item) {
        self.item(item);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.macro_call(call);
    }

    /// A type, or any other path, may start with a name that a macro call declared.
    fn visit_path(&mut self, path: &syn::Path) {
        if let Some(first) = path.segments.first()
            && let Some(id) = self.variables.look_up(&word(&first.ident))
            && self.variables[id].origin == Origin::Unseen
        {
            self.record(id, Demand::Take, first.ident.span(), true);
        }
        visit::visit_path(self, path);
    }
}
