use super::*;
use crate::name::name;
use crate::source::Notes;
use crate::testing::with_tree;

fn tuned(function: &str) -> Tuning {
    with_tree("f", function, |tree| {
        let names = name(tree, &Notes::from_text(tree, ""));
        tune(tree, &names, Plan::Split)
    })
}

fn is_function(before: &str, definition: &str, after: &str) -> bool {
    !tuned(&format!("fn t(p: u8) {{ {before} let {definition}; f(1); {after} }}"))
        .helpers
        .is_empty()
}

#[test]
fn a_closure_becomes_a_fn_if_it_returns_nothing() {
    for yes in ["assert_eq!(a, b)", "{ g(a); }", "{ let b = a; assert!(b) }"] {
        assert!(is_function("", &format!("f = |a: A| {yes}"), ""), "{yes}");
    }
    for no in ["{ f(a); }", "g(a)", "{ g(a) }", "{ return 1; }", "-> R { g(a); }", "{ g(a)?; }"] {
        assert!(!is_function("", &format!("f = |a: A| {no}"), ""), "{no}");
    }
}

#[test]
fn and_if_it_is_typed_and_needs_nothing_of_its_function() {
    assert!(is_function("fn g() {} let x = 1;", "f = |a: A<B, C>, (b, c): D| { g(a.x); }", ""));
    for definition in [
        "f = |a| assert!(a)",
        "f = |a: Vec<_>| assert!(a)",
        "f = |a: [u8; _]| assert!(a)",
        "f = |a: ty!()| assert!(a)",
        "f = async |a: A| assert!(a)",
        "mut f = |a: A| assert!(a)",
        "f: F = |a: A| assert!(a)",
        "f = |a: A| assert!(p)",
        "f = |a: A| assert!(a, \"{:}>p$}\")",
        "f = |a: A| { assert_snapshot!(a); }",
    ] {
        assert!(!is_function("", definition, ""), "{definition}");
    }
    for (before, after) in [
        ("let g = || 1;", ""),
        ("declare!();", ""),
        ("", "let n: u8 = f(2);"),
        ("", "h(f);"),
        ("{ f(0); }", ""),
        ("", "fn k() { f() }"),
        ("", "m!();"),
        ("", "let f = 1;"),
    ] {
        assert!(!is_function(before, "f = |a: A| { g(); }", after), "{before}{after}");
    }
}

#[test]
fn a_long_function_has_batches_of_cases_that_only_borrow() {
    let batches = |cases: usize, call: &str| {
        tuned(&format!("fn t() {{ let a = g(); let b = g(); {} }}", call.repeat(cases)))
            .batches
            .len()
    };
    assert_eq!(
        (batches(64, "f(1);"), batches(96, "f(&a, &b);"), batches(2500, "f(&a);")),
        (0, 3, 25)
    );
    for call in
        ["f(&a); f(&b);", "f(a.x);", "f(&mut a);", "f(move || g(&a));", "f(m!());", "f(return);"]
    {
        assert_eq!(batches(96, call), 0, "{call}");
    }
}

#[test]
fn cases_that_use_no_variable_go_in_fns() {
    let has_fn = |before: &str| {
        tuned(&format!("fn t() {{ {before} {} }}", "f(1);".repeat(99)))
            .batches
            .values()
            .all(|batch| batch.form == Form::Function)
    };
    assert!(has_fn("") && has_fn("let f = |n: u8| assert!(n > 0);"));
    assert!(!has_fn("let f = |n| assert!(n > 0);") && !has_fn("declare!();"));
}

#[test]
fn only_a_function_that_one_module_points_at_is_compiled_with_its_tests() {
    assert!(tuned("fn t() { for n in 0..64 { f(n); } }").has_own_unit);
    for function in [
        "fn t() { for n in 0..64 { f(n); } f(64); }",
        "fn t() { for n in 0..2 { f(n); f(n + 2); } }",
        "fn t(n: u8) { f(n); }",
        "async fn t() { f(1); }",
    ] {
        assert!(!tuned(function).has_own_unit, "{function}");
    }
}

#[test]
fn one_call_starts_the_cases_if_nothing_else_can_fail() {
    let is_only_cases = |rest: &str| tuned(&format!("fn t{rest}")).is_only_cases;
    assert!(is_only_cases("() { use a::b; let most = 9; let f = |n| g(n, most); f(1); f(2); }"));
    assert!(is_only_cases(&format!("() {{ {} }}", "f(1);".repeat(SWITCHES))));
    assert!(!is_only_cases(&format!("() {{ {} }}", "f(1);".repeat(SWITCHES + 1))));
    for rest in [
        "() { let a = g(); f(1); }",
        "() { f(1); g(); }",
        "() { f(1); let a = 2; f(a); }",
        "() { let mut all = vec![]; f(&mut all); }",
        "() { #[ignore] f(1); }",
        "() { if a { f(1); } }",
        "() { for n in [1] { f(n); } }",
        "(guard: Guard) { f(1); }",
        "() -> R { f(1)?; Ok(()) }",
    ] {
        assert!(!is_only_cases(rest), "{rest}");
    }
}
