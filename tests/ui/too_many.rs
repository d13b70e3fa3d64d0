use ftest::ftest;

#[ftest]
fn matrix() {
    let f = |a: u8, b: u8, c: u8| assert!(a + b + c < 200);
    for a in 0..64 {
        for b in 0..64 {
            for c in 0..64 {
                f(a, b, c);
            }
        }
    }
}

fn main() {}
