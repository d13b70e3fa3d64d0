use ftest::ftest;

#[ftest]
fn inside_a_whole_loop() {
    let f = |n: u8| assert!(n > 0);
    for n in "a".bytes() {
        #[should_panic]
        f(n);
    }
}

fn main() {}
