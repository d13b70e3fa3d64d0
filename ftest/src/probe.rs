//! A row's `Debug` text, if its type has one.
//!
//! A loop calls [`Render`] before rustc knows whether its rows have `Debug`. Code after the
//! function's body decides that, when the type has been inferred: `(&probe).choose()` finds
//! [`HasDebug`] where that applies, and otherwise [`LacksDebug`], one reference further on.

use crate::progress::catch;
use std::fmt::{self, Debug, Write};
use std::marker::PhantomData;

const MOST_BYTES: usize = 400;

/// Ties the type of a loop's rows to [`With`] or [`Without`], which says whether it has `Debug`.
pub struct Probe<T, A>(PhantomData<fn() -> (T, A)>);
pub struct With;
pub struct Without;

pub fn probe<I: Iterator, A>(_rows: &I) -> Probe<I::Item, A> {
    Probe(PhantomData)
}

pub trait HasDebug {
    fn choose(&self) {}
}

pub trait LacksDebug {
    fn choose(&self) {}
}

impl<T: Debug> HasDebug for Probe<T, With> {}
impl<T> LacksDebug for &Probe<T, Without> {}

pub trait Render<T> {
    fn render(row: &T) -> Option<String>;
}

impl<T: Debug> Render<T> for With {
    fn render(row: &T) -> Option<String> {
        text(row)
    }
}

impl<T> Render<T> for Without {
    fn render(_: &T) -> Option<String> {
        None
    }
}

/// A `Debug` that panics must not fail a test that never asked for it.
fn text(row: &dyn Debug) -> Option<String> {
    let mut text = Cut(String::new());
    let ending = catch(|| write!(text, "{row:?}")).ok()?;
    Some(if ending.is_err() { text.0 + " ..." } else { text.0 })
}

/// Stops a `Debug` that is long or never ends.
struct Cut(String);

impl Write for Cut {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let room = MOST_BYTES.saturating_sub(self.0.len());
        if piece.len() <= room {
            self.0.push_str(piece);
            return Ok(());
        }
        self.0.extend(
            piece.char_indices().take_while(|(at, _)| *at < room).map(|(_, character)| character),
        );
        Err(fmt::Error)
    }
}
