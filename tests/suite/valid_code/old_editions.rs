//! Code that rustc accepts and syn does not read.

use ftest::ftest;
use ftest_tests::Program;

#[ftest]
fn a_closure_type_without_dyn() {
    let f = |helper: &str, edition: u32| {
        let source = format!(
            "#![allow(bare_trait_objects)]
            #[ftest::ftest]
            fn t() {{
                {helper}
                f(&|n| n + 1, 2);
                f(&|n| n + 2, 9);
            }}"
        );
        Program::new(&source).edition(edition).test("").gives("t::f_n_n_1_2, t::f_n_n_2_9 FAILED");
    };

    for year in [2015, 2018] {
        f("let f = |op: &Fn(u8) -> u8, want: u8| assert_eq!(op(1), want);", year); // in a closure
        f("fn f(op: &(Fn(u8) -> u8 + Sync), want: u8) { assert_eq!(op(1), want) }", year); // in a fn
        f("let f = |op: &::std::ops::Fn(u8) -> u8, want| assert_eq!(op(1), want);", year); // by its path
        f(
            "fn f<F: Fn(u8) -> u8>(op: &F, want: u8) {
                let op: Box<Fn(u8) -> u8> = Box::new(op);
                assert_eq!(op(1), want)
            }",
            year,
        ); // beside a bound
    }
}

#[test]
fn later_keywords_are_names_in_2015() {
    let source = "#![allow(deprecated)]
        #[ftest::ftest]
        fn t() -> Result<(), ()> {
            let (async, dyn) = (1, 2);
            let f = |await: u8, try: u8| { assert_eq!(await, try); Ok::<u8, ()>(try) };
            let one = try!(f(1, 1));
            f(async, one)?;
            for async in 1..3 { f(async, dyn)?; }
            Ok(())
        }";
    let output = Program::new(source).edition(2015).test("");
    output.gives("t::f_async_one, t::async_1 FAILED, t::async_2");
}
