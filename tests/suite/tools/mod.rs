//! Using ftest with cargo, clippy, an editor and other crates.

mod cargo;
mod clippy;
mod install;
mod other_attributes;
mod other_crates;
mod rust_analyzer;
mod test_pane;
mod toolchains;
