//! What code does with a place, before the kind of its variable is taken into account.

use super::Access;
use crate::guess;

/// What the code round a place such as `x.a[0]` does with it.
#[derive(Clone, Copy)]
pub enum Operation<'m> {
    /// It moves or copies the value, which passes on a `&mut`.
    Move,
    /// A method with this name and so many arguments.
    Method(&'m str, usize),
    /// The access is this one, whatever kind of value the place holds.
    Plain(Access),
}

pub const READ: Operation = Operation::Plain(Access::Read);
pub const CHANGE: Operation = Operation::Plain(Access::Change);

impl Operation<'_> {
    pub fn writes_static(self) -> bool {
        match self {
            Self::Method(method, arguments) => guess::writes_static(method, arguments),
            Self::Plain(access) => access.changes(),
            Self::Move => false,
        }
    }
}
