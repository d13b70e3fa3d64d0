//! Reading what ftest says: errors, warnings, reports and explanations.

mod causes;
mod dropped_bool;
mod errors;
mod explain;
mod reports;
mod warnings;
