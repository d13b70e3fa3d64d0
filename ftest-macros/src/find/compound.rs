//! Statements that hold statements: split into their cases, or kept together as one case.

use super::carry::ScopeBoundary;
use super::{Context, Finder};
use crate::syntax::Part;
use crate::tokens::mentions;
use crate::tree::{Body, CaseKind, Id, Role, Split, Statement, Style, Table};
use crate::variables::{Access, Exit, Footprint, Origin, VariableId};
use std::rc::Rc;
use syn::Expr;

impl Finder<'_> {
    /// The role of a block, loop, `if` or `match` if it holds cases, and its bodies.
    pub fn compound<'a>(
        &mut self,
        id: Id,
        statement: &'a Part,
        expr: &Expr,
        footprint: &Footprint,
        context: Context,
    ) -> (Option<Role<'a>>, Vec<Body<'a>>) {
        let is_block = matches!(expr, Expr::Block(_) | Expr::Unsafe(_));
        let first_variable = self.variables.next_id();
        let (mut rows, mut head) = (None, Footprint::default());
        let mut bodies = Vec::new();
        for (_, list) in &statement.bodies {
            self.variables.enter();
            match expr {
                Expr::ForLoop(each) => {
                    rows = self.table(id, statement, &each.expr);
                    let first_row = match &rows {
                        Some(Table::List { rows, .. }) => rows.parts[0].expr(),
                        _ => None,
                    };
                    head = self.variables.read_rows(each, first_row);
                }
                _ => self.variables.read_conditions(expr),
            }
            bodies
                .push(self.body(list, Context { is_tail: context.is_tail && is_block, ..context }));
            self.variables.leave();
        }
        let has_helpers = self.wanted.style() == Style::Helpers;
        let role = if bodies.iter().flat_map(|body| &body.statements).all(|inner| inner.is_shared())
        {
            (!has_helpers && footprint.checks > 0).then_some(Role::Case(CaseKind::Check))
        } else if is_block || (rows.is_some() && !(has_helpers && case_jumps(&bodies[0]))) {
            let boundary =
                ScopeBoundary { variables: &self.variables, first: first_variable, expr };
            // With no helper, whatever would carry state out ties the scope together instead.
            let carried = if has_helpers { boundary.carried_steps(&head, &bodies[0]) } else { 0 };
            Some(Role::Scope(Rc::new(Split { rows, head, first_variable, carried })))
        } else if has_helpers {
            self.unsplit_kind(expr, footprint).map(Role::Case)
        } else {
            Some(Role::Case(CaseKind::Unsplit))
        };
        (role, bodies)
    }

    /// `None` if the statement gives a `let x;` its value, and so stays shared.
    fn unsplit_kind(&self, expr: &Expr, footprint: &Footprint) -> Option<CaseKind<'static>> {
        let overwrites = |test: &dyn Fn(VariableId) -> bool| {
            footprint
                .uses
                .iter()
                .any(|used| used.access == Access::Overwrite && test(used.variable))
        };
        if !matches!(expr, Expr::ForLoop(_))
            && overwrites(&|id| self.variables[id].origin == Origin::Deferred)
        {
            return None;
        }
        // The variable may have been moved, and later code would not compile without its new value.
        let refills = matches!(expr, Expr::If(_) | Expr::Match(_))
            && overwrites(&|id| !self.variables.is_fresh(id));
        Some(if refills || !footprint.exits.is_empty() {
            CaseKind::PartlyShared
        } else {
            CaseKind::Unsplit
        })
    }
}

/// Whether a case in a loop's body decides what runs after it, which keeps the loop in one test.
fn case_jumps(body: &Body) -> bool {
    let leaves: Vec<_> = body.statements.iter().flat_map(|statement| leaves(statement)).collect();
    leaves.iter().enumerate().filter(|(_, leaf)| !leaf.is_shared()).any(|(index, case)| {
        case.footprint.exits.iter().any(|exit| match exit {
            Exit::Labelled(_) => true,
            Exit::Break => shows_its_jump(case.written),
            Exit::Continue => index + 1 < leaves.len() && shows_its_jump(case.written),
            Exit::Return => false,
        })
    })
}

fn leaves<'s>(statement: &'s Statement) -> Vec<&'s Statement<'s>> {
    match statement.role {
        Role::Shared(_) | Role::Case(_) => vec![statement],
        Role::Scope(_) => statement.children().flat_map(leaves).collect(),
    }
}

/// The first release saw a jump only as a word in a statement that holds no loop. So it gave a test
/// for each row of `for n in [1, 2] { if a { for m in b { f(m); } break; } }`, and those names stay.
fn shows_its_jump(statement: &Part) -> bool {
    let code = statement.code();
    mentions(code, &["break", "continue"]) && !mentions(code, &["for", "while", "loop"])
}
