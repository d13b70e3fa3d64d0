//! Putting `#[ftest]` on any valid test, which must still compile and mean the same.

mod hygiene;
mod old_editions;
mod same_meaning;
mod untuned;
