use ftest::ftest;

#[ftest]
fn comparison() {
    let f = |n: u8, want: u8| n * 2 == want;
    f(1, 3);
}

#[ftest]
fn declared() {
    fn f(s: &str) -> bool {
        s.is_empty()
    }
    for s in "a b".split(' ') {
        f(s);
    }
}

#[ftest]
fn through_run() {
    ftest::run("sum", || 1 + 1 == 3);
}

fn main() {}
