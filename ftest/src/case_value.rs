//! Questions about the type of a value, which a macro cannot ask of tokens.
//!
//! rustc calls the first method that it finds along the chain of `Deref`s. The methods near the
//! start exist only for certain types, and those at the end do nothing.

use crate::progress;
use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Deref;

pub struct CaseValue<T, const LINK: u8 = 0>(PhantomData<T>);

impl<T> CaseValue<T> {
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

impl<T> Deref for CaseValue<T> {
    type Target = CaseValue<T, 1>;

    fn deref(&self) -> &Self::Target {
        &CaseValue(PhantomData)
    }
}

impl<T> Deref for CaseValue<T, 1> {
    type Target = Other;

    fn deref(&self) -> &Other {
        &Other
    }
}

/// This comes first, so that the open type of a call that never ends is not taken for `bool`.
impl CaseValue<()> {
    pub fn is_dropped(&self) {}
}

impl CaseValue<bool, 1> {
    #[deprecated(
        note = "this case drops a `bool`, so it passes even on `false`. Wrap it in `assert!`."
    )]
    pub fn is_dropped(&self) {}
}

impl<T, E: Debug> CaseValue<Result<T, E>> {
    /// Keeps an error's text for the panic that ends the test.
    pub fn note_error(&self, value: &Result<T, E>) {
        let text = value.as_ref().err().map(|error| format!("Error: {error:?}"));
        progress::update(|progress| progress.error = text);
    }
}

pub struct Other;

impl Other {
    pub fn is_dropped(&self) {}

    pub fn note_error<T>(&self, _: &T) {}
}
