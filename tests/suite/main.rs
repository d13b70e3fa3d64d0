//! ftest from the outside: real code is compiled and run, and its names, results and output checked.

mod auto_mode;
mod differential;
mod docs;
mod files;
mod messages;
mod strict_runs;
mod tools;
mod valid_code;
mod writing;

#[path = "../../ftest-macros/src/testing/random.rs"]
mod random;
#[expect(dead_code, reason = "the suite rewrites no table")]
#[path = "../../ftest-macros/src/testing/table.rs"]
mod table;
