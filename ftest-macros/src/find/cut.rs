//! Cuts a function with no helper into pieces, wherever nothing ties one side to the other. In
//! doubt it ties: fewer tests are no harm, and a wrong cut is.

use crate::syntax::{Attribute, Class, List, Syntax, overlay};
use crate::tree::{Audience, Block, Case, Role, SetUp, Shared, Step, StepId, Tie};
use crate::variables::{Effect, Footprint, Id, Origin, Variables};
use std::ops::Range;

pub struct Cutter<'c> {
    pub variables: &'c Variables,
    pub next_step: StepId,
}

/// A tie from one step of a block to a later one.
#[derive(Clone, Copy)]
struct Link {
    until: usize,
    tie: Tie,
    /// Whether it holds in shared code too, and not only inside a case.
    is_firm: bool,
}

/// For each variable, the first and the last step that binds or uses it.
type Extents = [Option<(usize, usize)>];

impl Cutter<'_> {
    pub fn block(&mut self, block: &mut Block) {
        let extents = extents(&block.steps, self.variables.next_id());
        let links = self.links(&block.steps, &extents);
        let mut cases = cases(&block.steps, &links);
        let mut free_from = 0;
        for case in &mut cases {
            while case.start > free_from && self.belongs_to(&block.steps, case, &extents) {
                case.start -= 1;
            }
            free_from = case.end;
        }
        let mut steps = std::mem::take(&mut block.steps).into_iter();
        let mut taken = 0;
        for case in cases {
            block.steps.extend(steps.by_ref().take(case.start - taken));
            let piece: Vec<_> = steps.by_ref().take(case.len()).collect();
            let ties = ties(&piece, &links[case.clone()], case.start);
            block.steps.extend(self.settle(block.list, piece, ties, Self::block));
            taken = case.end;
        }
        block.steps.extend(steps);
    }

    /// For each step, the ties that start there.
    fn links(&self, steps: &[Step], extents: &Extents) -> Vec<Vec<Link>> {
        let last = steps.iter().rposition(|step| !is_inert(step)).unwrap_or(0);
        let mut links = vec![Vec::new(); steps.len()];
        for (id, extent) in extents.iter().enumerate() {
            let Some((from, until)) = *extent else { continue };
            let is_declared = steps[from].footprint.binds.contains(&id);
            let (tie, is_firm) = (Tie::Variable(id), !self.variables.is_constant(id));
            if is_firm && self.variables[id].origin == Origin::Static {
                links[0].push(Link { until: last, tie, is_firm });
            } else if is_firm || is_declared {
                links[from].push(Link { until, tie, is_firm });
            }
            if is_declared && self.variables[id].name.starts_with('_') && !is_inert(&steps[from]) {
                links[from].push(Link { until: last, tie: Tie::Guard(id), is_firm: false });
            }
        }
        let last_write = steps.iter().rposition(|step| step.footprint.does(Effect::Writes));
        for (index, step) in steps.iter().enumerate() {
            let jump = (!step.footprint.exits.is_empty()).then_some(Tie::Jump);
            let write = last_write.filter(|&write| index <= write).map(|_| Tie::Write);
            links[index].extend(jump.into_iter().chain(write).map(|tie| Link {
                until: last,
                tie,
                is_firm: false,
            }));
        }
        links
    }

    /// Whether the step above a case is a constant that only the case uses.
    fn belongs_to(&self, steps: &[Step], case: &Range<usize>, extents: &Extents) -> bool {
        let (above, first) = (&steps[case.start - 1], &steps[case.start]);
        let is_its_own = |&id: &Id| {
            self.variables.is_literal(id)
                && self.variables[id].inside.is_none()
                && extents[id].is_some_and(|(_, last)| case.contains(&last))
        };
        // A case's attributes must stay on its first statement, and a scope must stand alone to be split.
        let may_grow = match first.scope().filter(|_| case.len() == 1) {
            Some(_) => first.table_step() == Some(above.id),
            None => first.statement.attributes.iter().all(|own| own.class == Class::Lint),
        };
        may_grow
            && matches!(
                (&above.role, &above.statement.syntax),
                (Role::Shared(Shared::Input), Syntax::Let(_))
            )
            && above.footprint.binds.iter().all(is_its_own)
    }

    /// The steps that stand for one piece: a scope if it is one that may be split, else one case.
    fn settle<'a>(
        &mut self,
        list: &'a List,
        mut piece: Vec<Step<'a>>,
        mut ties: Vec<Tie>,
        cut_block: fn(&mut Self, &mut Block),
    ) -> Vec<Step<'a>> {
        let Some(last) = piece.last().filter(|last| last.scope().is_some()) else {
            return vec![self.join(list, piece, ties)];
        };
        let table =
            piece.iter().position(|step| step.is_shared() && Some(step.id) == last.table_step());
        let is_alone = piece.iter().filter(|step| !is_inert(step)).count()
            == 1 + usize::from(table.is_some_and(|at| !is_inert(&piece[at])));
        let inner_ties = self.ties_in(&piece, last);
        if !is_alone || !inner_ties.is_empty() {
            ties.extend(inner_ties);
            return vec![self.join(list, piece, ties)];
        }
        let mut attributes = Vec::new();
        if let Some(table) = table.map(|at| &mut piece[at]).filter(|table| !is_inert(table)) {
            table.role = Role::Shared(Shared::Table);
            attributes.clone_from(&table.statement.attributes);
        }
        if let Some(Step { role: Role::Scope(scope), bodies, test_attributes, .. }) =
            piece.last_mut()
        {
            (scope.set_up, *test_attributes) =
                (SetUp::Private, overlay(&attributes, test_attributes));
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
        let (whole, inside) = (footprint_of(piece), footprint_of(&last.bodies[0].steps));
        let (first_own, is_loop) =
            (last.scope().map_or(0, |scope| scope.first_variable), last.statement.is_loop());
        let used =
            whole.uses.iter().chain(inside.uses.iter().filter(|used| used.variable < first_own));
        let outer = used.map(|used| used.variable).filter(|&id| !self.variables.is_constant(id));
        let jump = (is_loop && inside.leaves_loop()).then_some(Tie::Jump);
        let write = (is_loop && inside.does(Effect::Writes)).then_some(Tie::Write);
        outer.map(Tie::Variable).chain(jump).chain(write).collect()
    }

    /// A row's body is not cut, but a loop that is all of it gives the matrix.
    fn row(&mut self, body: &mut Block) {
        let steps = std::mem::take(&mut body.steps);
        body.steps = self.settle(body.list, steps, Vec::new(), Self::row);
    }

    fn join<'a>(&mut self, list: &'a List, mut piece: Vec<Step<'a>>, ties: Vec<Tie>) -> Step<'a> {
        if ties.is_empty()
            && let [only] = &mut piece[..]
        {
            if let Role::Scope(_) = only.role {
                only.role = Role::Case(Case::Whole(Audience::Own));
            }
            return piece.remove(0);
        }
        let (first, last) = (&piece[0], &piece[piece.len() - 1]);
        let mut test_attributes = first.test_attributes.clone();
        // A `#[cfg]` stays on its own statement. The first one's come last.
        let own_cfgs = first.statement.attributes.iter().filter(|own| own.class == Class::Cfg);
        for _ in own_cfgs.filter(|_| piece.len() > 1) {
            let at = test_attributes.iter().rposition(|attribute| attribute.class == Class::Cfg);
            at.map(|at| test_attributes.remove(at));
        }
        self.next_step += 1;
        Step {
            id: self.next_step,
            footprint: footprint_of(&piece),
            role: Role::Case(Case::Piece(ties)),
            test_attributes,
            value: last.value,
            statement: first.statement,
            index: first.index,
            onward: first.onward,
            bodies: vec![Block { list, steps: piece }],
        }
    }
}

/// Hands the attributes on a table's `let` to the tests of its loop.
fn inherit(block: &mut Block, attributes: &[Attribute]) {
    for step in &mut block.steps {
        step.test_attributes = overlay(attributes, &step.test_attributes);
        step.bodies.iter_mut().for_each(|body| inherit(body, attributes));
    }
}

fn is_inert(step: &Step) -> bool {
    matches!(step.role, Role::Shared(Shared::Inert))
}

fn footprint_of(steps: &[Step]) -> Footprint {
    let mut footprint = Footprint::default();
    steps.iter().for_each(|step| footprint.append(&step.footprint));
    footprint
}

fn extents(steps: &[Step], variables: usize) -> Box<Extents> {
    let mut extents = vec![None; variables];
    for (index, Step { footprint, .. }) in steps.iter().enumerate() {
        for &id in footprint.binds.iter().chain(footprint.uses.iter().map(|used| &used.variable)) {
            extents[id].get_or_insert((index, index)).1 = index;
        }
    }
    extents.into()
}

/// The shortest runs of steps that no tie leaves and that hold a check.
fn cases(steps: &[Step], links: &[Vec<Link>]) -> Vec<Range<usize>> {
    let mut cases = Vec::new();
    let (mut start, mut firm_end, mut case_end, mut has_check) = (0, 0, 0, false);
    for (index, step) in steps.iter().enumerate() {
        for link in &links[index] {
            case_end = case_end.max(link.until);
            firm_end = if link.is_firm { firm_end.max(link.until) } else { firm_end };
        }
        has_check |= !step.is_shared();
        if index >= if has_check { case_end } else { firm_end } {
            cases.extend(has_check.then_some(start..index + 1));
            (start, firm_end, case_end, has_check) = (index + 1, 0, 0, false);
        }
    }
    cases
}

/// The ties that keep a check from the next. `start` is the index of the piece's first step.
fn ties(piece: &[Step], links: &[Vec<Link>], start: usize) -> Vec<Tie> {
    let mut ties = Vec::new();
    for (from, links) in links.iter().enumerate() {
        for link in links {
            let spanned =
                &piece[from..(link.until + 1).saturating_sub(start).clamp(from, piece.len())];
            let Some((last, before)) = spanned.split_last().filter(|_| spanned.len() > 1) else {
                continue;
            };
            let parts_checks = before.iter().any(|step| !step.is_shared())
                || last.tests().max(last.footprint.checks) > 1;
            if parts_checks && !ties.contains(&link.tie) {
                ties.push(link.tie);
            }
        }
    }
    ties
}
