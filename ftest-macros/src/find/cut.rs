//! Cuts a function with no helper into pieces, wherever nothing ties one side to the other. In
//! doubt it ties: fewer tests are no harm, and a wrong cut is.

use super::tie::{Extents, Link, extents, links, runs, ties};
use crate::syntax::{Attribute, Class, List, Syntax, VecVariable, overlay};
use crate::tree::{Block, Id, Role, Step, Tie};
use crate::variables::{Effect, Footprint, VariableId, Variables};
use std::collections::BTreeSet;
use std::ops::Range;

pub struct Cutter<'c> {
    pub variables: &'c Variables,
    pub next_step: Id,
    pub vec: VecVariable,
}

impl Cutter<'_> {
    pub fn block(&mut self, block: &mut Block) {
        let (mut cases, mut links) = self.plan(&block.steps, self.vec);
        if self.vec == VecVariable::IsOverlooked && hides_a_variable(&block.steps, &cases) {
            (cases, links) = self.plan(&block.steps, VecVariable::Counts);
        }
        let mut steps = std::mem::take(&mut block.steps).into_iter();
        let mut taken = 0;
        for case in cases {
            block.steps.extend(steps.by_ref().take(case.start - taken));
            let piece: Vec<_> = steps.by_ref().take(case.len()).collect();
            let ties = ties(&piece, &links[case.clone()], case.start);
            block.steps.extend(self.split_or_join(block.list, piece, ties, Self::block));
            taken = case.end;
        }
        block.steps.extend(steps);
    }

    /// The steps that make up each case, and the ties that start at each step.
    fn plan(&self, steps: &[Step], vec: VecVariable) -> (Vec<Range<usize>>, Vec<Vec<Link>>) {
        let extents = extents(steps, self.variables.next_id(), vec);
        let links = links(self.variables, steps, &extents);
        let mut cases = runs(steps, &links);
        let mut free_from = 0;
        for case in &mut cases {
            while case.start > free_from && self.belongs_to(steps, case, &extents) {
                case.start -= 1;
            }
            free_from = case.end;
        }
        (cases, links)
    }

    /// Whether the step above a case is a constant that only the case uses.
    fn belongs_to(&self, steps: &[Step], case: &Range<usize>, extents: &Extents) -> bool {
        let (above, first) = (&steps[case.start - 1], &steps[case.start]);
        let is_its_own = |&id: &VariableId| {
            self.variables.is_literal(id)
                && self.variables[id].inside.is_none()
                && extents[id].is_some_and(|(_, last)| case.contains(&last))
        };
        // A case's attributes must stay on its first statement, and a scope must stand alone to be split.
        let may_grow = match first.scope().filter(|_| case.len() == 1) {
            Some(_) => first.table_step() == Some(above.id),
            None => first.written.attributes.iter().all(|own| own.class == Class::Lint),
        };
        may_grow
            && matches!(above.role, Role::Input)
            && matches!(above.written.syntax, Syntax::Let(_))
            && above.footprint.binds.iter().all(is_its_own)
    }

    /// The steps that stand for one piece: a scope if it is one that may be split, else one case.
    fn split_or_join<'a>(
        &mut self,
        list: &'a List,
        mut piece: Vec<Step<'a>>,
        mut ties: Vec<Tie>,
        cut_block: fn(&mut Self, &mut Block),
    ) -> Vec<Step<'a>> {
        let Some(last) = piece.last().filter(|last| last.scope().is_some()) else {
            return vec![self.join(list, piece, ties)];
        };
        // Only a `let` can become the loop's own table. A `const` stays where it is.
        let table = piece.iter().position(|step| {
            matches!(step.role, Role::Input) && Some(step.id) == last.table_step()
        });
        let is_alone = piece.iter().filter(|step| !step.is_item_or_ok()).count()
            == 1 + usize::from(table.is_some());
        let is_conditional = last.written.has_cfg();
        let inner_ties = self.ties_in(&piece, last);
        if !is_alone || !inner_ties.is_empty() {
            ties.extend(inner_ties);
            return vec![self.join(list, piece, ties)];
        }
        let mut attributes = Vec::new();
        // If `#[cfg]` removes the loop, its table must still be built in some test.
        if let Some(table) = table.map(|at| &mut piece[at])
            && !(is_conditional && table.written.attributes.is_empty())
        {
            table.role = Role::Table;
            attributes.clone_from(&table.written.attributes);
        }
        if let Some(Step { role: Role::Scope(scope), bodies, test_attributes, .. }) =
            piece.last_mut()
        {
            scope.carried = 0;
            *test_attributes = overlay(&attributes, test_attributes);
            inherit(&mut bodies[0], &attributes);
            if scope.rows.is_some() {
                self.row(&mut bodies[0])
            } else {
                cut_block(self, &mut bodies[0])
            }
        }
        piece
    }

    /// What ties together the rows or the parts of the scope that ends a piece.
    fn ties_in(&self, piece: &[Step], last: &Step) -> Vec<Tie> {
        let (whole, inside) = (footprint_of(piece), footprint_of(&last.body().steps));
        let first_own = last.scope().map_or(0, |scope| scope.first_variable);
        let outer = whole.variables().chain(inside.variables().filter(|&id| id < first_own));
        let mut ties: Vec<_> =
            outer.filter(|&id| !self.variables.is_constant(id)).map(Tie::Variable).collect();
        if last.written.is_loop() {
            ties.extend(inside.leaves_loop().then_some(Tie::Jump));
            ties.extend(inside.does(Effect::Writes).then_some(Tie::Write));
        }
        ties
    }

    /// A row's body is not cut, but a loop that is all of it gives the matrix.
    fn row(&mut self, body: &mut Block) {
        let steps = std::mem::take(&mut body.steps);
        body.steps = self.split_or_join(body.list, steps, Vec::new(), Self::row);
    }

    fn join<'a>(&mut self, list: &'a List, mut piece: Vec<Step<'a>>, ties: Vec<Tie>) -> Step<'a> {
        if ties.is_empty()
            && let [only] = &mut piece[..]
        {
            if let Role::Scope(_) = only.role {
                only.role = Role::Unsplit;
            }
            return piece.remove(0);
        }
        let (first, last) = (&piece[0], &piece[piece.len() - 1]);
        let mut test_attributes = first.test_attributes.clone();
        // A `#[cfg]` on the first statement is for that statement alone, so the test must not get
        // it. The statement's own attributes are the last in the list.
        for own in &first.written.attributes {
            if own.is_cfg()
                && piece.len() > 1
                && let Some(at) = test_attributes.iter().rposition(Attribute::is_cfg)
            {
                test_attributes.remove(at);
            }
        }
        self.next_step += 1;
        let tied =
            Step::new(self.next_step, first.written, footprint_of(&piece), Role::Piece(ties));
        let (value_rule, first_id) = (last.value_rule, first.id);
        Step {
            test_attributes,
            value_rule,
            bodies: vec![Block { list, first_id, steps: piece }],
            ..tied
        }
    }
}

/// Whether a case would hold the `let` of a variable that code below it uses.
fn hides_a_variable(steps: &[Step], cases: &[Range<usize>]) -> bool {
    let mut hidden = BTreeSet::new();
    let mut cases = cases.iter().peekable();
    steps.iter().enumerate().any(|(index, step)| {
        if let Some(case) = cases.next_if(|case| case.end == index) {
            let lets = steps[case.clone()].iter().filter(|step| !step.is_item_or_ok());
            hidden.extend(lets.flat_map(|step| step.footprint.binds.clone()));
        }
        step.footprint.variables().any(|id| hidden.contains(&id))
    })
}

/// Hands the attributes on a table's `let` to the tests of its loop.
fn inherit(block: &mut Block, attributes: &[Attribute]) {
    for step in &mut block.steps {
        step.test_attributes = overlay(attributes, &step.test_attributes);
        step.bodies.iter_mut().for_each(|body| inherit(body, attributes));
    }
}

fn footprint_of(steps: &[Step]) -> Footprint {
    let mut footprint = Footprint::default();
    steps.iter().for_each(|step| footprint.append(&step.footprint));
    footprint
}
