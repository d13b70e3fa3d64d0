//! What a case is, and what its test runs.

use ftest_tests::{Program, check};

#[test]
fn every_kind_of_local_helper() {
    check(
        r#"
        fn at_least(least: u8) -> impl Fn(u8) { move |n| assert!(n >= least) }

        #[ftest::ftest(fresh(total))]
        fn t() {
            let name = String::from("abc");
            let owned = move |n: usize| assert!(name.len() > n);
            let mut total = 0;
            let mut counted = |n: u8| { total += n; assert_eq!(total, n) };
            let boxed: Box<dyn Fn(u8)> = Box::new(|n| assert!(n > 0));
            let (made, once) = (at_least(2), at_least(9));
            macro_rules! fits {
                ($ty:ty, $n:expr) => { let n = $n; assert!(<$ty>::try_from(n).is_ok()); };
            }
            macro_rules! declare { ($name:ident) => { let $name = 7; }; }

            owned(2);
            counted(1);
            counted(2);
            boxed(0);
            made(2);
            let made = |s: &str| assert!(s.is_empty());
            made("");
            declare!(seven);
            once(seven);
            fits!(u8, 255);
            fits! { i8, 255 }
            sized::<u8>();
            sized::<()>();

            fn sized<T>() { assert!(size_of::<T>() > 0) }
        }"#,
        "t::owned_2, t::counted_1, t::counted_2, t::boxed_0 FAILED, t::made_2, t::made_empty,
         t::once_seven FAILED, t::fits_u8_255, t::fits_i8_255 FAILED, t::sized_u8, t::sized FAILED",
    );
}

#[test]
fn named_helpers_are_the_only_ones() {
    check(
        r#"
        mod util { pub fn trip(n: u8) { assert_eq!(n.to_string().parse(), Ok(n)) } }
        fn double(n: u8) -> u8 { n * 2 }
        fn smoke() {}

        #[ftest::ftest(util::trip, double, smoke, assert_ne!, has)]
        fn t() {
            let keys = std::cell::RefCell::new(Vec::new());
            let put = |key| keys.borrow_mut().push(key);
            let has = |key| assert!(keys.borrow().contains(&key));

            put(1);
            has(1);
            has(2);
            put(2);
            util::trip(3);
            smoke();
            assert_eq!(double(2), 5);
            assert_ne!(1, 2);
        }"#,
        "t::has_1, t::has_2 FAILED, t::util_trip_3, t::smoke, t::assert_eq_double_2_5 FAILED,
         t::assert_ne_1_2",
    );
}

#[test]
fn assertions_are_cases_unless_they_may_check_one() {
    check(
        r#"
        #[ftest::ftest]
        fn values() {
            fn half(n: u8) -> u8 { n / 2 }
            assert_eq!(half(4), 2);
            assert!(half(3) == 2, "rounds down");
        }

        #[ftest::ftest(fresh(last))]
        fn closing() {
            let last = std::cell::Cell::new(0);
            let f = |n: u8| { assert!(n > 0); last.set(n) };
            let last_is = |n| last.get() == n;
            f(1);
            f(2);
            assert!(last_is(2));
        }"#,
        "values::assert_eq_half_4_2, values::assert_half_3_2_rounds_down FAILED,
         closing::f_1 FAILED, closing::f_2",
    );
}

#[test]
fn run_names_a_case_and_works_anywhere() {
    check(
        r#"
        #[ftest::ftest]
        fn t() -> Result<(), std::num::ParseIntError> {
            let is = |a: u8, b: u8| move || assert_eq!(a, b);
            ftest::run("Same", is(1, 1));
            ftest::run("not the same", is(1, 2));
            ftest::run("fallible", || "x".parse::<u8>().map(drop))?;
            for name in ["a", "b"] { ftest::run(format!("row {name}"), is(1, 1)); }
            is(3, 3)();
            Ok(())
        }

        #[test]
        fn plain() { assert_eq!(ftest::run("anything", || 7), 7); }"#,
        "t::same, t::not_the_same FAILED, t::fallible FAILED, t::name_a, t::name_b, t::is_3_3, plain",
    );
}

#[test]
fn types_are_inferred_across_cases() {
    check(
        "#[ftest::ftest]
        fn t() {
            let f = |n, _: Option<_>| assert_eq!(size_of_val(&n), 2);
            f(1, None);
            f(2u16, Some(()));
        }",
        "t::f_1_none, t::f_2u16_some",
    );
}

#[test]
fn a_case_runs_shared_code_up_to_the_last_tear_down() {
    let program = Program::new(
        r#"
        fn say(text: &str) -> u8 { print!("{text} "); 1 }

        #[ftest::ftest]
        fn t() {
            let f = |name: &str, n: u8| assert_eq!(say(name), n);
            let mut n = say("set-up");
            f("a", n);
            say("between");
            f("b", n);
            n = say("input");
            let m = say("more");
            f("c", n * m);
            fn _item() {}
        }"#,
    );
    let output = program.test("--show-output").gives("t::f_a_n, t::f_b_n, t::f_c_n_m");
    let said = ["t::f_a_n", "t::f_b_n", "t::f_c_n_m"].map(|test| output.printed_by(test).trim());
    assert_eq!(said, ["set-up a between", "set-up between b", "set-up between input more c"]);
}

#[test]
fn a_closing_let_is_tear_down() {
    check(
        r#"#[ftest::ftest]
        fn t() {
            let f = |n: u8| assert!(n > 0);
            f(1);
            let _checked: u8 = "x".parse().unwrap();
        }"#,
        "t::f_1 FAILED",
    );
}

#[test]
fn a_static_is_one_value_and_a_local_is_not() {
    let program = Program::new(
        r#"
        use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
        #[ftest::ftest(fresh(calls))]
        fn t() {
            static CALLS: AtomicU8 = AtomicU8::new(0);
            let calls = AtomicU8::new(0);
            let f = |n: u8| assert_eq!((CALLS.fetch_add(1, SeqCst), calls.fetch_add(1, SeqCst)), (n, 0));
            f(0);
            f(1);
        }"#,
    );
    program.test("--test-threads=1").gives("t::f_0, t::f_1");
}

#[test]
fn values_may_be_moved_and_borrowed_as_in_a_plain_test() {
    check(
        r#"#[ftest::ftest]
        fn t() {
            let f = |v: Vec<u8>| assert!(!v.is_empty());
            let mut v = vec![1];
            f(v);
            v = vec![2];
            f(v);
            let late;
            if cfg!(unix) { late = vec![3]; f(late.clone()); } else { late = vec![4]; }
            f(late);
        }"#,
        "t::f_v, t::f_v_2, t::f_late",
    );
}

#[test]
fn a_dropped_value_inside_an_argument_is_the_users_business() {
    check(
        r#"#![allow(unused_must_use)]
        #[ftest::ftest]
        fn t() {
            let f = |work: &dyn Fn()| { work(); assert!(true) };
            macro_rules! m { ($work:expr) => { let work = $work; f(&work); }; }
            f(&|| { "a".parse::<u8>(); }); // call
            m!(|| { "b".parse::<u8>(); }); // by macro
            for s in "c".split(' ') { s.parse::<u8>(); f(&|| {}); } // whole
        }"#,
        "t::call, t::by_macro, t::whole",
    );
}

#[test]
fn a_function_that_a_case_calls_runs_whole() {
    check(
        r#"
        #[ftest::ftest]
        fn inner() {
            let f = |n: u8| assert!(n > 0);
            f(1);
            f(0);
        }

        #[ftest::ftest]
        fn outer() {
            let f = |n: u8| { assert!(n > 0); inner() };
            f(1);
        }"#,
        "inner::f_1, inner::f_0 FAILED, outer::f_1 FAILED",
    )
    .prints("outer::f_1", "case failed at case.rs:12:13");
}
