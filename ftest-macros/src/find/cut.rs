//! Sorts statements into steps. A function with no helper is cut wherever nothing ties one side to
//! the other. In doubt it ties: fewer tests are no harm, and a wrong cut is.

use super::tie::{Extents, Link, case_ranges, extents, links, ties};
use crate::syntax::{Attribute, Class, Syntax, VecVariable, overlay};
use crate::tree::{
    Block, Body, Case, Id, Role, Scope, Shared, SharedKind, Split, Statement, Step, Tie,
};
use crate::variables::{Effect, Footprint, VariableId, Variables};
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

/// With a helper, each statement is a step of its own.
pub fn one_step_each<'a>(body: &Body<'a>) -> Block<'a> {
    Block { list: body.list, steps: body.statements.iter().map(own_step).collect() }
}

fn own_step<'a>(statement: &Rc<Statement<'a>>) -> Step<'a> {
    match &statement.role {
        Role::Shared(kind) => Step::Shared(Shared { statement: statement.clone(), kind: *kind }),
        Role::Case(_) => Step::Case(Case::of(statement)),
        Role::Scope(split) => Step::Scope(Scope {
            statement: statement.clone(),
            split: split.clone(),
            body: one_step_each(&statement.bodies[0]),
            test_attributes: statement.test_attributes.clone(),
        }),
    }
}

pub struct Cutter<'c> {
    pub variables: &'c Variables,
    pub last_id: Id,
    pub vec: VecVariable,
}

/// Where some statements stand.
#[derive(Clone, Copy)]
enum Place<'p> {
    OutsideLoops,
    /// They are in a row, whose tests also get these attributes from the `let`s of tables.
    Row(&'p [Attribute]),
}

impl Cutter<'_> {
    pub fn block<'a>(&mut self, Body { list, statements, .. }: &Body<'a>) -> Block<'a> {
        let (mut cases, mut links) = self.find_cases(statements, self.vec);
        if self.vec == VecVariable::IsOverlooked && hides_a_variable(statements, &cases) {
            (cases, links) = self.find_cases(statements, VecVariable::Counts);
        }
        let (mut steps, mut taken) = (Vec::new(), 0);
        for case in cases {
            steps.extend(statements[taken..case.start].iter().map(own_step));
            taken = case.end;
            let ties = ties(&statements[case.clone()], &links[case.clone()], case.start);
            steps.extend(self.split_or_join(&statements[case], ties, Place::OutsideLoops));
        }
        steps.extend(statements[taken..].iter().map(own_step));
        Block { list, steps }
    }

    /// The statements that make up each case, and the ties that start at each statement.
    fn find_cases(
        &self,
        statements: &[Rc<Statement>],
        vec: VecVariable,
    ) -> (Vec<Range<usize>>, Vec<Vec<Link>>) {
        let extents = extents(statements, self.variables.next_id(), vec);
        let links = links(self.variables, statements, &extents);
        let mut cases = case_ranges(statements, &links);
        let mut free_from = 0;
        for case in &mut cases {
            while case.start > free_from && self.belongs_to(statements, case, &extents) {
                case.start -= 1;
            }
            free_from = case.end;
        }
        (cases, links)
    }

    /// Whether the statement above a case is a constant that only the case uses.
    fn belongs_to(
        &self,
        statements: &[Rc<Statement>],
        case: &Range<usize>,
        extents: &Extents,
    ) -> bool {
        let (above, first) = (&statements[case.start - 1], &statements[case.start]);
        let is_its_own = |&id: &VariableId| {
            self.variables.is_literal(id)
                && self.variables[id].inside.is_none()
                && extents[id].is_some_and(|(_, last)| case.contains(&last))
        };
        // A case's attributes must stay on its first statement, and a scope must stand alone to be split.
        let may_grow = match first.split().filter(|_| case.len() == 1) {
            Some(split) => split.table_id() == Some(above.id),
            None => first.written.attributes.iter().all(|own| own.class == Class::Lint),
        };
        may_grow
            && above.is(SharedKind::Input)
            && matches!(above.written.syntax, Syntax::Let(_))
            && above.footprint.binds.iter().all(is_its_own)
    }

    /// The steps for statements that belong together: a scope and its table if they may be split, or
    /// else one case.
    fn split_or_join<'a>(
        &mut self,
        statements: &[Rc<Statement<'a>>],
        mut ties: Vec<Tie>,
        place: Place,
    ) -> Vec<Step<'a>> {
        let inherited = if let Place::Row(attributes) = place { attributes } else { &[] };
        let Some((last, above)) = statements.split_last() else { return Vec::new() };
        let Role::Scope(split) = &last.role else {
            return vec![self.join(statements, ties, inherited)];
        };
        // Only a `let` can become the loop's own table. A `const` stays where it is.
        let is_table = |statement: &Statement| {
            statement.is(SharedKind::Input) && Some(statement.id) == split.table_id()
        };
        let is_alone = above.iter().all(|above| above.is(SharedKind::ItemOrOk) || is_table(above));
        let inner_ties = self.ties_in(statements, last, split);
        if !is_alone || !inner_ties.is_empty() {
            ties.extend(inner_ties);
            return vec![self.join(statements, ties, inherited)];
        }
        let (mut steps, mut attributes) = (Vec::new(), inherited.to_vec());
        for statement in above {
            // If `#[cfg]` removes the loop, its table must still be built in some test.
            if is_table(statement)
                && !(last.written.has_cfg() && statement.written.attributes.is_empty())
            {
                attributes = overlay(&statement.written.attributes, inherited);
                steps.push(Step::Shared(Shared {
                    statement: statement.clone(),
                    kind: SharedKind::Table,
                }));
            } else {
                steps.push(own_step(statement));
            }
        }
        let inside = &last.bodies[0];
        let body = match (&split.rows, place) {
            (None, Place::OutsideLoops) => self.block(inside),
            // A row's body is not cut, but a loop that is all of it gives the matrix.
            _ => {
                let steps =
                    self.split_or_join(&inside.statements, Vec::new(), Place::Row(&attributes));
                Block { list: inside.list, steps }
            }
        };
        let test_attributes = overlay(&attributes, &last.test_attributes);
        steps.push(Step::Scope(Scope {
            statement: last.clone(),
            split: split.clone(),
            body,
            test_attributes,
        }));
        steps
    }

    /// What ties together the rows or the inside of `scope`, which is the last of the statements.
    fn ties_in(&self, statements: &[Rc<Statement>], scope: &Statement, split: &Split) -> Vec<Tie> {
        let (all, inside) = (footprint_of(statements), footprint_of(&scope.bodies[0].statements));
        let outer =
            all.variables().chain(inside.variables().filter(|&id| id < split.first_variable));
        let mut ties: Vec<_> =
            outer.filter(|&id| !self.variables.is_constant(id)).map(Tie::Variable).collect();
        if split.rows.is_some() {
            ties.extend(inside.leaves_loop().then_some(Tie::Jump));
            ties.extend(inside.does(Effect::Writes).then_some(Tie::Write));
        }
        ties
    }

    fn join<'a>(
        &mut self,
        statements: &[Rc<Statement<'a>>],
        ties: Vec<Tie>,
        inherited: &[Attribute],
    ) -> Step<'a> {
        let first = &statements[0];
        let mut test_attributes = overlay(inherited, &first.test_attributes);
        if ties.is_empty() && statements.len() == 1 {
            return Step::Case(Case { test_attributes, ..Case::of(first) });
        }
        // A `#[cfg]` on the first statement is for that statement alone, so the test must not get
        // it. The statement's own attributes are the last in the list.
        for own in &first.written.attributes {
            if own.is_cfg()
                && statements.len() > 1
                && let Some(at) = test_attributes.iter().rposition(Attribute::is_cfg)
            {
                test_attributes.remove(at);
            }
        }
        self.last_id += 1;
        let (id, footprint) = (self.last_id, footprint_of(statements));
        Step::Case(Case { id, statements: statements.to_vec(), ties, footprint, test_attributes })
    }
}

/// Whether a case would hold the `let` of a variable that code below it uses.
fn hides_a_variable(statements: &[Rc<Statement>], cases: &[Range<usize>]) -> bool {
    let mut hidden = BTreeSet::new();
    let mut cases = cases.iter().peekable();
    statements.iter().enumerate().any(|(index, statement)| {
        if let Some(case) = cases.next_if(|case| case.end == index) {
            let lets = statements[case.clone()].iter().filter(|own| !own.is(SharedKind::ItemOrOk));
            hidden.extend(lets.flat_map(|own| own.footprint.binds.clone()));
        }
        statement.footprint.variables().any(|id| hidden.contains(&id))
    })
}

fn footprint_of(statements: &[Rc<Statement>]) -> Footprint {
    let mut footprint = Footprint::default();
    statements.iter().for_each(|statement| footprint.append(&statement.footprint));
    footprint
}
