//! A function's statements, sorted into cases and shared code. Plain data: finding writes it,
//! and checking, naming and emitting read it.

use crate::syntax::attribute::Attribute;
use crate::syntax::function::Parameter;
use crate::syntax::statement::Statement;
use crate::token::{Token, TokenId};
use std::rc::Rc;

pub struct Tree<'a> {
    pub body: Block<'a>,
    /// The callees that count as helpers.
    pub helpers: Vec<String>,
    pub edits: Edits<'a>,
    /// In source order.
    pub sightings: Vec<Sighting<'a>>,
}

pub struct Block<'a> {
    pub braces: &'a Token,
    pub steps: Vec<Step<'a>>,
    /// How many tests one pass through the block gives. It saturates.
    pub tests: usize,
}

pub struct Step<'a> {
    pub statement: Statement<'a>,
    pub attributes: Vec<Attribute<'a>>,
    pub role: Role<'a>,
    pub value: Value,
    pub onward: Onward,
    pub captures: Captures<'a>,
}

/// What a closure round a step would capture.
pub enum Captures<'a> {
    /// The step must stay in the function's body.
    Forbidden,
    /// The variables on which steps must agree to share a closure.
    Variables(Vec<VariableId>),
    /// Only these, which a `fn` could take as parameters.
    Plain(Vec<Rc<PlainClosure<'a>>>),
}

impl Captures<'_> {
    pub fn variables(&self) -> Option<&[VariableId]> {
        match self {
            Self::Forbidden => None,
            Self::Variables(ids) => Some(ids),
            Self::Plain(_) => Some(&[]),
        }
    }
}

pub type VariableId = usize;

pub enum Role<'a> {
    Shared(Shared<'a>),
    Case(Case<'a>),
    /// A block or a split loop that holds cases.
    Scope(Scope<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Dropped,
    /// The step is the function's tail expression.
    Returned,
}

/// What the code from some point to the end of the function means to the cases above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Onward {
    TearDown,
    /// Only other cases and their input are left, so an earlier case stops here.
    OtherCases,
}

pub struct Shared<'a> {
    pub kind: SharedKind,
    /// The names that it defines, spelled as callees.
    pub defines: Vec<String>,
    pub plain: Option<Rc<PlainClosure<'a>>>,
}

/// A closure that could be a `fn`: it is typed, captures nothing and returns nothing.
pub struct PlainClosure<'a> {
    pub name: &'a Token,
    pub parameters: Vec<Parameter<'a>>,
    pub body: &'a [Token],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SharedKind {
    /// An item, or the closing `Ok(())`.
    Inert,
    Let,
    /// A `let` whose value asserts, and is not a closure.
    CheckingLet,
    Assignment,
    Effect,
}

pub struct Case<'a> {
    pub form: Form<'a>,
    /// For its test: its own and those of the scopes round it, but not the function's.
    pub test_attributes: Vec<Attribute<'a>>,
}

pub enum Form<'a> {
    /// A call of a helper, or an assertion on one.
    Call,
    /// `ftest::run`, and its name if that is a literal.
    Run(Option<String>),
    /// An `if`, `match` or loop that is not split, and what stands before its first brace.
    Whole(&'a [Token]),
}

pub struct Scope<'a> {
    /// What stands before the braces: `unsafe`, a label, `for row in rows`.
    pub head: &'a [Token],
    pub body: Block<'a>,
    pub rows: Option<Rows<'a>>,
    pub set_up: SetUp,
    /// From the top of a later row.
    pub between_rows: Onward,
}

/// Whom the shared statements in a scope run for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetUp {
    /// The scope's own cases, or the row's.
    Private,
    /// Every case, since they carry state onward.
    Carried,
}

pub struct Rows<'a> {
    /// The loop's variable, if its pattern is a single name.
    pub variable: Option<&'a Token>,
    pub table: Table<'a>,
}

#[derive(Clone)]
pub enum Table<'a> {
    List { brackets: &'a Token, rows: Vec<Statement<'a>> },
    Range { at: &'a Token, first: i128, count: usize },
}

/// Changes deep inside statements that are otherwise copied, in order of the token they start at.
#[derive(Default)]
pub struct Edits<'a>(Vec<(TokenId, Edit<'a>)>);

impl<'a> Edits<'a> {
    pub fn insert(&mut self, at: &Token, edit: Edit<'a>) {
        self.0.insert(self.0.partition_point(|(id, _)| *id < at.id), (at.id, edit));
    }

    pub fn at(&self, token: &Token) -> Option<&Edit<'a>> {
        self.first_from(token.id).filter(|(id, _)| *id == token.id).map(|(_, edit)| edit)
    }

    pub fn any_inside(&self, group: &Token) -> bool {
        self.first_from(group.id + 1).is_some_and(|(id, _)| *id <= group.last_id())
    }

    fn first_from(&self, start: TokenId) -> Option<&(TokenId, Edit<'a>)> {
        if self.0.is_empty() {
            None
        } else {
            self.0.get(self.0.partition_point(|(id, _)| *id < start))
        }
    }
}

pub enum Edit<'a> {
    /// Leave out the `///` comment that names a row: `#` and its brackets.
    OmitDoc,
    /// A call inside a whole statement, whose value must not be dropped either.
    Check(Statement<'a>),
}

/// What finding came across that may add up to a mistake.
pub enum Sighting<'a> {
    /// A case that starts with a helper call.
    Call { callee: String, at: &'a Token, checks: Checks },
    /// A bare call of a helper that returns `bool`.
    DroppedBool(&'a Token),
    /// Any other statement that asserts, and the call that it starts with.
    Assertion(Option<String>),
    /// A call that would be a case if the attribute named it.
    Stranger { callee: String, likelihood: Likelihood },
    /// `#[ignore]` or `#[should_panic]` on a statement that has no test of its own.
    StrayAttribute(&'a Token),
}

/// What a helper's body shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checks {
    Asserts,
    /// It does something, but asserts nothing.
    Nothing,
    Empty,
    /// The body is elsewhere.
    Unseen,
}

/// How likely it is that a call was meant as a case, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likelihood {
    AssertionMacro,
    InAssertion,
    Statement,
}

impl Tree<'_> {
    pub fn defines_helper(&self, step: &Step) -> bool {
        let is_helper = |name| self.helpers.contains(name);
        matches!(&step.role, Role::Shared(shared) if shared.defines.iter().any(is_helper))
    }
}

impl Table<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::List { rows, .. } => rows.len(),
            Self::Range { count, .. } => *count,
        }
    }
}

impl Step<'_> {
    pub fn tests(&self) -> usize {
        match &self.role {
            Role::Shared(_) => 0,
            Role::Case(_) => 1,
            Role::Scope(scope) => scope
                .body
                .tests
                .saturating_mul(scope.rows.as_ref().map_or(1, |rows| rows.table.len())),
        }
    }
}

impl<'a> Block<'a> {
    /// The cases as written: one in a split loop comes once.
    pub fn cases(&self) -> impl Iterator<Item = &Step<'a>> {
        self.leaves().into_iter().filter(|step| matches!(step.role, Role::Case(_)))
    }

    /// The cases and shared statements at every depth, in source order.
    pub fn leaves(&self) -> Vec<&Step<'a>> {
        let mut leaves = Vec::new();
        for step in &self.steps {
            match &step.role {
                Role::Scope(scope) => leaves.extend(scope.body.leaves()),
                _ => leaves.push(step),
            }
        }
        leaves
    }
}
