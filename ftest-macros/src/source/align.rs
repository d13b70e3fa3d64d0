//! Picks the saved function that the editor's unsaved one came from, and walks the two together.

use super::disk::{Candidate, METAVARIABLE};
use super::host::Place;
use super::lex::Lexed;
use super::package::Target;
use super::pair;
use super::saved::Saved;
use super::{Excerpt, Line, Note};
use crate::syntax::function::Function;
use crate::syntax::statement::{self, Statement};
use crate::token::{Token, TokenId, spell, text_at, walk};
use std::cmp::Reverse;
use std::rc::Rc;

/// By the id of a block or list.
type Notes = Vec<Vec<Note>>;
type Locate<'l> = &'l dyn Fn(TokenId) -> Option<Place>;

/// The notes from the saved function that fits best; none if two fit alike and disagree.
pub fn best(function: &Function, candidates: &[Candidate], locate: Locate) -> Notes {
    // An attribute above may have wrapped the user's body in a new one.
    let wrapped = function.body.inner().last().filter(|last| last.is_braces());
    let mut fits: Vec<((Score, Target), Notes)> = Vec::new();
    for name in [function.name.text(), METAVARIABLE] {
        for candidate in candidates {
            for saved in saved_bodies(&candidate.file, name, function) {
                for body in [function.body].into_iter().chain(wrapped) {
                    let mut aligner = Aligner::new(&candidate.file, locate);
                    aligner.group(body, saved);
                    let score = aligner.score;
                    if score.likeness > 0 && (name != METAVARIABLE || score.misfits.0 == 0) {
                        fits.push(((score, candidate.target), aligner.notes));
                    }
                }
            }
        }
        if !fits.is_empty() {
            break;
        }
    }
    let best = fits.iter().map(|(rank, _)| *rank).max();
    fits.retain(|(rank, _)| Some(*rank) == best);
    let Some((_, mut notes)) = fits.pop() else { return Notes::new() };
    for (_, rival) in &fits {
        for (id, notes) in notes.iter_mut().enumerate() {
            for (index, note) in notes.iter_mut().enumerate() {
                keep_agreed(note, rival.get(id).and_then(|rival| rival.get(index)));
            }
        }
    }
    notes
}

fn keep_agreed(note: &mut Note, rival: Option<&Note>) {
    match rival {
        Some(rival) if (&rival.above, &rival.after) == (&note.above, &note.after) => {
            note.excerpt.take_if(|excerpt| rival.excerpt.as_ref() != Some(excerpt));
        }
        _ => *note = Note { above: vec![Line::Blank], ..Note::default() },
    }
}

/// The bodies of the functions that have this name, and parameters if `function` has.
fn saved_bodies<'f>(file: &'f Lexed, name: &str, function: &Function) -> Vec<&'f Token> {
    let mut bodies = Vec::new();
    walk(&file.tokens, &mut |list, at| {
        if list[at].is("fn") && text_at(list, at + 1) == name {
            let parameters = list[at..].iter().find(|token| token.is_parens());
            let is_alike = parameters.is_some_and(|parameters| {
                parameters.inner().is_empty() == function.parameters.is_empty()
            });
            bodies.extend(
                list[at..]
                    .iter()
                    .find(|token| token.is_braces() || token.is(";"))
                    .filter(|body| is_alike && body.is_braces()),
            );
        }
    });
    bodies
}

/// How well a saved function fits. Greater is better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// The bytes that paired parts have in common.
    likeness: usize,
    /// Parts on disk that have no pair.
    missing: Reverse<usize>,
    /// Gaps whose width differs.
    misfits: Reverse<usize>,
}

struct Aligner<'a> {
    file: &'a Lexed,
    locate: Locate<'a>,
    notes: Notes,
    score: Score,
    /// The last offset whose line was counted, and that line; `None` once lines may have moved.
    counted: Option<(usize, usize)>,
}

impl<'a> Aligner<'a> {
    fn new(file: &'a Lexed, locate: Locate<'a>) -> Self {
        Self { file, locate, notes: Notes::new(), score: Score::default(), counted: Some((0, 1)) }
    }

    fn group(&mut self, ours: &Token, theirs: &Token) {
        let split = if ours.is_braces() { statement::split } else { statement::elements };
        let (parts, saved_parts) = (split(ours.inner()), split(theirs.inner()));
        let spell_all =
            |parts: &[Statement]| parts.iter().map(|part| spell(part.code)).collect::<Vec<_>>();
        let (spelled, saved_spelled) = (spell_all(&parts), spell_all(&saved_parts));
        let saved = Saved::read(self.file, theirs, &saved_parts);
        let widths = self.widths(ours, &parts);
        let by_content = pair::by_content(&spelled, &saved_spelled);
        let likeness = |(ours, pair): (&String, &Option<usize>)| {
            pair.map_or(0, |pair| pair::likeness(ours, &saved_spelled[pair]))
        };
        self.score.likeness += spelled.iter().zip(&by_content).map(likeness).sum::<usize>();
        self.score.missing.0 += saved_parts.len() - by_content.iter().flatten().count();
        let pairing = saved.likelier(by_content, &widths);
        self.score.misfits.0 += saved.misfits(&pairing, &widths);

        let mut notes = saved.notes(&self.file.text, &pairing, &widths);
        for (index, pair) in pairing.iter().enumerate() {
            if *pair != Some(index) || !saved.fits(&pairing, index, widths[index]) {
                self.counted = None;
            }
            let Some(pair) = *pair else { continue };
            notes[index].excerpt = self
                .line_at(saved.extents[pair].code.start)
                .map(|line| Rc::new(Excerpt { line, ..Excerpt::default() }));
            let is_list = |token: &&Token| token.is_braces() || token.is_brackets();
            let (inner, saved_inner) = (
                parts[index].code.iter().filter(is_list),
                saved_parts[pair].code.iter().filter(is_list),
            );
            for (ours, theirs) in
                inner.rev().zip(saved_inner.rev()).collect::<Vec<_>>().into_iter().rev()
            {
                if ours.is_braces() == theirs.is_braces() {
                    self.group(ours, theirs);
                }
            }
        }
        self.notes.resize_with(self.notes.len().max(ours.id + 1), Vec::new);
        self.notes[ours.id] = notes;
    }

    fn line_at(&mut self, offset: usize) -> Option<usize> {
        let (from, line) = self.counted?;
        let line = line + self.file.text.get(from..offset)?.matches('\n').count();
        self.counted = Some((offset, line));
        Some(line)
    }

    /// The width of the gap before each part, and after the last.
    fn widths(&self, group: &Token, parts: &[Statement]) -> Vec<Option<usize>> {
        let bracket = |edge: fn(&Place) -> usize| {
            (self.locate)(group.id).map(|place| (edge(&place), place.anchor))
        };
        let ends = parts.iter().map(|part| {
            part.tokens
                .iter()
                .rev()
                .find_map(|token| (self.locate)(token.id))
                .map(|place| (place.bytes.end, place.anchor))
        });
        let starts = parts.iter().map(|part| {
            (self.locate)(part.tokens[0].id).map(|place| (place.bytes.start, place.anchor))
        });
        let from = std::iter::once(bracket(|place| place.bytes.start + 1)).chain(ends);
        let until = starts.chain([bracket(|place| place.bytes.end.saturating_sub(1))]);
        let width = |((from, ours), (until, theirs)): ((usize, String), (usize, String))| {
            until.checked_sub(from).filter(|_| ours == theirs)
        };
        from.zip(until).map(|(from, until)| from.zip(until).and_then(width)).collect()
    }
}

#[cfg(test)]
mod tests;
