//! Walks expressions with their scopes, and records how each variable is used.

use super::kind::handle;
use super::record::{CHANGE, READ, Usage};
use super::{Access, Effect, Exit, Footprint, Kind, Origin, Variables};
use crate::guess;
use crate::syntax::{Callee, assigns, peel};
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
    pub fn run(variables: &'v mut Variables, walk: impl FnOnce(&mut Walker)) -> Footprint {
        let first = variables.next_id();
        let mut walker = Walker { variables, footprint: Footprint::default(), is_in_branch: false };
        walk(&mut walker);
        let Walker { variables, mut footprint, .. } = walker;
        footprint.uses.retain(|used| {
            used.variable < first || variables[used.variable].origin == Origin::Unseen
        });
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

    pub fn place(&mut self, expr: &Expr, usage: Usage) {
        // What is done to a part is not done to the whole.
        let of_part = match usage {
            Usage::Plain(Access::Overwrite) => CHANGE,
            Usage::Plain(Access::Borrow) => READ,
            usage => usage,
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
            Expr::Path(path) => self.path(path, usage),
            other => self.visit_expr(other),
        }
    }

    fn path(&mut self, expr: &syn::ExprPath, usage: Usage) {
        let Some(first) = expr.path.segments.first() else { return };
        let name = word(&first.ident);
        let is_lone = expr.qself.is_none() && expr.path.segments.len() == 1;
        if let Some(id) = self.variables.look_up(&name).filter(|_| is_lone) {
            self.record(id, usage, first.ident.span());
            return visit::visit_path(self, &expr.path);
        }
        let callee = Callee::function(&expr.path);
        self.footprint.note_if(guess::says_assert(&callee.0), Effect::Asserts);
        let is_acted_on =
            matches!(usage, Usage::Method(..) | Usage::Plain(Access::Change | Access::Overwrite));
        let is_in_crate = is_lone || matches!(name.as_str(), "crate" | "super" | "self");
        if is_acted_on && guess::names_static(callee.name()) {
            if is_in_crate {
                self.touch_static(usage);
            } else if !callee.is_associated() {
                self.footprint.note_if(usage.writes_static(), Effect::WritesByPath);
            }
        } else if is_lone
            && !callee.is_constructor()
            && !matches!(usage, Usage::Plain(Access::Call))
        {
            self.footprint.note(Effect::UsesUnboundName);
            if is_acted_on {
                let id = self.variables.bind_unseen(name);
                self.record(id, usage, first.ident.span());
            }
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
            place => self.place(place, Usage::Plain(Access::Overwrite)),
        }
    }

    fn call(&mut self, call: &syn::ExprCall) {
        let mut only_reads = false;
        if let Expr::Path(path) = &*call.func {
            let callee = Callee::function(&path.path);
            only_reads = match self.variables.helper(&callee) {
                Some(helper) => !helper.changes_arguments,
                None => guess::is_reader(callee.name()) || guess::is_housekeeping(callee.name()),
            };
            self.note_call(callee);
        }
        call.args.iter().for_each(|argument| self.argument(argument, only_reads));
        self.place(&call.func, Usage::Plain(Access::Call));
    }

    /// Code that is out of sight may change a cell that it is handed.
    pub fn argument(&mut self, argument: &Expr, only_reads: bool) {
        let handle = handle(argument);
        match self.variables.root(handle) {
            Some(id) if !only_reads && self.variables[id].kind == Kind::Cell => {
                self.place(handle, CHANGE)
            }
            _ => self.visit_expr(argument),
        }
    }

    pub fn note_call(&mut self, callee: Callee) {
        self.footprint.checks += usize::from(callee.is_check());
        self.footprint.note_if(guess::writes_outside(&callee), Effect::Writes);
        self.footprint.note_if(guess::reads_environment(&callee), Effect::ReadsEnvironment);
        self.variables.called.insert(callee.0);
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
            Expr::Path(_) | Expr::Field(_) | Expr::Index(_) => self.place(expr, Usage::Move),
            Expr::Reference(lent) if lent.mutability.is_none() => {
                self.place(&lent.expr, Usage::Plain(Access::Borrow))
            }
            Expr::Reference(syn::ExprReference { expr, .. })
            | Expr::RawAddr(syn::ExprRawAddr { expr, .. }) => self.place(expr, CHANGE),
            Expr::Assign(assignment) => {
                self.visit_expr(&assignment.right);
                self.assign(&assignment.left);
            }
            Expr::Binary(binary) if assigns(&binary.op) => {
                self.visit_expr(&binary.right);
                self.place(&binary.left, CHANGE);
            }
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => {
                let method = word(&call.method);
                self.footprint.note_if(guess::is_unwrap(&method), Effect::Unwraps);
                self.footprint.note_if(guess::says_assert(&method), Effect::Asserts);
                self.place(&call.receiver, Usage::Method(&method, call.args.len()));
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
                let inside = Walker::run(self.variables, |walker| walker.visit_block(&block.block));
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
            self.record(id, Usage::Move, first.ident.span());
        }
        visit::visit_path(self, path);
    }
}
