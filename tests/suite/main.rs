//! ftest from the outside: real code is compiled and run, and its names, results and output checked.

mod attributes;
mod cargo;
mod cases;
mod differential;
mod docs;
mod ecosystem;
mod editor;
mod hygiene;
mod install;
mod large;
mod mistakes;
mod names;
mod report;
mod scopes;
