//! Splitting existing tests with auto mode.

mod splitting;
mod whole_crate;
