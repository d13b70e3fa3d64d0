//! A test for each file in a folder: `cargo test --example files --features files`.

use ftest::ftest;

#[ftest]
fn shout() {
    for input in ftest::files("examples/data/*.in") {
        let text = std::fs::read_to_string(&input).unwrap();
        let want = std::fs::read_to_string(input.with_extension("out")).unwrap();
        assert_eq!(text.to_uppercase(), want);
    }
}

fn main() {
    println!("This example is a test. Run `cargo test --example files --features files`.");
}
