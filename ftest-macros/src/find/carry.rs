//! Whether the shared statements of a block or row carry state out of it.

use crate::syntax::Syntax;
use crate::tree::{Audience, Block, Case, Role, SetUp, Step, Value};
use crate::variables::{Access, Effect, Exit, Footprint, Id, Origin, Use, Variables};
use syn::Expr;

/// For a scope whose own variables start at `first`.
pub fn set_up(
    variables: &Variables,
    first: Id,
    expr: &Expr,
    head: &Footprint,
    body: &Block,
) -> SetUp {
    let carrier = Carrier { variables, first, expr };
    let carries =
        |steps: &[Step]| steps.iter().any(|step| carrier.carries(step, &step.footprint.exits));
    let last_case = body.steps.iter().rposition(|step| step.tests() > 0).map_or(0, |last| last + 1);
    let (above, below) = body.steps.split_at(last_case);
    let is_carried = carries(above) || head.changes().any(|used| carrier.is_state(used));
    let is_returned = below.iter().any(|step| step.value == Value::Returned);
    if carries(below) || (is_carried && is_returned) {
        SetUp::CarriedUntil(body.steps.len())
    } else if is_carried {
        SetUp::CarriedUntil(last_case)
    } else {
        SetUp::Private
    }
}

struct Carrier<'c> {
    variables: &'c Variables,
    first: Id,
    /// The scope itself.
    expr: &'c Expr,
}

impl Carrier<'_> {
    /// `exits` are those that get out of the scopes between the step and this one.
    fn carries(&self, step: &Step, exits: &[Exit]) -> bool {
        let jumps = || {
            step.footprint
                .exits
                .iter()
                .any(|exit| exits.contains(exit) && self.bears_on_others(exit))
        };
        let inside = || step.children().any(|inner| self.carries(inner, exits));
        match &step.role {
            Role::Shared(_) => jumps() || self.touches_state(step),
            Role::Case(Case::Whole(Audience::All)) => jumps() || inside(),
            Role::Scope(scope) => scope.head.changes().any(|used| self.is_state(used)) || inside(),
            Role::Case(_) => false,
        }
    }

    /// A `continue` ends only its own row, and a `break` from a block only that block.
    fn bears_on_others(&self, exit: &Exit) -> bool {
        match (self.expr, exit) {
            (Expr::ForLoop(_), Exit::Continue) => false,
            (Expr::Block(block), Exit::Labelled(label)) => {
                block.label.as_ref().is_none_or(|own| own.name.ident != label)
            }
            _ => true,
        }
    }

    fn is_state(&self, used: &Use) -> bool {
        let variable = &self.variables[used.variable];
        let is_outer = used.variable < self.first || variable.depth == 0;
        let is_first_value =
            used.access == Access::Overwrite && variable.origin == Origin::Deferred;
        is_outer && (is_first_value || !self.variables.is_constant(used.variable))
    }

    fn touches_state(&self, step: &Step) -> bool {
        let footprint = &step.footprint;
        let only_changes_count = match &step.statement.syntax {
            // `let _ = ..` and `let _guard = ..` are there for their effect.
            Syntax::Let(_) => {
                footprint.binds.iter().any(|&id| !self.variables[id].name.starts_with('_'))
            }
            Syntax::Item(_) | Syntax::Nothing => return false,
            _ => step.statement.call().is_some_and(|call| call.callee.is_print()),
        };
        if only_changes_count {
            footprint.changes().any(|used| self.is_state(used))
        } else {
            footprint.does(Effect::UsesStatic)
                || footprint.uses.iter().any(|used| self.is_state(used))
        }
    }
}
