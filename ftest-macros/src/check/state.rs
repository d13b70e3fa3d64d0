//! Warns of each variable that a case changes, if another test would use it afterwards.

use super::OR_KEEP_TEST;
use crate::tree::{Block, Role, Step, Tree};
use crate::variables::{Access, Id, Origin, Use, Variables};
use proc_macro2::Span;
use syn::{Error, Expr};

pub fn warnings(tree: &Tree) -> Vec<Error> {
    let variables = &tree.variables;
    let mut watch = Watch {
        variables,
        next_test: 0,
        changed: vec![None; variables.next_id()],
        lost: Vec::new(),
    };
    watch.steps(&tree.body.steps, sole_test(&tree.body, 0));
    // A loop that is one test cannot give each row a fresh variable.
    let loops = tree.body.cases().flat_map(Step::with_inner).filter(|step| step.is_watched_loop());
    let in_rows: Vec<_> = loops.flat_map(Step::changes_in_rows).collect();
    for used in in_rows.iter().filter(|used| variables.is_fresh(used.variable)) {
        watch.lose(used.variable, used.at);
    }
    // One warning does for `let r = &mut v;`.
    let is_lent = |id: Id| watch.lost.iter().any(|&(other, _)| variables[other].alias == Some(id));
    let warning = |&(id, at): &(Id, Span)| {
        let name = &variables[id].name;
        let message = if in_rows.iter().any(|used| used.variable == id) {
            format!(
                "this loop changes `{name}`, and no other case will see that. Its rows are one test, \
                 so `fresh({name})` cannot hold: to start each anew, put a `let` for it inside the loop."
            )
        } else {
            format!(
                "this case changes `{name}`, and no other case will see that: each starts from a fresh `{name}`. \
                 If that is meant, write `#[ftest(fresh({name}))]`."
            )
        };
        message!(at, "{message} {OR_KEEP_TEST}")
    };
    watch.lost.iter().filter(|(id, _)| !is_lent(*id)).map(warning).collect()
}

/// Tests are numbered as the watch passes them.
type Test = usize;

/// Goes through the function in the order of a plain test.
struct Watch<'w> {
    variables: &'w Variables,
    next_test: Test,
    /// The first case that changed each variable, and where.
    changed: Vec<Option<(Test, Span)>>,
    /// The changes that some test misses.
    lost: Vec<(Id, Span)>,
}

fn sole_test(block: &Block, first: Test) -> Option<Test> {
    (block.tests() == 1).then_some(first)
}

impl Watch<'_> {
    /// `only_for` is the test that the shared steps run for, if there is just one.
    fn steps(&mut self, steps: &[Step], only_for: Option<Test>) {
        for step in steps {
            match &step.role {
                Role::Scope(scope) => {
                    let (body, is_one) = (step.body(), step.tests() == 1);
                    let (carried, private) = body.steps.split_at(scope.carried);
                    let own = is_one.then_some(self.next_test);
                    self.uses(&scope.head.uses, if carried.is_empty() { own } else { only_for });
                    // Two rows show all that more would.
                    for _ in 0..scope.turns().min(2) {
                        let own = sole_test(body, self.next_test);
                        self.steps(carried, only_for.filter(|_| is_one));
                        self.steps(private, own);
                        self.changed[scope.first_variable..].fill(None);
                    }
                }
                _ if step.is_shared() => self.shared(step, only_for),
                _ => {
                    self.case(step, only_for);
                    self.next_test += 1;
                }
            }
        }
    }

    fn shared(&mut self, step: &Step, only_for: Option<Test>) {
        let is_assignment = matches!(step.statement.expr(), Some(Expr::Assign(_)));
        let (resets, uses): (Vec<Use>, Vec<Use>) = step
            .footprint
            .uses
            .iter()
            .partition(|used| is_assignment && used.access == Access::Overwrite);
        self.uses(&uses, only_for);
        for reset in resets {
            self.changed[reset.variable] = None;
        }
    }

    fn case(&mut self, step: &Step, only_for: Option<Test>) {
        self.uses(&step.footprint.uses, Some(self.next_test));
        if let Role::PartlyShared = step.role {
            // Other tests run all of it but its calls.
            for inner in step.inner() {
                match inner.bodies[..] {
                    [] if inner.is_case() => self.case(inner, only_for),
                    [] => self.uses(&inner.footprint.uses, only_for),
                    _ => {}
                }
            }
            return;
        }
        for &Use { variable, at, .. } in step.footprint.changes() {
            // A `static` is one value for all tests, and a fixture is meant to start afresh.
            if self.variables[variable].origin != Origin::Static
                && !self.variables.is_constant(variable)
            {
                self.changed[variable].get_or_insert((self.next_test, at));
            }
        }
    }

    fn uses(&mut self, uses: &[Use], only_for: Option<Test>) {
        for &Use { variable, .. } in uses {
            if let Some((test, at)) = self.changed[variable]
                && only_for != Some(test)
            {
                self.lose(variable, at);
            }
        }
    }

    fn lose(&mut self, variable: Id, at: Span) {
        if self.lost.iter().all(|(id, _)| *id != variable) {
            self.lost.push((variable, at));
        }
    }
}
