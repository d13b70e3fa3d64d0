//! What a statement that is no case does, and which names it brings into scope.

use super::bindings::outermost;
use super::{Context, Finder, Reaching, carry, plain};
use crate::syntax::call::Call;
use crate::syntax::definition::{Callable, Declaration, bound_names};
use crate::syntax::expression::is_assignment;
use crate::syntax::statement::{Shape, Statement, item_keyword};
use crate::token::{Token, spell, text_at};
use crate::tree::{Role, Shared, SharedKind, Sighting, Value};
use std::rc::Rc;

impl<'a> Finder<'_, 'a> {
    pub(super) fn shared(
        &mut self,
        statement: Statement<'a>,
        context: Context,
    ) -> Reaching<Role<'a>> {
        let code = statement.code;
        let shared = |kind, defines| Role::Shared(Shared { kind, defines, plain: None });
        if statement.shape == Shape::Item {
            let is_fn = item_keyword(code).filter(|&at| code[at].is("fn"));
            let name = is_fn.map_or_else(
                || self.bindings.bind_item(&statement),
                |at| Some(code[at + 1].ident()?.to_owned()),
            );
            return (shared(SharedKind::Inert, Vec::from_iter(name)), None);
        }
        let declaration = (statement.shape == Shape::Let).then(|| Declaration::parse(&code[1..]));
        let defines_closure = declaration
            .as_ref()
            .and_then(|declaration| Callable::closure(declaration.value?))
            .is_some();
        let asserts = !defines_closure && self.bindings.asserts(code);
        let call = Call::parse(code);
        if asserts {
            self.sightings.push(Sighting::Assertion(call.as_ref().map(|call| call.callee.clone())));
        }
        let jump = carry::jump_reach(code, context.loop_depth);
        if let Some(declaration) = declaration {
            let kind = match asserts {
                _ if bound_names(declaration.pattern).is_empty() => SharedKind::Effect,
                true => SharedKind::CheckingLet,
                false => SharedKind::Let,
            };
            let reach = carry::let_reach(code, &self.bindings);
            let plain = plain::of_let(&statement, &self.bindings).map(Rc::new);
            let defines = self.bindings.bind_let(&statement, reach.alias, plain.as_ref());
            return (
                Role::Shared(Shared { kind, defines, plain }),
                outermost(&[reach.changes, jump]),
            );
        }
        let reach = outermost(&[carry::effect_reach(code, &self.bindings), jump]);
        if let Some(call) = call.filter(Call::is_macro) {
            self.bindings.bind_expansion(&call);
        }
        let kind = match is_assignment(code) {
            true => SharedKind::Assignment,
            false if context.value == Value::Returned && is_closing_ok(code) => SharedKind::Inert,
            false => SharedKind::Effect,
        };
        (shared(kind, Vec::new()), reach)
    }
}

fn is_closing_ok(code: &[Token]) -> bool {
    let code = if text_at(code, 0) == "return" { &code[1..] } else { code };
    Call::parse(code).is_some_and(|call| {
        call.callee.rsplit("::").next() == Some("Ok")
            && spell(call.arguments.inner()) == "()"
            && call.rest.is_empty()
    })
}
