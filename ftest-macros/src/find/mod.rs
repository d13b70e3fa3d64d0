//! Finds the cases: walks a function's statements and sorts them into the steps of a [`Tree`].

mod carry;
mod case;
mod checks;
mod compound;
mod cut;
mod statements;
mod stop;
mod table;
mod tie;

pub use checks::{expects_error, statement_call};

use crate::options::{Mode, Options};
use crate::syntax::{Function, VecVariable};
use crate::tree::{Block, Id, Statement, Style, Tree, ValueRule, WhatFollows};
use crate::variables::{Effect, VariableId, Variables, Writes};
use checks::Checks;
use proc_macro2::Group;
use statements::Context;
use syn::{Error, Result};

/// Says which kind of test the function is, and gives its tree. The kind shows only once the
/// variables are known, so each is tried in turn until one has cases.
pub fn find<'a>(function: &'a Function, options: &'a Options) -> Result<Tree<'a>> {
    let search = |wanted| search(function, options, wanted, Writes::ReachAll);
    let without_helper = || without_helper(function, options);

    // The attribute names the helpers.
    if !options.helpers.is_empty() {
        return search(Wanted::CallsAndAssertions);
    }
    // Nothing looks like a helper, so the other searches can be spared unless a variable is called.
    if !may_define_helper(function)
        && let tree = without_helper()?
        && !tree.variables.is_any_called()
    {
        return Ok(tree);
    }
    let mut tree = search(Wanted::Calls)?;
    // There is a helper, but no statement is a plain call of it.
    if tree.variables.is_any_called() && !tree.code.all().into_iter().any(Statement::is_call) {
        tree = search(Wanted::CallsAndAssertions)?;
    }
    if tree.body.tests() == 0 { without_helper() } else { Ok(tree) }
}

/// A golden test is read as one only if it would otherwise be refused, so released tests stay as they are.
fn without_helper<'a>(function: &'a Function, options: &'a Options) -> Result<Tree<'a>> {
    let search =
        |writes| search(function, options, Wanted::Checks(Checks::of(&function.body)), writes);
    let tree = search(Writes::ReachAll)?;
    if options.mode == Mode::Auto || !function.may_say("files") || tree.tied_case().is_none() {
        return Ok(tree);
    }
    let golden = search(Writes::StayInRow)?;
    // Another loop or case may read what every run writes, and would then race with it.
    let body = &golden.body;
    let may_race = body.cases().len() + body.scopes().len() > 2
        && body.cases().iter().any(|case| case.footprint.does(Effect::AlwaysWritesOwnFile));
    let is_better = golden.tied_case().is_some() || (golden.has_files() && !may_race);
    Ok(if is_better { golden } else { tree })
}

fn may_define_helper(function: &Function) -> bool {
    ["|", "fn", "macro_rules", "run"].iter().any(|sign| function.may_say(sign))
}

fn search<'a>(
    function: &'a Function,
    options: &'a Options,
    wanted: Wanted,
    writes: Writes,
) -> Result<Tree<'a>> {
    let style = wanted.style();
    let mut finder = Finder {
        function,
        options,
        wanted,
        variables: Variables::new(&options.fresh, writes),
        lists: Vec::new(),
        next_id: 0,
        error: None,
    };
    finder.variables.enter();
    for parameter in &function.parameters {
        finder.variables.bind_typed(&parameter.syntax);
    }
    let dropped =
        if options.mode == Mode::Auto { ValueRule::MayBeDropped } else { ValueRule::MustBeUsed };
    let context = Context { is_tail: true, dropped, test_attributes: &[] };
    let code = finder.body(&function.body, context.under(&function.attributes));
    let Finder { variables, next_id, error, .. } = finder;
    if let Some(error) = error {
        return Err(error);
    }
    let is_overlooked = options.mode == Mode::Explicit && variables.ever_binds("vec");
    let vec = if is_overlooked { VecVariable::IsOverlooked } else { VecVariable::Counts };
    let mut cutter = cut::Cutter { variables: &variables, last_id: next_id, vec };
    let body = match style {
        Style::Helpers => cut::one_step_each(&code),
        Style::NoHelper => cutter.block(&code),
    };
    let id_count = cutter.last_id + 1;
    let mut what_follows = vec![WhatFollows::TearDown; id_count];
    stop::mark(&body, WhatFollows::OtherCases, &mut what_follows);
    let helpers = helper_names(options, &body, &variables);
    Ok(Tree { function, options, code, body, style, helpers, variables, what_follows, id_count })
}

/// The helpers that the attribute names, or else the shared variables that the body calls.
fn helper_names(options: &Options, body: &Block, variables: &Variables) -> Vec<String> {
    if !options.helpers.is_empty() {
        return options.helpers.iter().map(|(helper, _)| helper.0.clone()).collect();
    }
    let bound = body.shared().into_iter().flat_map(|shared| &shared.statement.footprint.binds);
    let called = bound.filter(|&&id| variables.is_called(id));
    called.map(|&id| variables[id].name.clone()).collect()
}

/// What counts as a case.
enum Wanted {
    /// Calls of helpers. `assert_eq!(f(1), 2)` stays shared, as it may be checking what a case did.
    Calls,
    CallsAndAssertions,
    /// Whatever checks something, in a function with no helper.
    Checks(Checks),
}

impl Wanted {
    fn style(&self) -> Style {
        if matches!(self, Self::Checks(_)) { Style::NoHelper } else { Style::Helpers }
    }
}

struct Finder<'f> {
    options: &'f Options,
    wanted: Wanted,
    function: &'f Function,
    variables: Variables,
    /// The variables that hold a literal list: its brackets, and the statement that they stand in.
    lists: Vec<(VariableId, (Group, Id))>,
    next_id: Id,
    error: Option<Error>,
}

#[cfg(test)]
mod tests;
