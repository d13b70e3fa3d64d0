//! Prints what became of a function, if `FTEST_EXPLAIN` asks for it.

use crate::auto;
use crate::find::find;
use crate::host::Host;
use crate::name::{Names, Test};
use crate::options::Options;
use crate::source::{Notes, file_and_line};
use crate::strict::Plan;
use crate::tokens::{position, trees, word};
use crate::tree::{Case, Id, SharedKind, Step, Tree};
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::io::Write;
use std::sync::LazyLock;

/// The `ftest` crate reads the variable too, which makes cargo build again when it changes.
static PATTERN: LazyLock<Option<String>> = LazyLock::new(|| {
    let pattern = std::env::var("FTEST_EXPLAIN").ok()?;
    (!pattern.is_empty() && Host::detect() == Host::Compiler).then_some(pattern)
});

pub fn is_on() -> bool {
    PATTERN.is_some()
}

pub fn whole(item: &TokenStream, reason: &str) {
    let tokens = if is_on() { trees(item.clone()) } else { return };
    let has_one_check = || {
        auto::read(item).is_ok_and(|function| {
            find(&function, &Options::for_auto_mode()).is_ok_and(|tree| has_one_check(&tree))
        })
    };
    if let Some(TokenTree::Ident(name)) = position(&tokens, "fn").and_then(|at| tokens.get(at + 1))
        && is_wanted(name, has_one_check)
    {
        print(name, &format!("stays whole: {reason}\n"));
    }
}

pub fn split(tree: &Tree, plan: Plan, notes: &Notes, names: &Names) {
    let own_name = &tree.function.name;
    if [own_name, tree.module()].iter().any(|name| is_wanted(name, || has_one_check(tree))) {
        let mut tests_of_case = vec![Vec::new(); tree.id_count];
        for (path, test) in names.tests() {
            tests_of_case[test.case].push((path, test));
        }
        let mut lines = Lines { notes, tests_of_case, lines: Vec::new() };
        lines.add_steps(&tree.body.steps, SHARED);
        print(own_name, &(summary(tree, plan) + &lines.in_columns()));
    }
}

/// A macro does not know its module, so any segment of a test's path may be the function.
fn is_wanted(name: &Ident, has_one_check: impl FnOnce() -> bool) -> bool {
    match PATTERN.as_deref() {
        None => false,
        Some("*") => !has_one_check(),
        Some(pattern) => {
            word(name).contains(pattern) || pattern.split("::").any(|part| name == part)
        }
    }
}

/// Where no check is seen, the only statement is taken for it.
fn has_one_check(tree: &Tree) -> bool {
    let all = tree.code.all();
    let checks = all.iter().filter(|statement| statement.bodies.is_empty());
    match checks.map(|check| check.footprint.checks.max(check.tests())).sum() {
        _ if all.iter().any(|statement| statement.written.is_loop()) => false,
        0 => all.len() <= 1,
        count => count == 1usize,
    }
}

/// It is one write, so that the lines of two compilers do not mix. An error must not fail the build.
pub fn print(name: &Ident, text: &str) {
    let text = format!("ftest: `{name}` at {} {text}", file_and_line(name.span()));
    let _ = std::io::stderr().write_all(text.as_bytes());
}

fn summary(tree: &Tree, plan: Plan) -> String {
    let tests = tree.body.tests();
    let helpers = match &tree.helpers[..] {
        [] => "it has no helper".into(),
        [only] => format!("its helper is `{only}`"),
        all => format!("its helpers are `{}`", all.join("`, `")),
    };
    let up_to =
        if tree.body.cases().iter().any(|case| case.cfg_count() > 0) { "up to " } else { "" };
    let gives = format!("gives {up_to}{tests} test{}", if tests == 1 { "" } else { "s" });
    let outcome = match plan {
        Plan::Split => gives,
        Plan::StillSplit(reason) => {
            format!("stays split under FTEST_STRICT, since {reason}, and {gives}")
        }
        Plan::Whole => "runs whole, since FTEST_STRICT is set".into(),
    };
    format!("{outcome}; {helpers}\n")
}

const SHARED: &str = "shared";

struct Lines<'l> {
    notes: &'l Notes,
    /// For each case's id, the names of its tests. A case in a loop has one for each row.
    tests_of_case: Vec<Vec<(String, &'l Test)>>,
    lines: Vec<Line>,
}

struct Line {
    number: usize,
    /// This says which tests run the code.
    owner: String,
    code: String,
}

impl Lines<'_> {
    /// `owner` says which tests run the steps that are no cases.
    fn add_steps(&mut self, steps: &[Step], owner: &str) {
        for step in steps {
            let id = step.first().id;
            match step {
                Step::Shared(_) if step.is(SharedKind::Table) => {
                    self.add(id, "each row below", None)
                }
                Step::Shared(_) => self.add(id, owner, None),
                Step::Case(case) => self.add_case(case),
                Step::Scope(scope) => {
                    let kind = if scope.rows().is_some() { "each row" } else { "the block" };
                    let private = format!("{kind} at {}", self.notes.excerpt(id).line);
                    let (carried, own) = scope.body.steps.split_at(scope.split.carried);
                    self.add(id, if carried.is_empty() { &private } else { owner }, None);
                    self.add_steps(carried, owner);
                    self.add_steps(own, &private);
                }
            }
        }
    }

    fn add_case(&mut self, case: &Case) {
        let tests = std::mem::take(&mut self.tests_of_case[case.id]);
        let mut owner = match &tests[..] {
            [(name, test)] if test.rows.is_empty() => name.clone(),
            _ => "a test per row".into(),
        };
        if case.is_partly_shared() {
            owner += ", partly shared";
        }
        if case.cfg_count() > 0 {
            owner += ", under #[cfg]";
        }
        for statement in &case.statements {
            self.add(statement.id, &owner, None);
        }
        for (name, test) in tests {
            if let Some(row) = test.rows.last() {
                self.add(row.id, &name, row.text.as_deref());
            }
        }
    }

    fn add(&mut self, id: Id, owner: &str, text: Option<&str>) {
        let excerpt = self.notes.excerpt(id);
        let code = text.unwrap_or(&excerpt.text);
        let code = code
            .split_once('\n')
            .map_or(code.into(), |(first, _)| format!("{} ...", first.trim_end()));
        self.lines.push(Line { number: excerpt.line, owner: owner.into(), code });
    }

    fn in_columns(&self) -> String {
        let width = self.lines.iter().map(|line| line.owner.chars().count()).max().unwrap_or(0);
        let format =
            |Line { number, owner, code }: &Line| format!("{number:6}  {owner:width$}  {code}\n");
        self.lines.iter().map(format).collect()
    }
}
