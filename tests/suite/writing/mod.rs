//! Writing a function: which tests it gives, what they are called, and what each runs.

mod attributes;
mod blocks_and_loops;
mod cases;
mod limits;
mod long_functions;
mod names;
mod released_names;
mod rows;
mod scenarios;
mod shared_state;
mod without_helper;
