use ftest::ftest;

#[ftest(chekc)]
fn misspelled_helper() {
    let check = |n: u8| assert!(n > 0);
    check(1);
}

#[ftest(f, assert_eq)]
fn macro_without_its_bang() {
    let f = |n: u8| assert!(n > 0);
    f(1);
    assert_eq!(1, 1);
}

#[ftest(name = "line_number")]
fn unknown_option() {}

#[ftest(names = "numbers")]
fn unknown_value() {}

#[ftest(module = "cases")]
fn quoted_module() {}

#[ftest(crate = a, crate = b)]
fn repeated() {}

#[ftest(f(1))]
fn not_a_helper() {}

fn main() {}
