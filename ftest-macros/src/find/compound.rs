//! Statements that hold statements: split into their cases, or kept whole as one.

use super::bindings::{Depth, Nature};
use super::{Context, Finder, Reaching, carry, table};
use crate::syntax::definition::single_name;
use crate::syntax::expression::{Construct, block_like};
use crate::syntax::statement::{self, Statement};
use crate::token::{Token, anywhere, position, text_at};
use crate::tree::{Block, Case, Edit, Form, Onward, Role, Rows, Scope, SetUp, Table, Value};

impl<'a> Finder<'_, 'a> {
    /// The role of a block, loop, `if` or `match`, if it holds cases.
    pub(super) fn compound(
        &mut self,
        statement: Statement<'a>,
        context: Context<'_, 'a>,
    ) -> Option<Reaching<Role<'a>>> {
        let parts = block_like(statement.code)?;
        let head = &statement.code
            [..statement.code.iter().position(|token| token.id == parts.bodies[0].id)?];
        let each = position(head, "for")
            .zip(position(head, "in"))
            .filter(|_| parts.construct == Construct::For);
        let (pattern, iterated) = each
            .map_or((&[][..], &[][..]), |(at, until)| (&head[at + 1..until], &head[until + 1..]));
        let table = table::iterated(iterated, &self.bindings);
        let depth = self.bindings.depth() + 1;
        let inner = Context {
            value: if parts.construct == Construct::Block && !statement.is_terminated() {
                context.value
            } else {
                Value::Dropped
            },
            loop_depth: if matches!(parts.construct, Construct::For | Construct::Loop) {
                Some(depth)
            } else {
                context.loop_depth
            },
            ..context
        };
        let split =
            if parts.construct == Construct::Match { statement::arms } else { statement::split };
        let mut bodies: Vec<_> = parts
            .bodies
            .iter()
            .map(|braces| self.block(braces, split(braces.inner()), &[pattern], inner))
            .collect();
        if bodies.iter().all(|(body, _)| body.tests == 0) {
            return None;
        }
        if parts.construct == Construct::Block
            || (table.is_some() && !case_jumps(&bodies[0].0, depth))
        {
            let (body, reach) = bodies.pop()?;
            let rows = table.map(|table| self.rows(pattern, table));
            let set_up = if reach.is_some_and(|reach| reach < depth) {
                SetUp::Carried
            } else {
                SetUp::Private
            };
            return Some((
                Role::Scope(Scope { head, body, rows, set_up, between_rows: Onward::TearDown }),
                reach,
            ));
        }
        bodies.iter().for_each(|(body, _)| self.merge(body));
        let case =
            Case { form: Form::Whole(head), test_attributes: context.test_attributes.to_vec() };
        (parts.construct == Construct::For || !self.initialises(statement.code))
            .then_some((Role::Case(case), None))
    }

    fn rows(&mut self, pattern: &'a [Token], table: Table<'a>) -> Rows<'a> {
        if let Table::List { rows, .. } = &table {
            for row in rows {
                for doc in
                    row.attributes.chunks(2).filter(|pair| text_at(pair[1].inner(), 0) == "doc")
                {
                    self.edits.insert(&doc[0], Edit::OmitDoc);
                }
            }
        }
        Rows { variable: single_name(pattern), table }
    }

    /// Makes the cases in `block` part of the one case that holds them.
    fn merge(&mut self, block: &Block<'a>) {
        for step in &block.steps {
            match &step.role {
                Role::Shared(_) => continue,
                Role::Scope(scope) => self.merge(&scope.body),
                Role::Case(_) if step.statement.is_terminated() => {
                    self.edits.insert(&step.statement.tokens[0], Edit::Check(step.statement));
                }
                Role::Case(_) => {}
            }
            self.note_stray(&step.attributes);
        }
    }

    /// Whether the code gives a `let x;` its value. Later code could not compile without it.
    fn initialises(&self, code: &[Token]) -> bool {
        let is_unassigned = |name: &str| {
            self.bindings.get(name).is_some_and(|binding| binding.nature == Nature::Unassigned)
        };
        anywhere(code, &|list, at| {
            text_at(list, at + 1) == "=" && list[at].ident().is_some_and(is_unassigned)
        })
    }
}

/// Whether a case in a loop's body decides what runs after it, which ties the rows together.
fn case_jumps(body: &Block, depth: Depth) -> bool {
    let leaves = body.leaves();
    leaves.iter().enumerate().any(|(index, step)| {
        let reach = || carry::jump_reach(step.statement.code, Some(depth));
        matches!(step.role, Role::Case(_))
            && reach().is_some_and(|reach| reach < depth || index + 1 < leaves.len())
    })
}
