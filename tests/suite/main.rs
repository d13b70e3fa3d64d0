//! ftest from the outside: real code is compiled and run, and its names, results and output checked.

mod advice;
mod attributes;
mod auto;
mod cargo;
mod cases;
mod causes;
mod clippy;
mod companions;
mod corpora;
mod crate_wide;
mod differential;
mod docs;
mod dropped_bool;
mod ecosystem;
mod editor;
mod explain;
mod faithful;
mod files;
mod golden;
mod hygiene;
mod install;
mod large;
mod limits;
mod mistakes;
mod names;
mod old_editions;
mod pane;
mod pieces;
mod released_names;
mod report;
mod rows;
mod runs_once;
mod scenarios;
mod scopes;
mod state;
mod strict;
mod strict_edges;
mod toolchains;
mod untuned;

#[path = "../../ftest-macros/src/testing/random.rs"]
mod random;
#[expect(dead_code, reason = "the suite rewrites no table")]
#[path = "../../ftest-macros/src/testing/table.rs"]
mod table;
