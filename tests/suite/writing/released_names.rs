//! Users filter by these names, and store snapshots under them. None may ever change.

use crate::table::{check_pins, with_results};
use ftest_tests::{Program, repository};

const HELPERS: &str =
    "fn f<T>(_: T) { assert!(true); } macro_rules! f { ($($code:tt)*) => { assert!(true) } }";

/// These are defined to drop their arguments, so those need not make sense.
const ASSERTIONS: &str =
    "assert assert_eq assert_ne debug_assert assert_err assert_matches assert_that check";

const ITEMS: &str = r#"
    use ftest as kit;
    const A: u8 = 0;
    const X: Option<&str> = None;
    fn g() {}
    fn h(n: u8) -> Option<u8> { None }
    fn make() -> fn(u8) { drop }
    fn all() -> Vec<u8> { vec![] }
    fn parse(_: &str) -> Option<u8> { None }
    fn check<T>(_: &str, _: T) {}
    fn check_a(_: u8) {}
    fn check_b(_: u8) {}
    mod util { pub fn check(_: &str, _: u8) {} }
    mod types { pub fn check<T>() {} }
    struct Case { input: u8, name: String }
    struct Labelled { label: String }
    struct Pair(&'static str, u8);
    struct Row { input: &'static str, want: Option<bool> }
    struct Run { what: &'static str, name: &'static str }"#;

#[test]
fn rustc_lists_the_released_names() {
    let path = repository().join("ftest-macros/src/name/names.txt");
    let path = path.to_str().unwrap();
    // The first example's lines are in its names, so all else stands on its first line, or below.
    let (mut source, mut count) = (String::from("#![allow(warnings)]"), 0);
    for name in ASSERTIONS.split(' ') {
        source += &format!("macro_rules! {name} {{ ($($code:tt)*) => {{ () }} }}");
    }
    with_results(path, |options, body| {
        count += 1;
        source += &format!("#[ftest::ftest({options})] fn t{count}() {{ {HELPERS}\n{body}\n}}\n");
        Vec::new()
    });
    let program = Program::new(&(source + ITEMS));
    program.compile().success();
    let mut listed = program.test("--list").listed();

    let (table, mut count) = (std::fs::read_to_string(path).unwrap(), 0);
    let mut pinned = table.lines().filter_map(|line| line.strip_prefix("=> "));
    check_pins(path, |_, _| {
        count += 1;
        let prefix = format!("t{count}::");
        let mut names: Vec<_> = listed.extract_if(.., |name| name.starts_with(&prefix)).collect();
        // The harness sorts its list, and the table has the order of the cases.
        let order: Vec<_> = pinned.next().unwrap().split(' ').collect();
        names.sort_by_key(|name| order.iter().position(|pin| *pin == &name[prefix.len()..]));
        vec![names.join(" ").replace(&prefix, "")]
    });
}
