//! The value that a function returns when it stops early or its last case is left out.

use std::process::ExitCode;

#[diagnostic::on_unimplemented(
    message = "an `#[ftest]` function that ends with a case cannot return `{Self}`",
    note = "return `()`, `Result<(), E>` or `ExitCode`, or end the function with its own value"
)]
pub trait Outcome {
    fn pass() -> Self;
    fn is_pass(&self) -> bool;
}

impl Outcome for () {
    fn pass() -> Self {}

    fn is_pass(&self) -> bool {
        true
    }
}

impl Outcome for ExitCode {
    fn pass() -> Self {
        Self::SUCCESS
    }

    fn is_pass(&self) -> bool {
        *self == Self::SUCCESS
    }
}

impl<T: Outcome, E> Outcome for Result<T, E> {
    fn pass() -> Self {
        Ok(T::pass())
    }

    fn is_pass(&self) -> bool {
        self.as_ref().is_ok_and(T::is_pass)
    }
}

/// A value of any type, for a branch that is never taken.
pub fn unreached<T>() -> T {
    unreachable!()
}
