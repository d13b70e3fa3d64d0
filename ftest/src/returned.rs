//! The error that a function returns, whatever its return type is.
//!
//! rustc calls the first `error` that it finds along the chain of `Deref`s.

use crate::progress;
use std::fmt::Debug;
use std::ops::Deref;
use std::process::ExitCode;

pub struct Returned<'v, T>(pub &'v T);
pub struct Other;

impl<T> Deref for Returned<'_, T> {
    type Target = Other;

    fn deref(&self) -> &Other {
        &Other
    }
}

impl<T, E: Debug> Returned<'_, Result<T, E>> {
    pub fn error(&self) -> Option<String> {
        self.0.as_ref().err().map(|error| format!("Error: {error:?}"))
    }
}

impl Returned<'_, ExitCode> {
    pub fn error(&self) -> Option<String> {
        (*self.0 != ExitCode::SUCCESS).then(|| format!("{:?}", self.0))
    }
}

impl Other {
    pub fn error(&self) -> Option<String> {
        None
    }
}

pub fn note_error(error: Option<String>) {
    progress::update(|progress| progress.error = error);
}
