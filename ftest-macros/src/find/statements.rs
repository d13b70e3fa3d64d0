//! Walks a function's statements, and gives each its footprint and its role.

use super::Finder;
use crate::source::is_injected;
use crate::syntax::{
    Attribute, Call, Callee, Class, List, Part, Syntax, assigns, lone_binding, overlay, peel,
};
use crate::tokens::mentions;
use crate::tree::{Body, CaseKind, Id, Role, SharedKind, Statement, Style, ValueRule};
use crate::variables::{Footprint, VariableId};
use std::rc::Rc;
use syn::Expr;

/// What a body or a statement inherits from the code round it.
#[derive(Clone, Copy)]
pub struct Context<'c> {
    /// Whether the last value here is the function's.
    pub is_tail: bool,
    /// The rule for a value that is not the function's.
    pub dropped: ValueRule,
    pub test_attributes: &'c [Attribute],
}

impl Finder<'_> {
    /// The caller must already have entered the body's scope of variables.
    pub fn body<'a>(&mut self, list: &'a List, mut context: Context) -> Body<'a> {
        let first_id = self.take_ids(list);
        self.hoist(list, first_id);
        let is_inner_level = |part: &Part| {
            matches!(part.syntax, Syntax::Nothing) && mentions(&part.tokens, &[MUST_USE])
        };
        if list.parts.first().is_some_and(is_inner_level) {
            context.dropped = ValueRule::MayBeDropped;
        }
        let tail = tail_start(&list.parts);
        let read = |(index, written)| {
            let is_tail = context.is_tail && index >= tail;
            self.statement(first_id + index, written, Context { is_tail, ..context })
        };
        let mut statements: Vec<_> = list.parts.iter().enumerate().map(read).collect();
        if self.wanted.style() == Style::Helpers {
            share_bindings(&mut statements);
        }
        Body { list, first_id, statements: statements.into_iter().map(Rc::new).collect() }
    }

    /// Sets an id aside for each part of the list, and gives the first.
    pub fn take_ids(&mut self, list: &List) -> Id {
        let first_id = self.next_id;
        self.next_id += list.parts.len();
        first_id
    }

    fn hoist(&mut self, list: &List, first: Id) {
        let own = list.parts.iter().filter(|part| {
            !part.nested_fn().is_some_and(|nested| is_injected(self.function, nested))
        });
        self.variables.hoist(own.filter_map(Part::item));
        for (index, statement) in list.parts.iter().enumerate() {
            if let Some(syn::Item::Const(constant)) = statement.item() {
                self.note_table(first + index, statement, &constant.ident, &constant.expr);
            }
        }
    }

    fn statement<'a>(&mut self, id: Id, written: &'a Part, context: Context) -> Statement<'a> {
        let test_attributes = overlay(context.test_attributes, &written.attributes);
        let is_tail = context.is_tail && !written.is_terminated();
        let inner = Context { is_tail, test_attributes: &test_attributes, ..context }
            .under(&written.attributes);
        if let Syntax::Arm(arm) = &written.syntax {
            self.variables.bind_pattern(&arm.pat);
        }
        let mut footprint = self.variables.read(written);
        let (role, bodies) = match written.expr() {
            Some(expr) if !written.bodies.is_empty() => {
                self.compound(id, written, expr, &footprint, inner)
            }
            _ => (self.case(written, &footprint).map(Role::Case), Vec::new()),
        };
        // A statement such as `spawn(|| assert!(..));` only holds a check, and may mean to drop its
        // value.
        let only_holds_check = matches!(role, Some(Role::Case(CaseKind::Check)))
            && written.bodies.is_empty()
            && !written.calls(Callee::is_assertion);
        let value_rule = if is_tail && !written.is_item() {
            ValueRule::Returned
        } else if written.is_expression() && !only_holds_check && footprint.binds.is_empty() {
            inner.dropped
        } else {
            ValueRule::MayBeDropped
        };
        if let Syntax::Let(local) = &written.syntax
            && let (Some(name), Some(init)) = (lone_binding(&local.pat), &local.init)
        {
            self.note_table(id, written, name, &init.expr);
        }
        let role = role.unwrap_or_else(|| {
            if let Some(Expr::Macro(call)) = written.expr() {
                self.variables.bind_expansion(&call.mac, &mut footprint);
            }
            shared_role(written, &footprint, context.is_tail)
        });
        Statement { id, written, footprint, role, bodies, test_attributes, value_rule }
    }

    /// The closure's statements are read only so that a report can point at one.
    pub fn run_closure<'a>(&mut self, run: &'a Part) -> Option<Body<'a>> {
        let list = run.closure_body()?;
        let first_id = self.take_ids(list);
        self.variables.enter();
        let read = |(id, written)| {
            let footprint = self.variables.read(written);
            // An `ftest::run` inside has no test of its own, but its statements are followed too.
            let role = match Part::calls(written, |callee| self.options.is_own(callee, "run")) {
                true => {
                    Role::Case(CaseKind::Run { name: None, closure: self.run_closure(written) })
                }
                false => shared_role(written, &footprint, true),
            };
            let (bodies, test_attributes, value_rule) =
                (Vec::new(), Vec::new(), ValueRule::MayBeDropped);
            Rc::new(Statement { id, written, footprint, role, bodies, test_attributes, value_rule })
        };
        let statements = (first_id..).zip(&list.parts).map(read).collect();
        self.variables.leave();
        Some(Body { list, first_id, statements })
    }
}

/// An assertion such as `let_assert!` is no case if later code needs what it binds.
fn share_bindings(mut statements: &mut [Statement]) {
    while let [first, later @ ..] = statements {
        let is_needed = |&id: &VariableId| later.iter().any(|other| other.footprint.uses(id));
        if first.case_kind().is_some() && first.footprint.binds.iter().any(is_needed) {
            first.role = Role::Shared(SharedKind::Input);
        }
        statements = later;
    }
}

const MUST_USE: &str = "unused_must_use";

impl Context<'_> {
    /// A lint level on the code may allow its value to be dropped.
    pub fn under(mut self, attributes: &[Attribute]) -> Self {
        let is_lenient = |level: &Attribute| {
            level.class == Class::Lint
                && !matches!(level.path.as_str(), "deny" | "forbid")
                && mentions(&level.meta, &[MUST_USE])
        };
        if attributes.iter().any(is_lenient) {
            self.dropped = ValueRule::MayBeDropped;
        }
        self
    }
}

fn shared_role(written: &Part, footprint: &Footprint, is_last: bool) -> Role<'static> {
    Role::Shared(match (&written.syntax, written.expr()) {
        _ if written.is_item() => SharedKind::ItemOrOk,
        (Syntax::Let(_), _) if !footprint.binds.is_empty() => SharedKind::Input,
        (_, Some(Expr::Assign(_))) => SharedKind::Input,
        (_, Some(Expr::Binary(binary))) if assigns(&binary.op) => SharedKind::Input,
        (_, Some(expr)) if is_last && is_closing_ok(expr) => SharedKind::ItemOrOk,
        _ => SharedKind::Action,
    })
}

fn is_closing_ok(expr: &Expr) -> bool {
    if let Expr::Return(returned) = peel(expr) {
        return returned.expr.as_deref().is_some_and(is_closing_ok);
    }
    Call::of(expr).is_some_and(|call| {
        let is_unit = matches!(call.argument(0), Some(Expr::Tuple(unit)) if unit.elems.is_empty());
        call.is_bare && call.callee.name() == "Ok" && is_unit
    })
}

/// The index from which a statement may be the block's last: several, if each has a `#[cfg]`.
fn tail_start(statements: &[Part]) -> usize {
    let is_alternative = |statement: &&Part| !statement.is_terminated() && statement.has_cfg();
    let alternatives = statements.iter().rev().take_while(is_alternative).count();
    statements.len().saturating_sub(alternatives.max(1))
}
