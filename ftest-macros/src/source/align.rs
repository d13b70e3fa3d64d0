//! Carries the comments of a saved function over to the editor's unsaved one, part by part.
//!
//! The buffer's comments cannot be seen, but the width of each gap between its parts can. Widths
//! tell a moved case from swapped arguments, and a new case in a group from one below it. Where
//! two readings fit, a case gets no comment: a name that runs nothing beats one that runs another.

use super::disk::{Candidate, METAVARIABLE, Target};
use super::gap::{self, After, Extent, Gap};
use super::lex::Lexed;
use super::pair::{self, Pairing};
use super::spans::Place;
use super::{Excerpt, Line, Note};
use crate::syntax::function::Function;
use crate::syntax::statement::{self, Statement};
use crate::token::{Token, TokenId, spell, text_at, walk};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

type Notes = BTreeMap<TokenId, Vec<Note>>;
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
    fits.sort_by_key(|(rank, _)| *rank);
    let Some((rank, mut notes)) = fits.pop() else { return Notes::new() };
    for (_, rival) in fits.iter().filter(|(other, _)| *other == rank) {
        for (id, notes) in &mut notes {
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

/// A block or list on disk.
struct Saved {
    extents: Vec<Extent>,
    /// One before each part, and one after the last.
    gaps: Vec<SavedGap>,
    /// The width of a gap that is only a line break and indentation.
    bare_width: usize,
}

struct SavedGap {
    gap: Gap,
    leading_width: usize,
    /// The white space before its first comment on a line of its own, or all of it.
    spacing: usize,
}

impl SavedGap {
    fn has_comment(&self) -> bool {
        self.spacing < self.leading_width
    }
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
        self.notes.insert(ours.id, notes);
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

impl Saved {
    fn read(file: &Lexed, group: &Token, parts: &[Statement]) -> Self {
        let range = |token: &Token| &file.ranges[token.id];
        let extent = |part: &Statement| Extent {
            whole: range(&part.tokens[0]).start..range(part.end()).end,
            code: range(part.start()).start..range(part.code.last().unwrap_or(part.end())).end,
        };
        let extents: Vec<_> = parts.iter().map(extent).collect();
        let mut gaps = Vec::new();
        let mut bare_width = 1;
        for index in 0..=extents.len() {
            let from = index
                .checked_sub(1)
                .map_or(range(group).start + 1, |before| extents[before].whole.end);
            let (until, after) = match extents.get(index) {
                Some(extent) => (
                    extent.whole.start,
                    if index == 0 { After::Opening } else { After::part_of(group) },
                ),
                None => (range(group).end - 1, After::Statement),
            };
            let text = file.text.get(from..until).unwrap_or_default();
            let gap = Gap::read(text, after);
            let leading = &text[gap.trailing_width..];
            if let Some(line_break) = leading.rfind('\n').filter(|_| index < extents.len()) {
                bare_width = leading.len() - line_break;
            }
            gaps.push(SavedGap {
                leading_width: leading.len(),
                spacing: leading.len() - leading.trim_start().len(),
                gap,
            });
        }
        Self { extents, gaps, bare_width }
    }

    /// The saved gap whose trailing comments follow the part before gap `index`.
    fn trailing(&self, pairing: &Pairing, index: usize) -> Option<&Gap> {
        Some(&self.gaps[pairing[index.checked_sub(1)?]? + 1].gap)
    }

    /// The saved gap whose leading lines stand in gap `index`.
    fn leading(&self, pairing: &Pairing, index: usize) -> Option<&SavedGap> {
        pairing.get(index).map_or(self.gaps.last(), |pair| Some(&self.gaps[(*pair)?]))
    }

    /// Whether gap `index` is as wide as the comments that `pairing` puts there.
    fn fits(&self, pairing: &Pairing, index: usize, width: Option<usize>) -> bool {
        let Some(width) = width else { return true };
        let trailing = self.trailing(pairing, index).map_or(0, |gap| gap.trailing_width);
        let Some(own) = self.leading(pairing, index) else {
            return width <= trailing + self.bare_width + 1;
        };
        // A moved case may leave its blank lines behind.
        let mut spacings = [own].into_iter().chain(self.gaps.get(index)).map(|gap| gap.spacing);
        spacings.any(|spacing| width == trailing + spacing + own.leading_width - own.spacing)
    }

    fn misfits(&self, pairing: &Pairing, widths: &[Option<usize>]) -> usize {
        widths
            .iter()
            .enumerate()
            .filter(|&(index, &width)| !self.fits(pairing, index, width))
            .count()
    }

    /// Either parts moved with their comments, or they were rewritten under them.
    fn likelier(&self, moved: Pairing, widths: &[Option<usize>]) -> Pairing {
        if moved.len() != self.extents.len() {
            return moved;
        }
        let rewritten: Pairing = (0..moved.len()).map(Some).collect();
        match self.misfits(&moved, widths).cmp(&self.misfits(&rewritten, widths)) {
            std::cmp::Ordering::Less => moved,
            std::cmp::Ordering::Greater => rewritten,
            std::cmp::Ordering::Equal => {
                let comments = |index: usize| {
                    (&self.gaps[index].gap.leading, &self.gaps[index + 1].gap.trailing)
                };
                let agreed = |(index, pair): (usize, Option<usize>)| {
                    pair.filter(|&pair| comments(pair) == comments(index))
                };
                moved.into_iter().enumerate().map(agreed).collect()
            }
        }
    }

    fn notes(&self, text: &str, pairing: &Pairing, widths: &[Option<usize>]) -> Vec<Note> {
        let trailing = |index: usize| {
            self.trailing(pairing, index)
                .filter(|gap| widths[index].is_none_or(|width| width >= gap.trailing_width))
        };
        let room = |index: usize| {
            Some(widths[index]? - trailing(index).map_or(0, |gap| gap.trailing_width))
        };
        // A part keeps what stood above it while that has room; other comments lost their part.
        let keeps = |index: usize, own: &SavedGap| match room(index) {
            Some(room) if own.has_comment() => room > comment_bytes(&own.gap),
            room => room.is_none_or(|room| room == own.leading_width),
        };
        let kept: Pairing = pairing
            .iter()
            .enumerate()
            .map(|(index, pair)| pair.filter(|&pair| keeps(index, &self.gaps[pair])))
            .collect();
        let mut orphans: BTreeMap<usize, &SavedGap> =
            self.gaps.iter().enumerate().filter(|(_, gap)| gap.has_comment()).collect();
        for pair in kept.iter().flatten() {
            orphans.remove(pair);
        }

        let mut notes = Vec::new();
        let mut next_saved = 0;
        for (index, pair) in pairing.iter().enumerate() {
            // A part that was added or removed below a comment hands that comment on.
            let is_handed_on = |orphan: &&SavedGap| {
                pairing.len() != self.extents.len() && room(index) == Some(orphan.leading_width)
            };
            let heir = || orphans.get(&next_saved).copied().filter(is_handed_on);
            let above = match kept[index].map(|pair| &self.gaps[pair]).or_else(heir) {
                Some(saved) => saved.gap.leading.clone(),
                None if room(index).is_some_and(|room| room <= self.bare_width) => Vec::new(),
                None => vec![Line::Blank],
            };
            orphans.remove(&next_saved);
            let after = trailing(index + 1).map(|gap| gap.trailing.clone()).unwrap_or_default();
            notes.push(match *pair {
                Some(pair) => gap::note(text, &self.extents[pair], above, after),
                None => Note { above, after, excerpt: None },
            });
            next_saved = pair.map_or(next_saved, |pair| pair + 1);
        }
        notes
    }
}

fn comment_bytes(gap: &Gap) -> usize {
    gap.leading
        .iter()
        .map(|line| if let Line::Comment(text) = line { text.len() + 2 } else { 0 })
        .sum()
}

#[cfg(test)]
mod tests;
