use ftest::ftest;

fn check(n: u8) -> u8 {
    n
}

#[ftest]
fn empty() {}

#[ftest]
fn outer_helper() {
    check(1);
    check(2);
}

#[ftest]
fn outer_value() {
    assert_eq!(check(1), 1);
    assert_eq!(check(2), 2);
}

fn main() {}
