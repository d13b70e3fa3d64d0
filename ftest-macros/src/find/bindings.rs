//! The names in scope at a statement, and what can be seen of each.

use super::table;
use crate::syntax::call::{Call, calls_in, starts_path};
use crate::syntax::definition::{
    Callable, Declaration, Mutability, bound_names, declares_for_caller, single_name,
};
use crate::syntax::statement::{Statement, item_keyword};
use crate::token::{Kind, Token, anywhere, text_at, walk};
use crate::tree::{Checks, PlainClosure, Table, VariableId};
use std::collections::HashMap;
use std::rc::Rc;
use unicode_ident::is_xid_continue;

/// How many blocks deep a name is bound. The function's body is 0.
pub type Depth = usize;

#[derive(Clone)]
pub struct Binding<'a> {
    pub id: VariableId,
    pub nature: Nature,
    /// The outermost depth whose state a use of it may touch.
    pub reach: Option<Depth>,
    /// What a call of it would be, if it can be a helper.
    pub helper: Option<Helper>,
    pub table: Option<Table<'a>>,
    pub plain: Option<Rc<PlainClosure<'a>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    Variable(Mutability),
    /// `let x;`
    Unassigned,
    /// An immutable closure or a macro that uses variables.
    Borrower,
    /// A closure or a macro that uses no variable.
    Standalone,
    /// A `fn`, `const` or `static`.
    Item,
    /// A macro that leaves a variable or an item for its caller.
    Declarer,
}

impl Binding<'_> {
    pub fn may_borrow(&self) -> bool {
        !matches!(self.nature, Nature::Standalone | Nature::Item)
    }
}

#[derive(Clone, Copy)]
pub struct Helper {
    pub checks: Checks,
    pub returns: Returns,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    Bool,
    Unknown,
}

impl Helper {
    pub const UNSEEN: Self = Self { checks: Checks::Unseen, returns: Returns::Unknown };
}

#[derive(Default)]
pub struct Bindings<'a> {
    /// Innermost last. A macro's name ends with `!`.
    scopes: Vec<HashMap<String, VariableId>>,
    /// By id.
    all: Vec<Binding<'a>>,
    /// Shared macro calls so far, any of which may have declared variables unseen.
    expansions: usize,
}

impl<'a> Bindings<'a> {
    pub fn enter(&mut self) {
        self.scopes.push(HashMap::new());
    }

    pub fn leave(&mut self) {
        self.scopes.pop();
    }

    pub fn depth(&self) -> Depth {
        self.scopes.len().saturating_sub(1)
    }

    pub fn get(&self, name: &str) -> Option<&Binding<'a>> {
        self.scopes.iter().rev().find_map(|scope| Some(&self.all[*scope.get(name)?]))
    }

    fn bind(&mut self, name: &str, binding: Binding<'a>) {
        if let Some(scope) = self.scopes.last_mut() {
            scope.insert(name.to_owned(), self.all.len());
            self.all.push(Binding { id: self.all.len(), ..binding });
        }
    }

    fn binding(&self, nature: Nature) -> Binding<'a> {
        Binding { id: 0, nature, reach: Some(self.depth()), helper: None, table: None, plain: None }
    }

    /// Binds a parameter or a loop's variables.
    pub fn bind_pattern(&mut self, pattern: &[Token]) {
        for (name, mutability) in bound_names(pattern) {
            self.bind(name, self.binding(Nature::Variable(mutability)));
        }
    }

    /// Binds what a macro call that stands as a statement may have declared.
    pub fn bind_expansion(&mut self, call: &Call) {
        self.expansions += 1;
        if self.get(&call.callee).is_some_and(|binding| binding.nature == Nature::Declarer) {
            self.bind_pattern(call.arguments.inner());
        }
    }

    /// Whether every variable in scope is known.
    pub fn are_complete(&self) -> bool {
        self.expansions == 0 && self.depth() == 0
    }

    /// `alias` is the depth of outer state that the value gives access to.
    pub fn bind_let(
        &mut self,
        statement: &Statement<'a>,
        alias: Option<Depth>,
        plain: Option<&Rc<PlainClosure<'a>>>,
    ) -> Vec<String> {
        let declaration = Declaration::parse(&statement.code[1..]);
        let value = declaration.value.filter(|_| single_name(declaration.pattern).is_some());
        let closure = value.and_then(Callable::closure);
        let names = bound_names(declaration.pattern);
        for &(name, mutability) in &names {
            let is_fixed = mutability == Mutability::Immutable;
            let mut binding = match &closure {
                Some(closure) => self.callable(closure),
                None => Binding {
                    helper: Some(self.same_as(value).unwrap_or(Helper::UNSEEN)),
                    ..self.binding(Nature::Unassigned)
                },
            };
            if declaration.value.is_some() && (closure.is_none() || !is_fixed) {
                binding.nature = Nature::Variable(mutability);
            }
            binding.reach = outermost(&[binding.reach, alias, Some(self.depth())]);
            binding.table =
                value.filter(|_| is_fixed).and_then(|value| table::bound(statement, value));
            binding.plain = plain.cloned();
            self.bind(name, binding);
        }
        names.into_iter().map(|(name, _)| name.to_owned()).collect()
    }

    fn same_as(&self, value: Option<&[Token]>) -> Option<Helper> {
        let [name] = value? else { return None };
        self.get(name.ident()?)?.helper
    }

    /// Binds an item, and returns its name if it may be a helper.
    pub fn bind_item(&mut self, statement: &Statement<'a>) -> Option<String> {
        let (keyword, rest) = statement.code[item_keyword(statement.code)?..].split_first()?;
        match (keyword.text(), rest) {
            ("fn", [name, ..]) => {
                let binding = self.callable(&Callable::function(rest));
                self.bind(name.ident()?, Binding { nature: Nature::Item, ..binding });
                name.ident().map(str::to_owned)
            }
            ("macro_rules", [_, name, rules]) => {
                let name = format!("{}!", name.ident()?);
                let rules = Callable::macro_rules(rules);
                let is_declarer = |name: &str| {
                    self.get(name).is_some_and(|found| found.nature == Nature::Declarer)
                };
                let mut binding = self.callable(&rules);
                if rules.bodies.iter().any(|body| declares_for_caller(body, &is_declarer)) {
                    (binding.nature, binding.helper) = (Nature::Declarer, None);
                }
                self.bind(&name, binding);
                Some(name)
            }
            ("const" | "static", _) => {
                let declaration = Declaration::parse(rest);
                let mut binding = self.binding(Nature::Item);
                if keyword.is("const") {
                    (binding.reach, binding.table) =
                        (None, table::bound(statement, declaration.value?));
                }
                self.bind(single_name(declaration.pattern)?.ident()?, binding);
                None
            }
            _ => None,
        }
    }

    fn callable(&self, callable: &Callable) -> Binding<'a> {
        let bodies = || callable.bodies.iter();
        let checks = match bodies().any(|body| self.asserts(body)) {
            true => Checks::Asserts,
            false if callable.is_empty() => Checks::Empty,
            false => Checks::Nothing,
        };
        let borrows = bodies().any(|body| self.used_in(body).iter().any(|used| used.may_borrow()));
        Binding {
            reach: bodies().filter_map(|body| self.reach(body)).min(),
            helper: Some(Helper {
                checks,
                returns: if callable.returns_bool() { Returns::Bool } else { Returns::Unknown },
            }),
            ..self.binding(if borrows { Nature::Borrower } else { Nature::Standalone })
        }
    }

    /// Whether the code says `assert` or `panic`, or calls a helper that does.
    pub fn asserts(&self, code: &[Token]) -> bool {
        let helper = |callee: &str| self.get(callee).and_then(|binding| binding.helper);
        says_assert(code)
            || calls_in(code).iter().any(|call| {
                helper(&call.callee).is_some_and(|helper| helper.checks == Checks::Asserts)
            })
    }

    /// The outermost depth whose state the code may touch.
    pub fn reach(&self, code: &[Token]) -> Option<Depth> {
        let uses_outer_static = anywhere(code, &|list, at| {
            let is_static = |name: &str| {
                name.len() > 1 && !name.contains(char::is_lowercase) && self.get(name).is_none()
            };
            text_at(list, at + 1) == "."
                && list[at].ident().is_some_and(is_static)
                && text_at(list, at.wrapping_sub(1)) != "::"
        });
        if uses_outer_static {
            Some(0)
        } else {
            self.used_in(code).iter().filter_map(|used| used.reach).min()
        }
    }

    /// The bindings that the code mentions, also as `{name}` in a string.
    pub fn used_in(&self, code: &[Token]) -> Vec<&Binding<'a>> {
        let mut used = Vec::new();
        walk(code, &mut |list, at| match &list[at].kind {
            Kind::Ident(name) if text_at(list, at + 1) == "!" => {
                used.extend(self.get(&format!("{name}!")))
            }
            Kind::Ident(_) if starts_path(list, at) => {
                used.extend(list[at].ident().and_then(|name| self.get(name)))
            }
            Kind::Literal(text) if text.as_bytes().contains(&b'{') => {
                for placeholder in text.split('{').skip(1).filter_map(|rest| rest.split('}').next())
                {
                    used.extend(
                        placeholder
                            .split(|c| !is_xid_continue(c))
                            .filter_map(|name| self.get(name)),
                    );
                }
            }
            _ => {}
        });
        used
    }
}

pub fn says_assert(code: &[Token]) -> bool {
    anywhere(code, &|list, at| {
        list[at].ident().is_some_and(|word| word.contains("assert") || word.contains("panic"))
    })
}

pub fn outermost(depths: &[Option<Depth>]) -> Option<Depth> {
    depths.iter().flatten().min().copied()
}
