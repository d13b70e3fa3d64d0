//! Answers every question about variables: which are in scope, what kind each is, and what a
//! statement does with them. Local `fn`s, `const`s and macros count as variables.

mod callable;
mod declare;
mod footprint;
mod kind;
mod macro_rules;
mod macros;
mod operation;
mod place;
mod proof;
mod record;
mod walk;

pub use callable::returns_bool;
pub use footprint::{Access, Effect, Exit, Footprint, VariableUse};

use crate::guess;
use crate::syntax::{Callee, Part, Syntax, bound_to, lone_name};
use crate::tokens::word;
use operation::CHANGE;
use proc_macro2::Ident;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;
use syn::Expr;
use syn::visit::Visit;
use walk::Walker;

/// Variables are numbered in the order in which they are bound.
pub type VariableId = usize;

pub struct Variable {
    /// The name of a macro ends with `!`.
    pub name: String,
    /// How many blocks deep it is bound. The function's body is 0.
    pub depth: usize,
    pub kind: Kind,
    pub origin: Origin,
    pub is_mut: bool,
    /// Whether it is the row of a loop over files, or is made from one.
    pub is_from_file: bool,
    /// What is known of the variable as a helper, if it can be called.
    pub helper: Option<Helper>,
    /// The variable that it gives access to.
    pub alias: Option<VariableId>,
    /// The variable that its value may have been borrowed from. A proved change reaches that too.
    pub lender: Option<VariableId>,
    /// What a closure, `fn` or macro does when it is called.
    pub inside: Option<Footprint>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// It is made of literals.
    Constant,
    /// It may change through `&`, and tokens cannot tell.
    Opaque,
    /// It is bound with `mut`.
    Mutable,
    MutReference,
    /// A cell, a lock, an atomic or a channel.
    Cell,
}

impl Kind {
    pub fn is_changeable(self) -> bool {
        !matches!(self, Self::Constant | Self::Opaque)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// A `let` with a value, a parameter, or any other pattern.
    Pattern,
    /// `let x;`
    Deferred,
    /// A `fn` or a `const`.
    Item,
    Static,
    Macro,
    /// A macro that leaves a variable or an item for its caller.
    DeclaringMacro,
    /// A macro call may have declared it.
    Unseen,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Helper {
    pub body: HelperBody,
    pub returns: Returns,
    /// Whether it may change a cell that it is lent or, as a macro, a variable that it is given.
    changes_arguments: bool,
    /// Bit `n` is set if parameter `n` is a `&mut`.
    mut_parameters: u64,
    /// Bit `n` is set if the helper may change parameter `n`, even through `&`.
    changed_parameters: u64,
}

/// What a helper's tokens show about its value.
#[derive(Clone, Copy, PartialEq)]
pub enum Returns {
    Bool,
    /// Its caller chooses the type, so even a `bool` is data and no verdict.
    TypeParameter,
    Unknown,
}

/// What a helper's body shows.
#[derive(Clone, Copy, PartialEq)]
pub enum HelperBody {
    Asserts,
    /// It asserts nothing, but checks with `.unwrap()` or `.expect(..)` and touches no state.
    Unwraps,
    /// It does something else.
    Acts,
    Empty,
    /// The body is elsewhere.
    Unseen,
}

impl Variable {
    /// Whether a method leaves it as it was. In doubt, it does not.
    fn is_only_read_by(&self, method: &str) -> bool {
        guess::only_reads(method)
            || match self.kind {
                Kind::Mutable => guess::consumes(method),
                Kind::Cell => guess::reads_cell(method) || (method == "get" && !self.is_mut),
                _ => false,
            }
    }
}

impl Helper {
    pub const UNSEEN: Self = Self {
        body: HelperBody::Unseen,
        returns: Returns::Unknown,
        changes_arguments: true,
        mut_parameters: 0,
        changed_parameters: 0,
    };
}

#[derive(Default)]
pub struct Variables {
    all: Vec<Variable>,
    /// In unoptimised code, a tree finds a few names sooner than a hash does.
    visible: BTreeMap<String, VariableId>,
    /// For each open scope, its variables and what each of them hides.
    scopes: Vec<Vec<(VariableId, Option<VariableId>)>>,
    fresh: Vec<String>,
    /// Every name that the code calls, whether or not it is a variable.
    called: BTreeSet<String>,
    /// How many nested `fn`s the walk is inside.
    function_depth: usize,
    writes: Writes,
    /// How often the walk has met a variable that [is from a file](Variable::is_from_file).
    file_uses: usize,
}

/// What a write to a file means to the cases round it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Writes {
    #[default]
    ReachAll,
    /// The function is read as a golden test. A path that is made from a row's file is that row's
    /// own, and a variable such as `bless` that is read from the environment is a constant.
    StayInRow,
}

impl Index<VariableId> for Variables {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.all[id]
    }
}

impl Variables {
    pub fn new(fresh: &[Ident], writes: Writes) -> Self {
        Self { fresh: fresh.iter().map(word).collect(), writes, ..Self::default() }
    }

    pub fn enter(&mut self) {
        self.scopes.push(Vec::new());
    }

    pub fn leave(&mut self) {
        for (id, hidden) in self.scopes.pop().into_iter().flatten().rev() {
            let name = &self.all[id].name;
            match hidden {
                Some(hidden) => self.visible.insert(name.clone(), hidden),
                None => self.visible.remove(name),
            };
        }
    }

    /// The id that the next variable will get.
    pub fn next_id(&self) -> VariableId {
        self.all.len()
    }

    pub fn look_up(&self, name: &str) -> Option<VariableId> {
        self.visible.get(name).copied()
    }

    /// The variable that the expression is no more than.
    fn named(&self, expr: &Expr) -> Option<VariableId> {
        self.look_up(&word(lone_name(expr)?))
    }

    /// What a call would be, if it is of something that the function defines.
    pub fn helper(&self, callee: &Callee) -> Option<Helper> {
        self[self.look_up(&callee.0)?].helper
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|variable| variable.name.as_str())
    }

    pub fn ever_binds(&self, name: &str) -> bool {
        self.names().any(|bound| bound == name)
    }

    pub fn is_called(&self, id: VariableId) -> bool {
        self.called.contains(&self[id].name)
    }

    pub fn is_any_called(&self) -> bool {
        (0..self.next_id()).any(|id| self.is_called(id))
    }

    /// Whether the variable holds no state, either by its value or because it is `fresh`.
    pub fn is_constant(&self, id: VariableId) -> bool {
        self[id].kind == Kind::Constant || self.is_fresh(id)
    }

    pub fn is_fresh(&self, id: VariableId) -> bool {
        self.fresh.contains(&self[id].name)
    }

    /// Whether the variable is constant by its value, and not because it is `fresh`.
    pub fn is_literal(&self, id: VariableId) -> bool {
        self.is_constant(id) && !self.is_fresh(id)
    }

    pub fn is_pure(&self, code: &Footprint) -> bool {
        self.uses_only_constants(code) && !code.does(Effect::Writes)
    }

    /// Whether the code could tell one case from another by nothing but its own text.
    pub fn uses_only_constants(&self, code: &Footprint) -> bool {
        !code.does(Effect::UsesStatic) && code.variables().all(|id| self.is_constant(id))
    }

    /// Reads a statement, and brings what it binds into scope.
    pub fn read(&mut self, statement: &Part) -> Footprint {
        Walker::footprint_of(self, |walker| {
            match &statement.syntax {
                Syntax::Let(local) => walker.local(local, statement.has_cfg()),
                Syntax::Item(item) => walker.visit_item(item),
                Syntax::LiteralCall(name) => walker.literal_call(name),
                Syntax::Expr(expr) => walker.visit_expr(expr),
                Syntax::Arm(arm) => walker.visit_expr(&arm.body),
                Syntax::Nothing => {}
            }
            if statement.is_partial {
                walker.unparsed(statement.code(), CHANGE);
            }
        })
    }

    /// Reads what a `for` loop goes through, and binds its pattern.
    pub fn read_rows(&mut self, each: &syn::ExprForLoop, first_row: Option<&Expr>) -> Footprint {
        let first = self.next_id();
        let head = Walker::footprint_of(self, |walker| walker.rows(each));
        for variable in &mut self.all[first..] {
            let value = first_row.and_then(|row| bound_to(&variable.name, &each.pat, row));
            if value.is_some_and(kind::names_cell) {
                variable.kind = Kind::Cell;
            }
        }
        head
    }

    /// Binds what the conditions of an `if` or a `while` bind.
    pub fn read_conditions(&mut self, mut expr: &Expr) {
        Walker::footprint_of(self, |walker| {
            while let Expr::If(branch) = expr {
                walker.visit_expr(&branch.cond);
                let Some((_, otherwise)) = &branch.else_branch else { return };
                expr = otherwise;
            }
            if let Expr::While(repeat) = expr {
                walker.visit_expr(&repeat.cond);
            }
        });
    }

    fn bind(&mut self, name: String, kind: Kind, origin: Origin) -> VariableId {
        let id = self.next_id();
        let hidden = self.visible.insert(name.clone(), id);
        if let Some(scope) = self.scopes.last_mut() {
            scope.push((id, hidden));
        }

        let depth = self.scopes.len().saturating_sub(1);
        self.all.push(Variable {
            name,
            depth,
            kind,
            origin,
            is_mut: false,
            is_from_file: false,
            helper: None,
            alias: None,
            lender: None,
            inside: None,
        });
        id
    }
}

#[cfg(test)]
mod tests;
