//! What a test knows about its own case.

use crate::listing::Test;
use std::fmt;

/// The case that a test runs; see [`current_case`](crate::current_case).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Case(pub(crate) Test);

impl Case {
    /// The test's path below its function, such as `group::leaf`.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.0.name
    }

    /// A name for files: the function's name and the case's, joined by `.`, such as
    /// `parse.group.leaf`. It leaves out the function's module, and the row of a loop that is one test.
    ///
    /// If that has more than 255 bytes, which no file name may, it is cut to 200 and ends with a hash
    /// of the whole.
    #[must_use]
    pub fn id(&self) -> String {
        const LONGEST_FILE_NAME: usize = 255;
        const BYTES_KEPT: usize = 183;
        let id = format!("{}.{}", self.0.function, self.0.name.replace("::", "."));
        if id.len() <= LONGEST_FILE_NAME {
            return id;
        }
        let end = (0..=BYTES_KEPT).rfind(|&end| id.is_char_boundary(end)).unwrap_or(0);
        format!("{}-{:016x}", &id[..end], fnv_1a(&id))
    }

    /// The file that holds the call, spelled as `file!()` spells it.
    #[must_use]
    pub fn file(&self) -> &'static str {
        self.0.case.file
    }

    /// The line on which the call starts, counted from 1.
    #[must_use]
    pub fn line(&self) -> u32 {
        self.0.case.line
    }
}

/// Users store files under this hash, and the hasher of `std` may change between releases.
fn fnv_1a(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Case")
            .field("name", &self.name())
            .field("file", &self.file())
            .field("line", &self.line())
            .finish()
    }
}
