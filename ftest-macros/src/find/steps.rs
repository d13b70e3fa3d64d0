//! Walks a block, and makes a step of each statement.

use super::Finder;
use crate::source::is_injected;
use crate::syntax::{
    Attribute, Call, Callee, Class, List, Part, Syntax, assigns, lone_binding, overlay, peel,
};
use crate::tokens::mentions;
use crate::tree::{Block, Id, Role, Step, Style, ValueRule};
use crate::variables::{Footprint, VariableId};
use syn::Expr;

/// What a block or a statement inherits from the code round it.
#[derive(Clone, Copy)]
pub struct Context<'c> {
    /// Whether the last value here is the function's.
    pub is_tail: bool,
    /// The rule for a value that is not the function's.
    pub dropped: ValueRule,
    pub test_attributes: &'c [Attribute],
}

impl Finder<'_> {
    /// The caller must already have entered the block's scope of variables.
    pub fn block<'a>(&mut self, list: &'a List, mut context: Context) -> Block<'a> {
        let first_id = self.take_ids(list);
        self.hoist(list, first_id);
        let is_inner_level = |part: &Part| {
            matches!(part.syntax, Syntax::Nothing) && mentions(&part.tokens, &[MUST_USE])
        };
        if list.parts.first().is_some_and(is_inner_level) {
            context.dropped = ValueRule::MayBeDropped;
        }
        let tail = tail_start(&list.parts);
        let step = |(index, statement)| {
            self.step(
                first_id + index,
                statement,
                Context { is_tail: context.is_tail && index >= tail, ..context },
            )
        };
        let mut steps: Vec<_> = list.parts.iter().enumerate().map(step).collect();
        if self.wanted.style() == Style::Helpers {
            share_bindings(&mut steps);
        }
        Block { list, first_id, steps }
    }

    /// Sets an id aside for each part of the list, and gives the first.
    pub fn take_ids(&mut self, list: &List) -> Id {
        let first_id = self.next_step;
        self.next_step += list.parts.len();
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

    fn step<'a>(&mut self, id: Id, statement: &'a Part, context: Context) -> Step<'a> {
        let test_attributes = overlay(context.test_attributes, &statement.attributes);
        let is_tail = context.is_tail && !statement.is_terminated();
        let inner = Context { is_tail, test_attributes: &test_attributes, ..context }
            .under(&statement.attributes);
        if let Syntax::Arm(arm) = &statement.syntax {
            self.variables.bind_pattern(&arm.pat);
        }
        let mut footprint = self.variables.read(statement);
        let (role, bodies) = match statement.expr() {
            Some(expr) if !statement.bodies.is_empty() => {
                self.compound(id, statement, expr, &footprint, inner)
            }
            _ => (self.case(statement, &footprint), Vec::new()),
        };
        // A statement such as `spawn(|| assert!(..));` only holds a check, and may mean to drop its
        // value.
        let only_holds_check = matches!(role, Some(Role::Check))
            && statement.bodies.is_empty()
            && !statement.calls(Callee::is_assertion);
        let value_rule = if is_tail && !statement.is_item() {
            ValueRule::Returned
        } else if statement.is_expression() && !only_holds_check && footprint.binds.is_empty() {
            inner.dropped
        } else {
            ValueRule::MayBeDropped
        };
        if let Syntax::Let(local) = &statement.syntax
            && let (Some(name), Some(init)) = (lone_binding(&local.pat), &local.init)
        {
            self.note_table(id, statement, name, &init.expr);
        }
        let role = role.unwrap_or_else(|| {
            if let Some(Expr::Macro(call)) = statement.expr() {
                self.variables.bind_expansion(&call.mac, &mut footprint);
            }
            shared_role(statement, &footprint, context.is_tail)
        });
        let mut step = Step::new(id, statement, footprint, role);
        step.closure = self.run_closure(&step);
        Step { bodies, test_attributes, value_rule, ..step }
    }

    /// The closure's statements are read only so that a report can point at one.
    fn run_closure<'a>(&mut self, run: &Step<'a>) -> Option<Block<'a>> {
        let Role::Run(_) = run.role else { return None };
        let list = run.written.closure_body()?;
        let first_id = self.take_ids(list);
        self.variables.enter();
        let read = |(id, statement)| {
            let footprint = self.variables.read(statement);
            let role = shared_role(statement, &footprint, true);
            let mut step = Step::new(id, statement, footprint, role);
            // An `ftest::run` inside has no test of its own, but its statements are followed too.
            if statement.calls(|callee| self.options.is_own(callee, "run")) {
                step.role = Role::Run(None);
                step.closure = self.run_closure(&step);
            }
            step
        };
        let steps = (first_id..).zip(&list.parts).map(read).collect();
        self.variables.leave();
        Some(Block { list, first_id, steps })
    }
}

/// An assertion such as `let_assert!` is no case if later code needs what it binds.
fn share_bindings(mut steps: &mut [Step]) {
    while let [step, later @ ..] = steps {
        let is_needed = |&id: &VariableId| later.iter().any(|other| other.footprint.uses(id));
        if step.is_case() && step.footprint.binds.iter().any(is_needed) {
            step.role = Role::Input;
        }
        steps = later;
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

fn shared_role(statement: &Part, footprint: &Footprint, is_last: bool) -> Role {
    match (&statement.syntax, statement.expr()) {
        _ if statement.is_item() => Role::ItemOrOk,
        (Syntax::Let(_), _) if !footprint.binds.is_empty() => Role::Input,
        (_, Some(Expr::Assign(_))) => Role::Input,
        (_, Some(Expr::Binary(binary))) if assigns(&binary.op) => Role::Input,
        (_, Some(expr)) if is_last && is_closing_ok(expr) => Role::ItemOrOk,
        _ => Role::Action,
    }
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
