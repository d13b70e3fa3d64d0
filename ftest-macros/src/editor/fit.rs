//! Whether saved comments account for the width of one gap in the editor's buffer.

use super::node::Node;
use crate::source::{After, Gap, Line};

/// A gap may grow by so many bytes and still be taken to have gained only blank lines.
const SLACK: usize = 2;

/// A gap in the saved file.
pub struct Saved {
    gap: Gap,
    /// The white space before its first comment on a line of its own, or all of it.
    spacing: usize,
    /// The width from the first such comment to the gap's end.
    comments: usize,
    /// Its last line break and the indentation after that.
    pub bare: usize,
}

impl Saved {
    pub fn in_group(text: &str, group: &Node) -> Vec<Self> {
        let gaps = group.gaps();
        let after = |index| match index {
            0 => After::Opening,
            _ if group.text == "[" && index + 1 < gaps.len() => After::Row,
            _ => After::Statement,
        };
        let text =
            |index: usize| gaps[index].clone().and_then(|gap| text.get(gap)).unwrap_or_default();
        (0..gaps.len()).map(|index| Self::read(text(index), after(index))).collect()
    }

    fn read(text: &str, after: After) -> Self {
        let gap = Gap::read(text, after);
        let leading = &text[gap.trailing_width..];
        let comments = leading.trim_start().len();
        let last_line = leading.rsplit_once('\n').map_or("", |(_, line)| line);
        let bare = 1 + last_line.len() - last_line.trim_start().len();
        Self { gap, spacing: leading.len() - comments, comments, bare }
    }

    pub fn width(&self) -> usize {
        self.gap.trailing_width + self.spacing + self.comments
    }
}

/// The width of a line break and the indentation in a list, given all its gaps.
pub fn bare_width(widths: &[Option<usize>], saved: &[Saved]) -> usize {
    let as_saved = saved.iter().rev().skip(1).map(|gap| gap.bare).max().filter(|&bare| bare > 1);
    // The closing bracket stands one level further out.
    let closing = widths.last().copied().flatten().map(|closing| closing + 4);
    as_saved.or(widths.iter().rev().skip(1).flatten().copied().chain(closing).min()).unwrap_or(1)
}

#[derive(Default)]
pub struct Fit {
    /// The comments that trail the code before the gap.
    pub after: Vec<String>,
    /// The lines that stand above the code after the gap.
    pub above: Vec<Line>,
    /// The saved gap that `above` was taken from.
    pub leading: Option<usize>,
    pub is_sure: bool,
}

/// `behind` is the saved gap that followed the code before this gap, and `own` the one that stood
/// before the code after it. `bare` is the width of a line break and its indentation.
pub fn fit(
    width: Option<usize>,
    bare: usize,
    saved: &[Saved],
    behind: Option<usize>,
    own: Option<usize>,
) -> Fit {
    let after = behind.map(|gap| saved[gap].gap.trailing.clone()).unwrap_or_default();
    let with = |gap: Option<usize>, is_sure| {
        let above = gap.map_or(vec![Line::Blank], |gap| saved[gap].gap.leading.clone());
        Fit {
            after: after.clone(),
            above,
            leading: gap.filter(|&gap| saved[gap].comments > 0),
            is_sure,
        }
    };
    let Some(width) = width else { return with(own, true) };
    if own.is_some_and(|gap| behind == own && saved[gap].width() == width) {
        return with(own, true);
    }
    let space = |room: usize| Vec::from_iter((room > bare).then_some(Line::Blank));
    // No comment with a word in it is this short.
    if width <= bare + SLACK + 1 {
        return Fit { above: space(width), is_sure: true, ..Fit::default() };
    }
    let room = width.saturating_sub(behind.map_or(0, |gap| saved[gap].gap.trailing_width));
    let spacing = |gap: usize| room.checked_sub(saved[gap].comments);
    let fits = |&gap: &usize| {
        let widths = bare.min(saved[gap].spacing)..=saved[gap].spacing.max(bare) + SLACK;
        saved[gap].comments > 0 && spacing(gap).is_some_and(|spacing| widths.contains(&spacing))
    };
    // A call that was added or removed below a comment hands that comment on.
    let mut choices: Vec<_> =
        own.into_iter().chain(behind.filter(|_| behind != own)).filter(fits).collect();
    if choices.len() > 1 {
        let spacings: Vec<_> = choices.iter().map(|&gap| Some(saved[gap].spacing)).collect();
        choices.retain(|&gap| spacings.contains(&spacing(gap)));
    }
    let is_as_spaced = |gap: usize| saved[gap].comments == 0 && saved[gap].spacing == room;
    match choices[..] {
        [only] => with(Some(only), true),
        [] if (bare..=bare + SLACK).contains(&room)
            || own.into_iter().chain(behind).any(is_as_spaced) =>
        {
            Fit { above: space(room), ..with(None, true) }
        }
        _ => with(own, false),
    }
}
