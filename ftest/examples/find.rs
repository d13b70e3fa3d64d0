//! One helper, and a commented call for each case: `cargo test --example find`.

use ftest::ftest;

#[ftest]
fn find() {
    let f = |s: &str, needle: &str, want: Option<usize>| assert_eq!(s.find(needle), want);

    // first char match
    f("foobar", "foo", Some(0));

    // middle match
    f("foobar", "bar", Some(3));

    f("foobar", "baz", None);
}

fn main() {
    println!("This example is a test. Run `cargo test --example find`.");
}
