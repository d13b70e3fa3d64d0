//! Finds the cases: walks a function's statements and gives each its role in a [`Tree`].

mod bindings;
mod call;
mod capture;
mod carry;
mod pointer;
mod stop;
mod table;

use crate::options::Options;
use crate::syntax::attribute::{self, Attribute, Class};
use crate::syntax::call::{Call, calls_in};
use crate::syntax::definition::{Callable, Declaration, bound_names, single_name};
use crate::syntax::expression::{Construct, block_like, is_assignment};
use crate::syntax::function::Function;
use crate::syntax::statement::{self, Shape, Statement, item_keyword};
use crate::token::{Token, TokenId, position, spell, text_at, walk};
use crate::tree::{
    Block, Captures, Case, Edit, Form, Onward, Role, Rows, Scope, SetUp, Shared, SharedKind,
    Sighting, Step, Table, Tree, Value,
};
use bindings::{Bindings, Depth, Nature, outermost};
use call::{Assertions, Recogniser};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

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
    edits: BTreeMap<TokenId, Edit<'a>>,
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
            edits: BTreeMap::new(),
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
                reach = outermost([reach, step_reach]);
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

    fn shared(&mut self, statement: Statement<'a>, context: Context) -> Reaching<Role<'a>> {
        let code = statement.code;
        let shared = |kind, defines| Role::Shared(Shared { kind, defines, pointer: None });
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
            let pointer = pointer::of_let(&statement, &self.bindings).map(Rc::new);
            let defines = self.bindings.bind_let(&statement, reach.alias, pointer.as_ref());
            return (
                Role::Shared(Shared { kind, defines, pointer }),
                outermost([reach.changes, jump]),
            );
        }
        let reach = outermost([carry::effect_reach(code, &self.bindings), jump]);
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

    /// The role of a block, loop, `if` or `match`, if it holds cases.
    fn compound(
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
            let attributes = rows.iter().flat_map(|row| row.attributes.chunks(2));
            let docs = attributes.filter(|attribute| text_at(attribute[1].inner(), 0) == "doc");
            self.edits.extend(docs.map(|doc| (doc[0].id, Edit::OmitDoc)));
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
                    self.edits.insert(step.statement.tokens[0].id, Edit::Check(step.statement));
                }
                Role::Case(_) => {}
            }
            self.note_stray(&step.attributes);
        }
    }

    /// Whether the code gives a `let x;` its value. Later code could not compile without it.
    fn initialises(&self, code: &[Token]) -> bool {
        let is_unassigned = |name| {
            self.bindings.get(name).is_some_and(|binding| binding.nature == Nature::Unassigned)
        };
        let mut assigned = Vec::new();
        walk(code, &mut |list, at| {
            assigned.extend(list[at].ident().filter(|_| text_at(list, at + 1) == "="))
        });
        assigned.into_iter().any(is_unassigned)
    }

    fn note_stray(&mut self, attributes: &[Attribute<'a>]) {
        let stray = attributes
            .iter()
            .filter(|attribute| matches!(attribute.class, Class::Ignore | Class::ShouldPanic));
        self.sightings.extend(stray.map(|attribute| Sighting::StrayAttribute(&attribute.meta[0])));
    }
}

/// The names that the body both defines and calls.
fn local_helpers(body: &Block) -> BTreeSet<String> {
    let mut uncalled = BTreeSet::new();
    for step in body.leaves() {
        if let Role::Shared(shared) = &step.role {
            uncalled.extend(shared.defines.iter().map(String::as_str));
        }
    }
    let mut helpers = BTreeSet::new();
    for step in &body.steps {
        if uncalled.is_empty() {
            break;
        }
        let callees = calls_in(step.statement.code).into_iter().map(|call| call.callee);
        helpers.extend(callees.filter(|callee| uncalled.remove(callee.as_str())));
    }
    helpers
}

/// The index from which a statement may be the block's last: several, if each has a `#[cfg]`.
fn tail_start(statements: &[Statement]) -> usize {
    let is_alternative =
        |statement: &&Statement| !statement.is_terminated() && table::has_cfg(statement);
    let alternatives = statements.iter().rev().take_while(is_alternative).count();
    statements.len().saturating_sub(alternatives.max(1))
}

fn is_closing_ok(code: &[Token]) -> bool {
    let code = if text_at(code, 0) == "return" { &code[1..] } else { code };
    Call::parse(code).is_some_and(|call| {
        call.callee.rsplit("::").next() == Some("Ok")
            && spell(call.arguments.inner()) == "()"
            && call.rest.is_empty()
    })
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

#[cfg(test)]
mod tests;
