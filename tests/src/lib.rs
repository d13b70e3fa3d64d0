//! Drives the real tools for the project's tests and its benchmark.

mod libraries;
mod lsp;
mod package;
mod process;
mod program;
mod session;

pub use libraries::{FTEST, link_flags};
pub use package::{LINE, Package, ecosystem};
pub use process::{Output, cargo, repository, run, scratch};
pub use program::{Program, TOOLCHAIN, check};
pub use session::{Protocol, Session};
