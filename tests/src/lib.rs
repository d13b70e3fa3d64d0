//! Drives the real tools for the project's tests and its benchmark.

mod package;
mod process;
mod program;

pub use package::{Package, ecosystem};
pub use process::{Output, cargo, repository, run, scratch};
pub use program::{Program, check};
