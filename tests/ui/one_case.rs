use ftest::ftest;

#[ftest]
fn story() {
    let mut letters = "ab".chars();
    assert_eq!(letters.next(), Some('a'));
    assert_eq!(letters.next(), Some('b'));
}

#[ftest]
fn writes() {
    assert!(!std::path::Path::new("a").exists());
    std::fs::write("a", "").unwrap();
    assert!(std::path::Path::new("a").exists());
}

#[ftest]
#[should_panic]
fn panics() {
    assert_eq!(1, 1);
    assert_eq!(1, 2);
}

#[ftest(fresh(leters))]
fn misspelled() {
    let letters = String::from("ab");
    assert!(letters.contains('a'));
    assert!(letters.contains('b'));
}

fn main() {}
