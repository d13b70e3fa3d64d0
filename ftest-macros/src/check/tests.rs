use super::*;
use crate::testing::with_tree;

fn message(options: &str, body: &str) -> String {
    with_tree(options, &format!("fn t() {{ {body} }}"), |found| {
        check(found.function, found.options, found.tree, Author::User)
            .err()
            .map(|mistake| mistake.message)
            .unwrap_or_default()
    })
}

#[test]
fn suggests_the_likeliest_helper() {
    for (body, helper) in [
        ("init(); check(1); println!(); println!(); check(2);", "check"),
        ("put(1); has(1); put(2); has(2);", "has"),
        ("assert_eq!(Some(parse(1)), x); assert!(parse(2).is_ok());", "parse"),
        ("init(1); assert_eq!(1, 1); assert_eq!(2, 2);", "assert_eq!"),
        ("for n in [1, 2] { util::check(n); }", "util::check"),
    ] {
        assert!(message("", body).contains(&format!("`#[ftest({helper})]`")), "{body}");
    }
}

#[test]
fn set_up_is_suspected_only_before_a_check() {
    let is_suspected = |rest| {
        message("", &format!("let put = |k| db.put(k); let has = |k| assert!(k); {rest}"))
            .contains("set-up")
    };
    for yes in [
        "put(1); has(1);",
        "put(1); assert!(x);",
        "for k in ks { put(k); } has(1);",
        "put(1); ftest::run(\"a\", g);",
        "let g = make(); put(1); g(1);",
    ] {
        assert!(is_suspected(yes), "{yes}");
    }
    for no in [
        "put(1); put(2);",
        "has(1); put(1);",
        "let g = |k| has(k); g(1); has(1);",
        "let g = |_| {}; g(1); has(1);",
        "put(1).assert(); has(1);",
    ] {
        assert!(!is_suspected(no), "{no}");
    }
}

#[test]
fn an_assertion_is_seen_through_fns_defined_later() {
    assert_eq!(
        message(
            "",
            "a(1); c(1); fn a(n: u8) { b(n) } fn b(n: u8) { c(n) } fn c(n: u8) { assert!(n > 0) }"
        ),
        ""
    );
}

#[test]
fn an_awaited_closure_has_a_lower_limit() {
    let is_too_large = |qualifier: &str, helper: &str, cases: &str| {
        with_tree("f", &format!("{qualifier} fn t() {{ {helper} {cases} }}"), |found| {
            size(found.function, found.tree).is_err()
        })
    };
    let (closure, most) = ("let f = async |n| g(n);", "f(1).await;".repeat(5000));
    let more = most.clone() + "f(1).await;";
    assert!(!is_too_large("async", closure, &most));
    assert!(is_too_large("async", closure, &more));
    assert!(is_too_large("async", "let f = |n| async move { g(n) };", &more));
    assert!(!is_too_large("async", "async fn f(n: u8) {} let g = async || {};", &more));
    assert!(!is_too_large("", "let f = |n| block_on(async { g(n) });", &"f(1);".repeat(5001)));
    assert!(!is_too_large("async", closure, &format!("for n in 0..4 {{ {most} }}")));
}
