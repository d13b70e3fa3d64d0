//! Walks expressions with their scopes, and records how each variable is used.

use super::operation::{CHANGE, Operation};
use super::{Access, Effect, Exit, Footprint, Origin, VariableUse, Variables};
use crate::guess;
use crate::syntax::assigns;
use crate::tokens::word;
use syn::visit::{self, Visit};
use syn::{Expr, Label, Lifetime, Stmt};

pub struct Walker<'v> {
    pub variables: &'v mut Variables,
    pub footprint: Footprint,
    pub is_in_branch: bool,
}

impl<'v> Walker<'v> {
    /// The footprint of what `walk` visits, without the variables that it binds for itself.
    pub fn footprint_of(variables: &'v mut Variables, walk: impl FnOnce(&mut Walker)) -> Footprint {
        let first = variables.next_id();
        let mut walker = Walker { variables, footprint: Footprint::default(), is_in_branch: false };
        walk(&mut walker);
        let Walker { variables, mut footprint, .. } = walker;
        let is_outer = |used: &VariableUse| {
            used.variable < first || variables[used.variable].origin == Origin::Unseen
        };
        footprint.uses.retain(is_outer);
        footprint.proved_changes.retain(is_outer);
        footprint
    }

    /// Walks code in a scope of its own.
    pub fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let binds = self.footprint.binds.len();
        self.variables.enter();
        walk(self);
        self.variables.leave();
        self.footprint.binds.truncate(binds);
    }

    /// Walks code that may end in a panic, and so may run only once in a loop.
    pub fn branch(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_in_branch, true);
        walk(self);
        self.is_in_branch = outer;
    }

    /// Walks a loop or a block, which the jumps to it do not leave.
    fn jump_target(&mut self, label: Option<&Label>, plain: &[Exit], walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::take(&mut self.footprint.exits);
        self.scoped(walk);
        let own = label.map(|label| labelled(&label.name));
        self.footprint.exits.retain(|exit| !plain.contains(exit) && Some(exit) != own.as_ref());
        self.footprint.add_exits(&outer);
    }

    pub fn statements(&mut self, statements: &[Stmt]) {
        self.variables.hoist(statements.iter().filter_map(|statement| match statement {
            Stmt::Item(item) => Some(item),
            _ => None,
        }));
        statements.iter().for_each(|statement| self.visit_stmt(statement));
    }

    /// Adds the code of a closure or an `async` block, which may take what it seems only to borrow.
    fn capture(&mut self, mut inside: Footprint) {
        inside.exits.clear();
        inside.moves = inside.variables().filter(|_| self.is_in_branch).collect();
        for used in &mut inside.uses {
            if !used.access.changes() {
                used.access = Access::Read;
            }
        }
        self.footprint.append(&inside);
    }

    fn jump(&mut self, plain: Exit, label: Option<&Lifetime>) {
        self.footprint.add_exits(&[label.map_or(plain, labelled)]);
    }
}

fn labelled(label: &Lifetime) -> Exit {
    Exit::Labelled(label.ident.to_string())
}

impl Visit<'_> for Walker<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Lit(_) | Expr::Verbatim(_) => {}
            Expr::Path(_) | Expr::Field(_) | Expr::Index(_) => self.place(expr, Operation::Move),
            Expr::Reference(lent) if lent.mutability.is_none() => {
                self.place(&lent.expr, Operation::Plain(Access::Borrow))
            }
            Expr::Reference(syn::ExprReference { expr, .. })
            | Expr::RawAddr(syn::ExprRawAddr { expr, .. }) => {
                self.place(expr, CHANGE);
                self.prove_write(expr);
            }
            Expr::Assign(assignment) => {
                self.visit_expr(&assignment.right);
                self.assign(&assignment.left);
                self.prove_write(&assignment.left);
            }
            Expr::Binary(binary) if assigns(&binary.op) => {
                self.visit_expr(&binary.right);
                self.place(&binary.left, CHANGE);
                self.prove_write(&binary.left);
            }
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => {
                let method = word(&call.method);
                self.footprint.note_if(guess::is_unwrap(&method), Effect::Unwraps);
                self.footprint.note_if(guess::says_assert(&method), Effect::Asserts);
                // A clone of an `Rc<Cell<_>>` is the same cell.
                let receiver = self.variables.cell_behind(&call.receiver).unwrap_or(&call.receiver);
                self.place(receiver, Operation::Method(&method, call.args.len()));
                if let Some(types) = &call.turbofish {
                    self.visit_angle_bracketed_generic_arguments(types);
                }
                let only_reads = guess::is_reader(&method);
                call.args.iter().for_each(|argument| self.argument(argument, only_reads));
            }
            Expr::Closure(closure) => {
                let inside = self.closure(closure).0;
                self.capture(inside);
            }
            Expr::Async(block) => {
                let inside =
                    Walker::footprint_of(self.variables, |walker| walker.visit_block(&block.block));
                self.capture(inside);
            }
            Expr::Block(block) => self.jump_target(block.label.as_ref(), &[], |walker| {
                walker.statements(&block.block.stmts)
            }),
            Expr::ForLoop(syn::ExprForLoop { label, .. })
            | Expr::While(syn::ExprWhile { label, .. })
            | Expr::Loop(syn::ExprLoop { label, .. }) => {
                self.jump_target(label.as_ref(), &[Exit::Break, Exit::Continue], |walker| {
                    visit::visit_expr(walker, expr)
                });
            }
            Expr::If(branch) => {
                self.scoped(|walker| {
                    walker.visit_expr(&branch.cond);
                    walker.branch(|walker| walker.visit_block(&branch.then_branch));
                });
                if let Some((_, otherwise)) = &branch.else_branch {
                    self.branch(|walker| walker.visit_expr(otherwise));
                }
            }
            Expr::Let(test) => {
                self.visit_expr(&test.expr);
                self.arm(&test.expr, &test.pat);
            }
            Expr::Match(choice) => {
                self.visit_expr(&choice.expr);
                for arm in &choice.arms {
                    self.scoped(|walker| {
                        walker.arm(&choice.expr, &arm.pat);
                        walker.branch(|walker| walker.visit_expr(&arm.body));
                    });
                }
            }
            _ => {
                match expr {
                    Expr::Return(_) => self.jump(Exit::Return, None),
                    Expr::Break(jump) => self.jump(Exit::Break, jump.label.as_ref()),
                    Expr::Continue(jump) => self.jump(Exit::Continue, jump.label.as_ref()),
                    Expr::Try(_) => self.footprint.note(Effect::Tries),
                    Expr::Await(_) => self.footprint.note(Effect::Awaits),
                    _ => {}
                }
                visit::visit_expr(self, expr);
            }
        }
    }

    fn visit_expr_for_loop(&mut self, each: &syn::ExprForLoop) {
        self.rows(each);
        self.visit_block(&each.body);
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        self.argument(&field.expr, false);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|walker| walker.statements(&block.stmts));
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
            self.record(id, Operation::Move, first.ident.span());
        }
        visit::visit_path(self, path);
    }
}
