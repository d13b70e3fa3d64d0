//! Hands the comments of the saved function to the editor's unsaved one.
//!
//! The buffer's comments cannot be seen, but the width of each gap between its statements can. A gap
//! that the saved comments do not fill is in doubt. Nothing here guesses what it holds.

use super::disk::{Candidate, METAVARIABLE};
use super::fit::{Saved, bare_width, fit};
use super::node::{Node, spell};
use super::pair;
use crate::source::{After, Excerpt, Gap, Line, Note, printed};
use crate::syntax::{Function, List, Part};
use std::cmp::Reverse;
use std::collections::HashMap;

/// What is known of each chunk, by the key of its first token. A statement is one chunk or several:
/// its attributes, its code, an `else`.
#[derive(Default)]
pub struct Alignment(HashMap<String, Chunk>);

struct Chunk {
    note: Note,
    /// Whether the editor's buffer may have a comment here that the saved file lacks.
    is_in_doubt: bool,
}

impl Alignment {
    pub fn notes(&self, list: &List) -> Vec<Note> {
        list.parts.iter().map(|part| self.note(part)).collect()
    }

    fn note(&self, part: &Part) -> Note {
        let mut note = Note::default();
        for (at, Chunk { note: own, .. }) in self.chunks(part) {
            // Both tokens of a doc comment have one key.
            if at <= part.prefix().len() && at % 2 == 0 {
                let above = own.above.iter().filter(|line| at == 0 || **line != Line::Blank);
                note.above.extend(above.cloned());
                note.excerpt.clone_from(&own.excerpt);
            }
            note.after.clone_from(&own.after);
        }
        note
    }

    pub fn is_in_doubt(&self, part: &Part) -> bool {
        self.chunks(part).any(|(_, chunk)| chunk.is_in_doubt)
    }

    /// The part's chunks, each with the index of its first token.
    fn chunks(&self, part: &Part) -> impl Iterator<Item = (usize, &Chunk)> {
        let tokens = part.tokens.iter().enumerate();
        tokens.filter_map(|(at, token)| Some((at, self.0.get(&printed(token.span()))?)))
    }

    /// Whether the other has the same comments. Lines that differ are forgotten.
    fn agrees_with(&mut self, other: &Self) -> bool {
        self.0.iter_mut().all(|(key, Chunk { note: ours, .. })| {
            let Some(Chunk { note: theirs, .. }) = other.0.get(key) else { return false };
            ours.excerpt.take_if(|excerpt| theirs.excerpt.as_ref() != Some(excerpt));
            (&ours.above, &ours.after) == (&theirs.above, &theirs.after)
        })
    }
}

/// Aligns the function with the saved one that fits best, or with none if two fit alike and disagree.
pub fn best(function: &Function, candidates: &[Candidate]) -> Alignment {
    let body = Node::of_token(&function.body.group.clone().into());
    // An attribute above may have wrapped the user's body in a new one.
    let wrapped = body.inner.last().filter(|last| last.text == "{");
    let (mut fits, mut is_repeated) = (Vec::new(), false);
    for name in [&function.name.to_string(), METAVARIABLE] {
        for Candidate { file, target } in candidates {
            for saved in saved_bodies(&file.nodes, name, function) {
                for body in [&body].into_iter().chain(wrapped) {
                    let fit = Aligner::run(&file.text, body, Some(saved));
                    is_repeated |= fit.likeness > 0 && spell(&saved.inner).contains("$(");
                    if fit.likeness > 0 && (name != METAVARIABLE || fit.doubts == 0) {
                        let rank =
                            (fit.likeness, Reverse(fit.missing), Reverse(fit.doubts), *target);
                        fits.push((rank, fit.alignment));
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
    // Between the statements that a macro repeats, a wide gap is no sign of a comment.
    let mut chosen =
        fits.pop().map(|(_, alignment)| alignment).or(is_repeated.then(Alignment::default));
    chosen.take_if(|chosen| !fits.iter().all(|(_, rival)| chosen.agrees_with(rival)));
    chosen.unwrap_or_else(|| Aligner::run("", &body, None).alignment)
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

#[derive(Default)]
struct Aligner<'a> {
    text: &'a str,
    alignment: Alignment,
    /// The bytes that paired chunks have in common.
    likeness: usize,
    /// Saved chunks that have no pair.
    missing: usize,
    doubts: usize,
    /// The last offset whose line was counted, and that line; `None` once lines may have moved.
    counted: Option<(usize, usize)>,
}

impl<'a> Aligner<'a> {
    fn run(text: &'a str, ours: &Node, theirs: Option<&Node>) -> Self {
        let mut aligner = Self { text, counted: Some((0, 1)), ..Self::default() };
        aligner.group(ours, theirs);
        aligner
    }

    fn group(&mut self, ours: &Node, theirs: Option<&Node>) {
        let (chunks, saved_chunks) = (ours.chunks(), theirs.map(Node::chunks).unwrap_or_default());
        let saved = theirs.map(|theirs| Saved::in_group(self.text, theirs)).unwrap_or_default();
        let spelled =
            |chunks: &[&[Node]]| chunks.iter().map(|chunk| spell(chunk)).collect::<Vec<_>>();
        let (spelled, saved_spelled) = (spelled(&chunks), spelled(&saved_chunks));
        let mut pairing = pair::by_content(&spelled, &saved_spelled);
        self.missing += saved_chunks.len() - pairing.iter().flatten().count();
        // The closing brackets are a pair too.
        pairing.push(saved.len().checked_sub(1));
        let widths: Vec<_> = ours.gaps().into_iter().map(|gap| Some(gap?.len())).collect();
        let bare = bare_width(&widths, &saved);
        let (mut notes, mut handed_out): (Vec<Chunk>, _) = (Vec::new(), Vec::new());
        for (index, (&width, &own)) in widths.iter().zip(&pairing).enumerate() {
            let behind = if index == 0 {
                theirs.map(|_| 0)
            } else {
                pairing[index - 1].map(|pair| pair + 1)
            };
            let bare =
                own.filter(|_| index == chunks.len()).map_or(bare, |closing| saved[closing].bare);
            let fit = fit(width, bare, &saved, behind, own);
            let is_in_doubt =
                !fit.is_sure || fit.leading.is_some_and(|gap| handed_out.contains(&gap));
            handed_out.extend(fit.leading);
            self.doubts += usize::from(is_in_doubt);
            if let Some(before) = notes.last_mut() {
                before.note.after.extend(fit.after);
                before.is_in_doubt |= is_in_doubt;
            }
            let Some(chunk) = chunks.get(index) else { break };
            let is_in_place =
                own == Some(index) && width.is_none_or(|width| width == saved[index].width());
            self.counted = self.counted.filter(|_| is_in_place);
            self.likeness +=
                own.map_or(0, |own| pair::likeness(&spelled[index], &saved_spelled[own]));
            let pair = own.map_or(&[][..], |own| saved_chunks[own]);
            let (after, excerpt) = (self.before_terminator(pair), self.line_of(pair));
            notes.push(Chunk { note: Note { above: fit.above, after, excerpt }, is_in_doubt });
            self.lists_in(chunk, pair);
        }
        for (chunk, note) in chunks.iter().zip(notes) {
            self.alignment.0.entry(chunk[0].key.clone()).or_insert(note);
        }
    }

    fn line_of(&mut self, saved: &[Node]) -> Option<Excerpt> {
        let ((from, line), start) = (self.counted?, saved.first()?.place.as_ref()?.start);
        let line = line + self.text.get(from..start)?.matches('\n').count();
        self.counted = Some((start, line));
        Some(Excerpt { line, ..Excerpt::default() })
    }

    /// Lists are paired from the end, since a type may have brackets too.
    fn lists_in(&mut self, ours: &[Node], theirs: &[Node]) {
        let mut saved_lists = theirs.iter().rev().filter(|node| node.is_list());
        let lists = ours.iter().rev().filter(|node| node.is_list() && ours[0].text != "#");
        let pairs: Vec<_> = lists.map(|list| (list, saved_lists.next())).collect();
        for (list, saved) in pairs.into_iter().rev() {
            self.group(list, saved.filter(|saved| saved.text == list.text));
        }
    }

    /// The comments between a statement and its `;`, as in `f(1) /* this */;`.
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
