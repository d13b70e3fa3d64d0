//! Just enough of Rust's grammar to find where things end. Arguments and bodies stay opaque,
//! which is quick, and which accepts half-typed code and syntax that is newer than this crate.

pub mod attribute;
pub mod call;
pub mod definition;
pub mod expression;
pub mod fragment;
pub mod function;
pub mod keyword;
pub mod literal;
pub mod mend;
pub mod statement;
