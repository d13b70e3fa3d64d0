//! Generated functions, with the plain `#[test]` as the oracle for what ftest makes of them.

pub mod attribute;
mod blame;
mod import;
mod inference;
mod ordinary_tests;
