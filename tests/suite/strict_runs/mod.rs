//! Looking for shared state with `FTEST_STRICT`.

mod edges;
mod results;
