//! Testing a folder of files.

mod each_file;
mod golden;
mod patterns;
