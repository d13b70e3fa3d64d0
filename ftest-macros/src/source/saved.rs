//! Hands the comments of a saved block or list to the parts of the editor's unsaved one.
//!
//! The buffer's comments cannot be seen, but the width of each gap between its parts can. Widths
//! tell a moved case from swapped arguments, and a new case in a group from one below it. Where
//! two readings fit, a case gets no comment: a name that runs nothing beats one that runs another.

use super::gap::{self, After, Extent, Gap};
use super::lex::Lexed;
use super::pair::Pairing;
use super::{Line, Note};
use crate::syntax::statement::Statement;
use crate::token::Token;
use std::cmp::Ordering;

/// A block or list on disk.
pub struct Saved {
    pub extents: Vec<Extent>,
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

impl Saved {
    pub fn read(file: &Lexed, group: &Token, parts: &[Statement]) -> Self {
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
    pub fn fits(&self, pairing: &Pairing, index: usize, width: Option<usize>) -> bool {
        let Some(width) = width else { return true };
        let trailing = self.trailing(pairing, index).map_or(0, |gap| gap.trailing_width);
        let Some(own) = self.leading(pairing, index) else {
            return width <= trailing + self.bare_width + 1;
        };
        // A moved case may leave its blank lines behind.
        let mut spacings = [own].into_iter().chain(self.gaps.get(index)).map(|gap| gap.spacing);
        spacings.any(|spacing| width == trailing + spacing + own.leading_width - own.spacing)
    }

    pub fn misfits(&self, pairing: &Pairing, widths: &[Option<usize>]) -> usize {
        widths
            .iter()
            .enumerate()
            .filter(|&(index, &width)| !self.fits(pairing, index, width))
            .count()
    }

    /// Either parts moved with their comments, or they were rewritten under them.
    pub fn likelier(&self, moved: Pairing, widths: &[Option<usize>]) -> Pairing {
        if moved.len() != self.extents.len() {
            return moved;
        }
        let rewritten: Pairing = (0..moved.len()).map(Some).collect();
        match self.misfits(&moved, widths).cmp(&self.misfits(&rewritten, widths)) {
            Ordering::Less => moved,
            Ordering::Greater => rewritten,
            Ordering::Equal => {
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

    pub fn notes(&self, text: &str, pairing: &Pairing, widths: &[Option<usize>]) -> Vec<Note> {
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
        let mut orphans: Vec<_> =
            self.gaps.iter().map(|gap| gap.has_comment().then_some(gap)).collect();
        for pair in kept.iter().flatten() {
            orphans[*pair] = None;
        }

        let mut notes = Vec::new();
        let mut next_saved = 0;
        for (index, pair) in pairing.iter().enumerate() {
            // A part that was added or removed below a comment hands that comment on.
            let is_handed_on = |orphan: &&SavedGap| {
                pairing.len() != self.extents.len() && room(index) == Some(orphan.leading_width)
            };
            let heir = || orphans[next_saved].filter(is_handed_on);
            let above = match kept[index].map(|pair| &self.gaps[pair]).or_else(heir) {
                Some(saved) => saved.gap.leading.clone(),
                None if room(index).is_some_and(|room| room <= self.bare_width) => Vec::new(),
                None => vec![Line::Blank],
            };
            orphans[next_saved] = None;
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
