//! Warns of each variable that a case changes, if another test would use it afterwards.

use super::advice::{attribute, run_call};
use crate::tree::{Block, Case, CaseKind, Statement, Step, Style, Tree};
use crate::variables::{Access, Footprint, Origin, VariableUse};
use syn::{Error, Expr};

pub fn warnings(tree: &Tree) -> Vec<Error> {
    let variables = &tree.variables;
    let mut order = PlainOrder {
        tree,
        next_test: 0,
        changed: vec![None; variables.next_id()],
        lost: Vec::new(),
    };
    order.steps(&tree.body.steps, sole_test(&tree.body, 0));
    // A loop that is one test cannot give each row a fresh variable.
    let loops =
        tree.body.cases().into_iter().flat_map(Case::all).filter(|each| each.is_run_time_loop());
    let in_rows: Vec<_> = loops.flat_map(Statement::changes_in_rows).collect();
    for used in &in_rows {
        if variables.is_fresh(used.variable) {
            order.lose(**used);
        }
    }
    let named = if tree.options.helpers.is_empty() { &[][..] } else { &tree.helpers };
    let mut warnings = Vec::new();
    for &VariableUse { variable: id, access, at, .. } in &order.lost {
        let (name, run_call) = (&variables[id].name, run_call(tree));
        let changes = if access.changes() { "changes" } else { "may change" };
        let message = if in_rows.iter().any(|used| used.variable == id) {
            format!(
                "this loop {changes} `{name}` and is one test, so `fresh({name})` cannot hold for its rows. \
                 If each row should start from a new `{name}`, put a `let` for it inside the loop. \
                 If the rows build on each other, put the loop in `{run_call}`"
            )
        } else {
            format!(
                "this case {changes} `{name}`, and the other cases will not see that. \
                 Put steps that build on each other in one `{run_call}`, or keep `#[test]`. \
                 If each case or `ftest::run` should start from a new `{name}`, write `{}`.",
                attribute(tree, named, std::slice::from_ref(name))
            )
        };
        // After `let r = &mut v;`, the warning about `r` covers `v` too.
        if order.lost.iter().all(|other| variables[other.variable].lender != Some(id)) {
            warnings.push(Error::new(at, message));
        }
    }
    warnings
}

/// Tests are numbered in the order in which the plain test reaches them.
type Test = usize;

/// Goes through the function in the order of a plain test.
struct PlainOrder<'w> {
    tree: &'w Tree<'w>,
    next_test: Test,
    /// The first case that changed each variable, or may have, and how.
    changed: Vec<Option<(Test, VariableUse)>>,
    /// The changes that some test misses.
    lost: Vec<VariableUse>,
}

fn sole_test(block: &Block, first: Test) -> Option<Test> {
    (block.tests() == 1).then_some(first)
}

impl PlainOrder<'_> {
    /// `only_for` is the test that the shared steps run for, if there is just one.
    fn steps(&mut self, steps: &[Step], only_for: Option<Test>) {
        for step in steps {
            match step {
                Step::Shared(shared) => self.shared(&shared.statement, only_for),
                Step::Case(case) => {
                    self.case(case.first(), &case.footprint, only_for);
                    self.next_test += 1;
                }
                Step::Scope(scope) => {
                    let (body, split, is_one) = (&scope.body, &scope.split, scope.tests() == 1);
                    let (carried, private) = body.steps.split_at(split.carried);
                    let own = is_one.then_some(self.next_test);
                    self.uses(&split.head.uses, if carried.is_empty() { own } else { only_for });
                    // The second row sees what the first changed, so more rows would show nothing
                    // new.
                    for _ in 0..split.row_count().min(2) {
                        let own = sole_test(body, self.next_test);
                        self.steps(carried, only_for.filter(|_| is_one));
                        self.steps(private, own);
                        self.changed[split.first_variable..].fill(None);
                    }
                }
            }
        }
    }

    fn shared(&mut self, Statement { written, footprint, .. }: &Statement, only_for: Option<Test>) {
        let is_assignment = matches!(written.expr(), Some(Expr::Assign(_)));
        let (resets, uses): (Vec<VariableUse>, Vec<VariableUse>) = footprint
            .uses
            .iter()
            .partition(|used| is_assignment && used.access == Access::Overwrite);
        self.uses(&uses, only_for);
        for reset in resets {
            self.changed[reset.variable] = None;
        }
    }

    /// `first` is the case's first statement, and `footprint` is of all of them.
    fn case(&mut self, first: &Statement, footprint: &Footprint, only_for: Option<Test>) {
        self.uses(&footprint.uses, Some(self.next_test));
        self.uses(&footprint.proved_changes, Some(self.next_test));
        if first.case_kind().is_some_and(CaseKind::is_partly_shared) {
            // Other tests run all of it but its calls.
            for inner in first.inner().into_iter().filter(|inner| inner.bodies.is_empty()) {
                match inner.is_shared() {
                    true => self.uses(&inner.footprint.uses, only_for),
                    false => self.case(inner, &inner.footprint, only_for),
                }
            }
            return;
        }
        let variables = &self.tree.variables;
        for used in footprint.uses.iter().chain(&footprint.proved_changes) {
            // A `static` is one value for all tests, and a fixture is meant to start afresh.
            if variables[used.variable].origin == Origin::Static
                || variables.is_constant(used.variable)
            {
                continue;
            }
            let may_change = self.would_tie(first, used);
            let changed = &mut self.changed[used.variable];
            match *changed {
                Some((_, earlier)) if earlier.access.changes() => {}
                _ if used.access.changes() => *changed = Some((self.next_test, *used)),
                None if may_change => *changed = Some((self.next_test, *used)),
                Some((test, earlier)) if may_change && test != self.next_test => self.lose(earlier),
                _ => {}
            }
        }
    }

    /// Whether the use would have tied two checks, if ftest had not taken them for cases.
    fn would_tie(&self, case: &Statement, used: &VariableUse) -> bool {
        // With no helper, cases share a variable only through `VecVariable::IsOverlooked`.
        self.tree.style == Style::NoHelper
            || case.case_kind().is_some_and(|kind| match kind {
                CaseKind::Check => {
                    self.tree.options.helpers.is_empty() && used.is_receiver && used.is_direct
                }
                CaseKind::Call { .. }
                | CaseKind::Run { .. }
                | CaseKind::Unsplit
                | CaseKind::PartlyShared => false,
            })
    }

    fn uses(&mut self, uses: &[VariableUse], only_for: Option<Test>) {
        for used in uses {
            if let Some((test, first)) = self.changed[used.variable]
                && first.access.changes()
                && only_for != Some(test)
            {
                self.lose(first);
            }
        }
    }

    fn lose(&mut self, change: VariableUse) {
        if self.lost.iter().all(|other| other.variable != change.variable) {
            self.lost.push(change);
        }
    }
}
