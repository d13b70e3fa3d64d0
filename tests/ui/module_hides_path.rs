use ftest::ftest;

use std::fmt;

#[ftest]
fn fmt() {
    let f = |n: u8| assert_eq!(fmt::format(format_args!("{n}")), "1");
    f(1);
}

pub fn uses(_: fmt::Error) {}

fn main() {}
