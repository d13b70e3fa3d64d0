use ftest::ftest;

#[ftest]
fn empty() {}

#[ftest]
fn one_call() {
    std::hint::black_box(1);
}

fn main() {}
