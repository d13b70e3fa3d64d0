use ftest::ftest;

#[ftest]
fn before_a_case() {
    let keys = std::cell::RefCell::new(Vec::new());
    let insert = |key| keys.borrow_mut().push(key);
    let lacks = |key| assert!(!keys.borrow().contains(&key));

    insert("a");
    lacks("a");
}

#[ftest]
fn before_an_assertion() {
    let mut keys = Vec::new();
    let mut insert = |key| keys.push(key);

    insert("a");
    insert("b");
    assert!(keys.len() < 2);
}

fn main() {}
