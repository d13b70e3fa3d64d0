//! Warns of each variable that a case changes, if another test would use it afterwards.

use crate::tree::{Audience, Block, Case, Role, SetUp, Step, Tree};
use crate::variables::{Access, Footprint, Id, Origin, Variables};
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
    // One warning does for `let r = &mut v;`.
    let is_lent = |id: Id| watch.lost.iter().any(|&(other, _)| variables[other].alias == Some(id));
    let warning = |&(id, at): &(Id, Span)| {
        let name = &variables[id].name;
        let message = format!(
            "this case changes `{name}`, and no other case will see that: each starts from a fresh `{name}`. \
             If that is meant, write `#[ftest(fresh({name}))]`. If the calls build on each other, use a plain `#[test]`."
        );
        Error::new(at, message)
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
                Role::Shared(_) => self.shared(step, only_for),
                Role::Case(_) => {
                    self.case(step, only_for);
                    self.next_test += 1;
                }
                Role::Scope(scope) => {
                    let (body, is_one) = (&step.bodies[0], step.tests() == 1);
                    let carried = match scope.set_up {
                        SetUp::Private => 0,
                        SetUp::CarriedUntil(end) => end,
                    };
                    self.uses(
                        &scope.head,
                        if carried > 0 { only_for } else { is_one.then_some(self.next_test) },
                    );
                    // Two rows show all that more would.
                    for _ in 0..scope.turns().min(2) {
                        let own = sole_test(body, self.next_test);
                        self.steps(&body.steps[..carried], only_for.filter(|_| is_one));
                        self.steps(&body.steps[carried..], own);
                        self.changed[scope.first_variable..].fill(None);
                    }
                }
            }
        }
    }

    fn shared(&mut self, step: &Step, only_for: Option<Test>) {
        let mut footprint = step.footprint.clone();
        let is_reset = matches!(step.statement.expr(), Some(Expr::Assign(_)));
        footprint.uses.retain(|used| !is_reset || used.access != Access::Overwrite);
        self.uses(&footprint, only_for);
        for used in
            step.footprint.uses.iter().filter(|used| is_reset && used.access == Access::Overwrite)
        {
            self.changed[used.variable] = None;
        }
    }

    fn case(&mut self, step: &Step, only_for: Option<Test>) {
        let test = self.next_test;
        if let Role::Case(Case::Whole(Audience::All)) = step.role {
            // Other tests run all of it but its calls.
            self.uses(&step.footprint, Some(test));
            for inner in step.inner().into_iter().filter(|inner| inner.bodies.is_empty()) {
                if inner.is_case() {
                    self.case(inner, only_for)
                } else {
                    self.uses(&inner.footprint, only_for)
                }
            }
            return;
        }
        self.uses(&step.footprint, Some(test));
        for used in step.footprint.changes() {
            // A `static` is one value for all tests, and a fixture is meant to start afresh.
            if self.variables[used.variable].origin != Origin::Static
                && !self.variables.is_constant(used.variable)
            {
                self.changed[used.variable].get_or_insert((test, used.at));
            }
        }
    }

    fn uses(&mut self, footprint: &Footprint, only_for: Option<Test>) {
        for used in &footprint.uses {
            if let Some((test, at)) = self.changed[used.variable]
                && only_for != Some(test)
                && self.lost.iter().all(|(id, _)| *id != used.variable)
            {
                self.lost.push((used.variable, at));
            }
        }
    }
}
