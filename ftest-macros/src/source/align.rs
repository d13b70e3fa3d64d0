//! Hands the comments of the saved function to the editor's unsaved one.
//!
//! The buffer's comments cannot be seen, but the width of each gap between its statements can. A gap
//! that the saved comments do not fill is in doubt. Nothing here guesses what it holds.

use super::disk::{Candidate, METAVARIABLE};
use super::fit::{Saved, fit};
use super::gap::{After, Gap};
use super::node::{Node, spell};
use super::{Excerpt, Line, Note, host, pair};
use crate::syntax::function::Function;
use crate::syntax::statement::Statement;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

/// By the key of a token.
#[derive(Default, PartialEq)]
pub struct Alignment {
    above: HashMap<String, Vec<Line>>,
    after: HashMap<String, Vec<String>>,
    lines: HashMap<String, usize>,
    doubts: HashSet<String>,
}

impl Alignment {
    pub fn note(&self, part: &Statement) -> Note {
        let keys: Vec<_> = part.tokens.iter().map(|token| host::key(token.span())).collect();
        let mut starts: Vec<_> = keys.iter().take(part.prefix().len() + 1).step_by(2).collect();
        starts.dedup();
        let mut note = Note {
            is_in_doubt: keys.iter().any(|key| self.doubts.contains(key)),
            ..Note::default()
        };
        for (index, key) in starts.iter().enumerate() {
            let lines = self.above.get(*key).into_iter().flatten();
            note.above.extend(lines.filter(|line| index == 0 || **line != Line::Blank).cloned());
        }
        let last =
            part.tokens.iter().rposition(|token| !host::is_made_up(token.span())).unwrap_or(0);
        note.after = self.after.get(&keys[last]).cloned().unwrap_or_default();
        let line = starts.last().and_then(|key| self.lines.get(*key));
        note.excerpt = line.map(|&line| Rc::new(Excerpt { line, ..Excerpt::default() }));
        note
    }

    pub fn forget_doubts(&mut self) {
        self.doubts.clear();
    }
}

/// How well a saved function fits: the bytes that paired parts share, then how few saved parts have
/// no pair, then how few gaps are in doubt. Greater is better.
type Score = (usize, Reverse<usize>, Reverse<usize>);

/// With the saved function that fits best, or with none if two fit alike and disagree.
pub fn best(function: &Function, candidates: &[Candidate]) -> Alignment {
    let body = Node::of_token(&function.body.group.clone().into());
    // An attribute above may have wrapped the user's body in a new one.
    let wrapped = body.inner.last().filter(|last| last.text == "{");
    let (mut fits, mut is_from_macro) = (Vec::new(), false);
    for name in [&function.name.to_string(), METAVARIABLE] {
        for candidate in candidates {
            for saved in saved_bodies(&candidate.file.nodes, name, function) {
                for body in [&body].into_iter().chain(wrapped) {
                    let (score, alignment) = Aligner::run(&candidate.file.text, body, Some(saved));
                    is_from_macro |=
                        score.0 > 0 && name == METAVARIABLE && spell(&saved.inner).contains("$(");
                    if score.0 > 0 && (name != METAVARIABLE || alignment.doubts.is_empty()) {
                        fits.push(((score, candidate.target), alignment));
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
    match fits.pop() {
        Some((_, mut alignment))
            if fits.iter().all(|(_, rival)| {
                (&rival.above, &rival.after) == (&alignment.above, &alignment.after)
            }) =>
        {
            alignment.lines.retain(|key, line| {
                fits.iter().all(|(_, rival)| rival.lines.get(key) == Some(line))
            });
            alignment
        }
        // Between the statements that a macro repeats, a wide gap is no sign of a comment.
        None if is_from_macro => Alignment::default(),
        _ => Aligner::run("", &body, None).1,
    }
}

/// The bodies of the functions that have this name, and parameters if `function` has.
fn saved_bodies<'n>(nodes: &'n [Node], name: &str, function: &Function) -> Vec<&'n Node> {
    let mut bodies = Vec::new();
    for (at, node) in nodes.iter().enumerate() {
        bodies.extend(saved_bodies(&node.inner, name, function));
        if node.text == "fn" && nodes.get(at + 1).is_some_and(|next| next.text == name) {
            let first = |texts: &[&str]| {
                nodes[at..].iter().find(|node| texts.contains(&node.text.as_str()))
            };
            let is_alike = first(&["("]).is_some_and(|parameters| {
                parameters.inner.is_empty() == function.parameters.is_empty()
            });
            bodies.extend(first(&["{", ";"]).filter(|body| is_alike && body.text == "{"));
        }
    }
    bodies
}

/// The start and the end of the gap before each chunk, and after the last.
fn gaps(group: &Node, chunks: &[&[Node]]) -> Vec<Option<(usize, usize)>> {
    // Another macro may have put in tokens that are written elsewhere.
    let inside = |node: &Node| {
        let is_inside = |place: &Range<usize>| {
            group.place.as_ref().is_some_and(|own| own.contains(&place.start))
        };
        node.place
            .clone()
            .filter(|place| is_inside(place) && host::anchor(&node.key) == host::anchor(&group.key))
    };
    let starts = chunks.iter().map(|chunk| Some(inside(&chunk[0])?.start));
    let ends = chunks
        .iter()
        .map(|chunk| Some(inside(chunk.iter().rfind(|node| node.place.is_some())?)?.end));
    let from = [group.place.as_ref().map(|place| place.start + 1)].into_iter().chain(ends);
    let until = starts.chain([group.place.as_ref().map(|place| place.end.saturating_sub(1))]);
    from.zip(until)
        .map(|(from, until)| from.zip(until).filter(|(from, until)| from <= until))
        .collect()
}

struct Aligner<'a> {
    text: &'a str,
    alignment: Alignment,
    likeness: usize,
    missing: usize,
    /// The last offset whose line was counted, and that line; `None` once lines may have moved.
    counted: Option<(usize, usize)>,
}

impl<'a> Aligner<'a> {
    fn run(text: &'a str, ours: &Node, theirs: Option<&Node>) -> (Score, Alignment) {
        let mut aligner = Self {
            text,
            alignment: Alignment::default(),
            likeness: 0,
            missing: 0,
            counted: Some((0, 1)),
        };
        aligner.group(ours, theirs);
        (
            (aligner.likeness, Reverse(aligner.missing), Reverse(aligner.alignment.doubts.len())),
            aligner.alignment,
        )
    }

    fn saved_gaps(&self, group: &Node, chunks: &[&[Node]]) -> Vec<Saved> {
        let read = |(index, range): (usize, Option<(usize, usize)>)| {
            let text = range.and_then(|(from, until)| self.text.get(from..until));
            let after = if group.text == "[" && index < chunks.len() {
                After::Row
            } else {
                After::Statement
            };
            Saved::read(text.unwrap_or_default(), if index == 0 { After::Opening } else { after })
        };
        gaps(group, chunks).into_iter().enumerate().map(read).collect()
    }

    fn group(&mut self, ours: &Node, theirs: Option<&Node>) {
        let (chunks, saved_chunks) = (ours.chunks(), theirs.map(Node::chunks).unwrap_or_default());
        let saved = theirs.map(|theirs| self.saved_gaps(theirs, &saved_chunks)).unwrap_or_default();
        let [spelled, saved_spelled] = [&chunks, &saved_chunks]
            .map(|chunks| chunks.iter().map(|chunk| spell(chunk)).collect::<Vec<_>>());
        let pairing = pair::by_content(&spelled, &saved_spelled);
        self.missing += saved_chunks.len() - pairing.iter().flatten().count();
        let widths: Vec<_> = gaps(ours, &chunks)
            .into_iter()
            .map(|gap| gap.map(|(from, until)| until - from))
            .collect();
        // Without a saved list to go by, the closing bracket stands one level further out.
        let narrowest = widths[..chunks.len()]
            .iter()
            .flatten()
            .copied()
            .chain(widths[chunks.len()].map(|last| last + 4))
            .min();
        let bare = saved
            .iter()
            .take(saved_chunks.len())
            .map(|gap| gap.bare)
            .max()
            .filter(|&bare| bare > 1)
            .or(narrowest)
            .unwrap_or(1);
        let mut is_handed_out = vec![false; saved.len()];
        for (index, &width) in widths.iter().enumerate() {
            let (before, chunk) = (index.checked_sub(1), chunks.get(index));
            // The saved gap after the chunk before this one, and the one before this chunk.
            let behind = before
                .map_or(Some(0), |before| Some(pairing[before]? + 1))
                .filter(|&gap| gap < saved.len());
            let own = if chunk.is_some() { pairing[index] } else { saved.len().checked_sub(1) };
            let bare = if chunk.is_some() { bare } else { own.map_or(bare, |own| saved[own].bare) };
            let fit = fit(width, bare, &saved, behind, own);
            let is_handed_twice =
                fit.leading.is_some_and(|gap| std::mem::replace(&mut is_handed_out[gap], true));
            if !fit.is_sure || is_handed_twice {
                let neighbours = chunk.into_iter().chain(before.map(|before| &chunks[before]));
                self.alignment.doubts.extend(neighbours.map(|chunk| chunk[0].key.clone()));
            }
            if let Some(before) = before {
                let inner = pairing[before]
                    .map(|pair| self.before_terminator(saved_chunks[pair]))
                    .unwrap_or_default();
                let last = chunks[before]
                    .iter()
                    .rfind(|node| node.place.is_some())
                    .or(chunks[before].last());
                let after = inner.into_iter().chain(fit.after).collect();
                self.alignment.after.extend(last.map(|last| (last.key.clone(), after)));
            }
            let Some(chunk) = chunk else { continue };
            self.alignment.above.entry(chunk[0].key.clone()).or_insert(fit.above);
            let is_in_place =
                own == Some(index) && width.is_none_or(|width| width == saved[index].width());
            self.counted = self.counted.filter(|_| is_in_place);
            self.likeness +=
                own.map_or(0, |own| pair::likeness(&spelled[index], &saved_spelled[own]));
            self.chunk(chunk, own.map_or(&[], |own| saved_chunks[own]));
        }
    }

    fn chunk(&mut self, ours: &[Node], theirs: &[Node]) {
        if let (Some((from, line)), Some(place)) =
            (self.counted, theirs.first().and_then(|first| first.place.as_ref()))
        {
            let line = line
                + self.text.get(from..place.start).map_or(0, |text| text.matches('\n').count());
            self.counted = Some((place.start, line));
            self.alignment.lines.insert(ours[0].key.clone(), line);
        }
        // Lists are paired from the end, since a type may have brackets too.
        let mut saved_lists = theirs.iter().rev().filter(|node| node.is_list());
        let lists = ours.iter().rev().filter(|node| node.is_list());
        let pairs: Vec<_> = lists
            .map(|list| (list, saved_lists.next().filter(|saved| saved.text == list.text)))
            .collect();
        for (list, saved) in pairs.into_iter().rev().filter(|_| ours[0].text != "#") {
            self.group(list, saved);
        }
    }

    /// As in `f(1) /* this */;`.
    fn before_terminator(&self, chunk: &[Node]) -> Vec<String> {
        let [.., Node { place: Some(code), .. }, Node { place: Some(end), text, .. }] = chunk
        else {
            return Vec::new();
        };
        let between = self.text.get(code.end..end.start).filter(|_| text == ";" || text == ",");
        Gap::read(between.unwrap_or_default(), After::Statement).trailing
    }
}

#[cfg(test)]
mod tests;
