//! Generated functions, with the plain `#[test]` as the oracle for what ftest makes of them.

pub mod attribute;
mod auto_mode;
mod blame;
mod inference;
mod ordinary_tests;
mod runs_once;
mod state;
mod stateful_tests;
mod strict;

/// The value of an environment variable that makes a search longer, or starts it elsewhere.
fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}
