use ftest::ftest;

#[ftest]
async fn no_runtime() {
    let f = async |n: u8| assert!(n > 0);
    f(1).await;
}

#[ftest]
fn parameter(least: u8) {
    let f = |n: u8| assert!(n > least);
    f(1);
}

#[ftest]
fn generic<T>() {}

#[ftest]
const fn constant() {}

#[ftest]
struct NotAFunction;

impl NotAFunction {
    #[ftest]
    fn method(&self) {}
}

fn main() {}
