//! Each doubt that ftest has is said, and what it says to write compiles without a word.

use ftest::ftest;
use ftest_tests::{Program, check};

const PRELUDE: &str =
    "#![allow(unused)] use ftest::ftest; use std::{cell::*, env, sync::*, sync::atomic::*};
    struct Lines(u8);
    impl Lines { fn has_more(&mut self) -> bool { self.0 += 1; self.0 < 2 } }
    struct Budget(Cell<u8>);
    impl Budget { fn spend(&self, n: u8) -> bool { self.0.replace(0) >= n } }
    fn budget() -> Budget { Budget(Cell::new(1)) }
    struct User<'a>(&'a Cell<u8>);
    impl User<'_> { fn act(&self) { record(self.0); } }
    fn user(count: &Cell<u8>) -> User<'_> { User(count) }
    fn record(count: &Cell<u8>) -> u8 { count.replace(count.get() + 1) }
    fn check_one(budget: &Budget) { assert!(budget.spend(1)) }
    fn checkout(_: &str) {}
    mod metrics { thread_local!(pub static HITS: std::cell::Cell<u8> = 0.into()); }
    static LOCK: Mutex<()> = Mutex::new(());";

fn program(attribute: &str, body: &str) -> Program {
    Program::new(&format!("{PRELUDE}\n{attribute} fn t() {{ {body} }}")).short_messages()
}

/// Takes each attribute that the compiler's words offer, and gives how many there were.
#[track_caller]
fn follow(said: &str, body: &str) -> usize {
    let offers: Vec<_> = said.split('`').filter(|part| part.starts_with("#[")).collect();
    for attribute in &offers {
        assert_eq!(program(attribute, body).lints(), "", "{attribute}");
    }
    offers.len()
}

#[ftest]
fn a_warning_ends_once_its_advice_is_taken() {
    let f = |body: &str, words: &str| {
        let said = program("#[ftest]", body).flags("-Dwarnings").one_warning();
        assert!(said.contains(words), "{said}");
        assert!(follow(&said, body) > 1, "{said}");
    };

    // mut closure
    f(
        "let mut lines = Lines(0); let mut f = |want: bool| assert_eq!(lines.has_more(), want); f(true); f(true);",
        "changes `lines`",
    );

    // cells
    f(
        "let c = Cell::new(0); let f = |n: u8| assert_eq!(record(&c), n); f(0); f(0);",
        "changes `c`",
    ); // lent
    f(
        "let c = Cell::new(0); let f = |c, n: u8| assert_eq!(record(c), n); f(&c, 0); f(&c, 0);",
        "changes `c`",
    ); // passed on
    f(
        "let c = Cell::new(0); let u = user(&c); let f = |n: u8| { u.act(); assert_eq!(c.get(), n) }; f(1); f(1);",
        "changes `c`",
    ); // held

    // a variable called vec
    f(
        "let vec = Cell::new(0); let f = |c: &Cell<u8>| assert_eq!(c.replace(1), 0); f(&vec); f(&vec);",
        "changes `vec`",
    ); // with a helper
    f("let vec = budget(); check_one(&vec); check_one(&vec);", "may change `vec`"); // without

    // a closure that only builds input
    f(
        "let cost = |n: u8| n; let b = budget(); assert!(b.spend(cost(1))); assert!(b.spend(cost(1)));",
        "may change `b`",
    ); // twice
    f(
        "fn cost(n: u8) -> u8 { n } let b = budget(); for n in [1, 1] { assert!(b.spend(cost(n))); }",
        "may change `b`",
    ); // in rows

    // outside state
    f(
        "assert_eq!(metrics::HITS.replace(1), 0); assert_eq!(metrics::HITS.get(), 0);",
        "changes a `static`",
    ); // static by path
    f("assert!(true); assert!(env::var(\"A\").is_err());", "reads the environment"); // environment
    f("assert!(true); let here = env::current_dir(); assert!(here.is_ok());", "working folder"); // folder
    f("let guard = LOCK.try_lock(); assert!(guard.is_ok()); assert_eq!(1, 1);", "guard or a lock"); // guard

    // longer word
    f("checkout(\"a\"); assert_eq!(1, 1); assert_ne!(1, 2);", "`checkout` shows no assertion");
}

#[ftest]
fn sound_code_draws_none() {
    let f = |body: &str| assert_eq!(program("#[ftest]", body).lints(), "");

    f(
        "let c = Cell::new(0); let f = |c: &Cell<u8>, n: u8| assert!(c.get() < n); f(&c, 1); f(&c, 2);",
    ); // cell that is read
    f("let mut v = vec![1]; v.push(2); let f = |n: usize| assert!(v.len() > n); f(0); f(1);"); // closure without mut
    f("let cost = |n: u8| n; for n in [1, 1] { let b = budget(); assert!(b.spend(cost(n))); }"); // value for each row
    f(
        "let cost = |n: u8| n; let s = \"a\"; assert!(s.len() > cost(0).into()); assert!(s.len() < cost(2).into());",
    ); // constant
    f("assert!(env::var(\"A\").is_err()); assert!(true);"); // environment first
    f("assert!(true); let guard = LOCK.try_lock(); assert!(guard.is_ok());"); // guard last
    f("let block = 1u8.pow(1); assert!(block > 0); assert!(true);"); // no lock
    f("assert!(true); checkout(\"a\"); checkout(\"b\");"); // longer word last
    f("metrics::HITS.set(1); assert!(metrics::HITS.get() > 0); assert!(u8::MAX.swap_bytes() > 0);"); // static set first
    f("let vec = budget(); assert!(vec.spend(0)); check_one(&vec); assert!(true);"); // vec in a case
}

#[ftest]
fn fresh_cannot_hold_for_the_rows_of_one_test() {
    let f = |attribute: &str, after: &str| {
        let body = format!(
            "let f = |n: usize| assert!(n > 0); let mut v = vec![0]; for n in (1..3).rev() {{ @ v.push(n); f(v.len()); }} {after}"
        );
        let said = program(attribute, &body.replace('@', "")).lints();
        assert!(said.contains("`fresh(v)` cannot hold") && !said.contains("#[ftest("), "{said}");
        assert_eq!(program(attribute, &body.replace('@', "let mut v = vec![0];")).lints(), "");
    };

    f("#[ftest(fresh(v))]", ""); // if it is written
    f("#[ftest]", "f(v.len());"); // so it is not offered
}

#[ftest]
fn tied_checks_are_offered_fresh_only_where_it_works() {
    let f = |attribute: &str, body: &str, offer: Option<&str>| {
        let said = Program::new(&format!("{PRELUDE}\n{attribute} fn t() {{ {body} }}")).one_error();
        let message = said.split("-->").next().unwrap();
        assert!(message.starts_with("error: keep `#[test]`"), "{said}");
        let alone = message.split_once("write only `").map(|(_, rest)| rest.trim_end());
        assert_eq!(alone.and_then(|rest| rest.strip_suffix('`')), offer, "{said}");
        if let Some(offer) = offer {
            assert!(program(offer, body).test("").success().results().len() > 1);
        }
    };
    let two = "let (a, b) = (String::new(), String::new()); assert_eq!(a, b); assert_eq!(b, a);";

    // offered
    f("#[ftest]", two, Some("#[ftest(fresh(a, b))]")); // read
    f("#[ftest(fresh(a))]", two, Some("#[ftest(fresh(a, b))]")); // with those that are there
    f(
        "#[ftest]",
        "let mut v = vec![1]; assert_eq!(v.len(), 1); v.push(2); assert_eq!(v.len(), 2);",
        Some("#[ftest(fresh(v))]"),
    ); // changed between

    // not offered
    f("#[ftest]", "let mut v = vec![1]; assert!(v.pop().is_some()); assert!(v.is_empty());", None); // changed by a check
    f(
        "#[ftest]",
        "let mut v = vec![1]; { v.push(2); assert_eq!(v.len(), 2); } assert_eq!(v.len(), 2);",
        None,
    ); // changed in a block
    f(
        "#[ftest]",
        "let s = String::new(); if s.len() > 1 { assert!(false); return; } assert!(s.is_empty());",
        None,
    ); // still tied
    f(
        "#[ftest]",
        "let [a, b, c, d] = [0; 4].map(u8::from); assert_eq!(a + b, c + d); assert_eq!(a + c, b + d);",
        None,
    ); // many
    f("#[ftest]", "let b = budget(); { assert!(b.spend(0)); assert!(b.spend(0)); }", None); // a block
}

#[ftest]
fn a_call_that_may_be_set_up_is_settled_either_way() {
    let f = |body: &str| {
        let said = Program::new(&format!("{PRELUDE}\n#[ftest] fn t() {{ {body} }}")).one_error();
        assert_eq!(follow(said.split("-->").next().unwrap(), body), 2, "{said}");
    };

    f(
        "let put = |k: &str| checkout(k); let has = |n: u8| assert!(n > 0); put(\"a\"); has(1); has(2);",
    ); // with a helper
    f("user(&Cell::new(1)); user(&Cell::new(2)); assert!(true); assert_eq!(1, 1);"); // without
}

#[test]
fn a_static_by_path_carries_state_between_rows() {
    let body = "let f = |n: u8| assert_eq!(n, 0); for n in [1, 2] { metrics::HITS.set(metrics::HITS.get() + 1); f(metrics::HITS.get() - 1); }";
    check(&format!("{PRELUDE} #[ftest] fn t() {{ {body} }}"), "t::n_1, t::n_2 FAILED");
}
