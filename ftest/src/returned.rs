//! Keeps the text of an error that a function returns, whatever its return type is.
//!
//! rustc calls the first `note_error` that it finds along the chain of `Deref`s.

use crate::progress;
use std::fmt::Debug;
use std::ops::Deref;

pub struct Returned<'v, T>(pub &'v T);
pub struct Other;

impl<T> Deref for Returned<'_, T> {
    type Target = Other;

    fn deref(&self) -> &Other {
        &Other
    }
}

impl<T, E: Debug> Returned<'_, Result<T, E>> {
    pub fn note_error(&self) {
        note(self.0.as_ref().err().map(|error| format!("Error: {error:?}")));
    }
}

impl Other {
    pub fn note_error(&self) {}
}

fn note(error: Option<String>) {
    progress::update(|progress| progress.error = error);
}
