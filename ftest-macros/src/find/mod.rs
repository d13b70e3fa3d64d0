//! Finds the cases: walks a function's statements and gives each its role in a [`Tree`].

mod bindings;
mod call;
mod capture;
mod carry;
mod compound;
mod plain;
mod shared;
mod stop;
mod table;

use crate::options::Options;
use crate::syntax::attribute::{self, Attribute, Class};
use crate::syntax::call::calls_in;
use crate::syntax::expression::Construct;
use crate::syntax::function::Function;
use crate::syntax::statement::{self, Shape, Statement, item_keyword};
use crate::token::Token;
use crate::tree::{
    Block, Captures, Case, Edits, Form, Onward, Role, Scope, SetUp, Sighting, Step, Tree, Value,
};
use bindings::{Bindings, Depth, outermost};
use call::{Assertions, Recogniser};
use std::collections::HashSet;

/// Whether a nested `fn`, given its keyword and name, was put there by another attribute.
pub type IsInjected<'f> = &'f dyn Fn(&Token, &Token) -> bool;

pub fn find<'a>(
    function: &Function<'a>,
    options: &Options<'a>,
    is_injected: IsInjected,
) -> Tree<'a> {
    if options.helpers.is_empty() {
        let tree = Finder::new(options, Assertions::Shared, is_injected).tree(function);
        if tree.sightings.iter().any(|sighting| matches!(sighting, Sighting::Call { .. })) {
            return tree;
        }
    }
    Finder::new(options, Assertions::Cases, is_injected).tree(function)
}

struct Finder<'f, 'a> {
    options: &'f Options<'a>,
    assertions: Assertions,
    is_injected: IsInjected<'f>,
    bindings: Bindings<'a>,
    edits: Edits<'a>,
    sightings: Vec<Sighting<'a>>,
}

/// What a block or a statement inherits from the code round it.
#[derive(Clone, Copy)]
struct Context<'c, 'a> {
    value: Value,
    test_attributes: &'c [Attribute<'a>],
    /// The depth of the nearest loop's body.
    loop_depth: Option<Depth>,
}

/// A piece of the tree, and the outermost depth that its shared statements carry state to.
type Reaching<T> = (T, Option<Depth>);

impl<'f, 'a> Finder<'f, 'a> {
    fn new(options: &'f Options<'a>, assertions: Assertions, is_injected: IsInjected<'f>) -> Self {
        Self {
            options,
            assertions,
            is_injected,
            bindings: Bindings::default(),
            edits: Edits::default(),
            sightings: Vec::new(),
        }
    }

    fn tree(mut self, function: &Function<'a>) -> Tree<'a> {
        let parameters: Vec<_> =
            function.parameters.iter().map(|parameter| parameter.declaration.pattern).collect();
        let context = Context { value: Value::Returned, test_attributes: &[], loop_depth: None };
        let (mut body, _) = self.block(
            function.body,
            statement::split(function.body.inner()),
            &parameters,
            context,
        );
        stop::mark(&mut body, Onward::OtherCases);
        let helpers = match &self.options.helpers[..] {
            [] => local_helpers(&body),
            named => named.iter().map(|helper| helper.callee.clone()).collect(),
        };
        Tree { body, helpers, edits: self.edits, sightings: self.sightings }
    }

    fn block(
        &mut self,
        braces: &'a Token,
        statements: Vec<Statement<'a>>,
        patterns: &[&[Token]],
        context: Context<'_, 'a>,
    ) -> Reaching<Block<'a>> {
        self.bindings.enter();
        patterns.iter().for_each(|pattern| self.bindings.bind_pattern(pattern));
        self.hoist_items(&statements);
        let tail = tail_start(&statements);
        let mut block = Block { braces, steps: Vec::with_capacity(statements.len()), tests: 0 };
        let mut reach = None;
        for (index, statement) in statements.into_iter().enumerate() {
            let value = if index >= tail { context.value } else { Value::Dropped };
            let (step, step_reach) = self.step(statement, Context { value, ..context });
            if step_reach.is_some() {
                reach = outermost(&[reach, step_reach]);
            }
            block.tests = block.tests.saturating_add(step.tests());
            block.steps.push(step);
        }
        self.bindings.leave();
        (block, reach)
    }

    /// Items but macros are in scope from the top of their block. One round for each of them
    /// lets what is known of one `fn` reach the `fn`s that call it.
    fn hoist_items(&mut self, statements: &[Statement<'a>]) {
        const DEEPEST_CALL_CHAIN: usize = 8;
        let is_hoisted = |statement: &&Statement| match statement.shape {
            Shape::Item => {
                item_keyword(statement.code).is_some_and(|at| match &statement.code[at..] {
                    [keyword, name, ..] if keyword.is("fn") => !(self.is_injected)(keyword, name),
                    item => !item[0].is("macro_rules"),
                })
            }
            _ => false,
        };
        let items: Vec<_> = statements.iter().filter(is_hoisted).collect();
        for item in items.iter().cycle().take(items.len() * items.len().min(DEEPEST_CALL_CHAIN)) {
            self.bindings.bind_item(item);
        }
    }

    fn step(&mut self, statement: Statement<'a>, context: Context<'_, 'a>) -> Reaching<Step<'a>> {
        let attributes = attribute::parse(statement.attributes);
        let test_attributes = attribute::overlay(context.test_attributes, &attributes);
        let found = match statement.shape {
            Shape::Let | Shape::Item | Shape::BlockLike(Construct::Const) => None,
            Shape::BlockLike(_) => {
                self.compound(statement, Context { test_attributes: &test_attributes, ..context })
            }
            Shape::Expression => {
                let Self { options, bindings, sightings, assertions, .. } = self;
                let form = Recogniser { options, bindings, sightings, assertions: *assertions }
                    .case(statement.code);
                form.map(|form| (Role::Case(Case { form, test_attributes }), None))
            }
        };
        let (role, reach) = found.unwrap_or_else(|| {
            self.note_stray(&attributes);
            self.shared(statement, context)
        });
        let captures = match &role {
            Role::Shared(_) | Role::Scope(Scope { set_up: SetUp::Carried, .. }) => {
                Captures::Forbidden
            }
            Role::Case(Case { form: Form::Call | Form::Run(_), .. }) => {
                capture::of_call(statement.code, &self.bindings)
            }
            _ => capture::of_compound(statement.code, &self.bindings),
        };
        let value = if statement.is_terminated() { Value::Dropped } else { context.value };
        (Step { statement, attributes, role, value, onward: Onward::TearDown, captures }, reach)
    }

    fn note_stray(&mut self, attributes: &[Attribute<'a>]) {
        let stray = attributes
            .iter()
            .filter(|attribute| matches!(attribute.class, Class::Ignore | Class::ShouldPanic));
        self.sightings.extend(stray.map(|attribute| Sighting::StrayAttribute(&attribute.meta[0])));
    }
}

/// The names that the body both defines and calls.
fn local_helpers(body: &Block) -> Vec<String> {
    let mut uncalled = HashSet::new();
    for step in body.leaves() {
        if let Role::Shared(shared) = &step.role {
            for name in &shared.defines {
                uncalled.insert(name.clone());
            }
        }
    }
    let mut helpers = Vec::new();
    for step in &body.steps {
        if uncalled.is_empty() {
            break;
        }
        for call in calls_in(step.statement.code) {
            if uncalled.remove(&call.callee) {
                helpers.push(call.callee);
            }
        }
    }
    helpers
}

/// The index from which a statement may be the block's last: several, if each has a `#[cfg]`.
fn tail_start(statements: &[Statement]) -> usize {
    let is_alternative = |statement: &&Statement| !statement.is_terminated() && statement.has_cfg();
    let alternatives = statements.iter().rev().take_while(is_alternative).count();
    statements.len().saturating_sub(alternatives.max(1))
}

#[cfg(test)]
mod tests;
