//! Asks rustc whether a case's value is a `bool`, and never settles its type by asking.
//!
//! `value_of(&value, mark(&value, 0).count_ones()).is_dropped()` is deprecated only for a `bool`.
//! To choose a method rustc would guess at a type that is still open, so `mark` first finds out
//! whether it is: only for a known type can rustc tell that the `0` is an `i32`, and so find its own
//! `count_ones` before that of [`OpenInteger`].

use std::marker::PhantomData;
use std::ops::Deref;

pub struct Value<T>(PhantomData<T>);
pub struct Other;

pub trait Mark<N> {}

impl<T> Mark<i32> for Value<T> {}
impl Mark<u8> for Value<Other> {}

pub fn mark<T, N>(_: &T, integer: N) -> N
where
    Value<T>: Mark<N>,
{
    integer
}

pub trait OpenInteger: Sized {
    fn count_ones(self) -> Other {
        Other
    }
}

impl OpenInteger for i32 {}

/// What may be asked about a `T`, given what `count_ones` returned.
pub trait Question<T> {
    type About;
    const ABOUT: Self::About;
}

impl<T> Question<T> for u32 {
    type About = Value<T>;
    const ABOUT: Value<T> = Value(PhantomData);
}

impl<T> Question<T> for Other {
    type About = Self;
    const ABOUT: Self = Self;
}

pub fn value_of<T, Q: Question<T>>(_: &T, _: Q) -> Q::About {
    Q::ABOUT
}

impl<T> Deref for Value<T> {
    type Target = Other;

    fn deref(&self) -> &Other {
        &Other
    }
}

impl Value<bool> {
    #[deprecated(
        note = "this case drops a `bool`, so it passes even on `false`. Wrap it in `assert!`."
    )]
    pub fn is_dropped(&self) {}
}

impl Other {
    pub fn is_dropped(&self) {}
}
