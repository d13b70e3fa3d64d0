use super::*;
use crate::expand::ftest;
use crate::testing::{check_table, with_tree};
use crate::tokens::{trees, walk};
use proc_macro2::TokenTree;

/// The errors and warnings in a function's expansion.
fn said(options: &str, function: &str) -> Vec<String> {
    let output = trees(ftest(options.parse().unwrap(), function.parse().unwrap()));
    let text = |group: &proc_macro2::Group| {
        let literal = group.stream().into_iter().last().unwrap();
        syn::parse2::<syn::LitStr>(literal.into()).unwrap().value()
    };
    let (mut said, mut note) = (Vec::new(), String::new());
    walk(&output, &mut |_, rest| {
        let at = || rest[0].span().source_text().unwrap_or_default();
        match rest {
            [name, _, TokenTree::Group(message), ..] if name.to_string() == "compile_error" => {
                said.push(format!("error at `{}`: {}", at(), text(message)));
            }
            [name, TokenTree::Group(message)] if name.to_string() == "deprecated" => {
                note = text(message);
            }
            [name] if name.to_string() == "FTEST" => {
                said.push(format!("warning at `{}`: {note}", at()));
            }
            _ => {}
        }
    });
    said
}

#[test]
fn every_message_is_pinned() {
    check_table("src/check/messages.txt", |options, function| {
        said(options, function).join("\n").split('\n').map(String::from).collect()
    });
}

fn message(options: &str, body: &str) -> String {
    said(options, &format!("fn t() {{ {body} }}")).concat()
}

/// The variables that draw a warning.
fn warned(options: &str, body: &str) -> String {
    let function = format!("fn t() {{ let f = |n| assert!(n); let mut v = g(); {body} }}");
    let variable = |warning: &String| warning.split('`').nth(3).unwrap().to_owned();
    said(options, &function).iter().map(variable).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_change_that_another_test_would_use_is_warned_of() {
    for body in [
        "f(v.pop()); f(v.pop());",
        "f(&mut v); f(&v);",
        "f(&mut v); f(1); assert!(v.is_empty());",
        "for n in [1, 2] { f(v.pop()); }",
        "{ f(&mut v); } { let n = v.len(); f(n); }",
        "let mut h = |n| assert!(v.insert(n)); h(1); h(2);",
        "f(&mut v); if c { v = g(); } f(&v);",
    ] {
        assert_eq!(
            (warned("", body), warned("fresh(v)", body)),
            ("v".into(), String::new()),
            "{body}"
        );
    }
    assert_eq!(warned("", "let r = &mut v; f(r); f(r);"), "r");
}

#[test]
fn a_change_is_proved_by_how_a_variable_is_used() {
    let warned = |options: &str, body: &str| warned(options, &format!("let r = g(); {body}"));
    for body in [
        "let mut h = |n| assert!(r.push(n)); h(1); h(2);",
        "let mut h = |n| assert!(put(r, n)); h(1); f(r.len());",
        "let h = |b: &mut [u8]| assert!(b); h(r); h(r);",
        "fn h(n: u8, b: &mut [u8]) { assert!(b) } h(1, r); f(&r);",
        "let h = |n| { *r.borrow_mut() += n; assert!(n) }; h(1); h(2);",
        "let h = |b| { b[0] = 1; assert!(b) }; h(r); h(r);",
        "f(&mut *r); f(r);",
        "let h = |b: &mut u8| assert!(b); for r in [&mut 1, &mut 2] { h(r); h(r); }",
        "let r = OnceLock::new(); f(r.get_or_init(g)); f(r.get());",
        "let r = vec![Cell::new(1)]; f(r[0].replace(2)); f(r[0].get());",
        "let r = Rc::new(Cell::new(1)); let h = |n| assert!(r.clone().replace(n)); h(1); h(2);",
        "let r = Rc::new(Cell::new(1)); let h = { let r = r.clone(); move |n| assert!(r.replace(n)) }; h(1); h(2);",
    ] {
        assert_eq!([warned("", body), warned("fresh(r)", body)], ["r", ""], "{body}");
    }
    let row = "for (r, n) in [(Cell::new(1), 1)] { f(r.replace(n.abs())); f(r.get() + n.abs()); }";
    assert_eq!([warned("", row), warned("f, fresh(r)", row)], ["r", ""]);
    let lent = "let r = v.entry(1); let mut h = |n| assert!(r.push(n)); h(1); f(&v);";
    assert_eq!(warned("", lent), "v");
    for body in [
        "let h = |n| assert!(r.get(n)); h(1); h(2);",
        "let h = |b: &mut Vec<u8>| assert!(b); h(&mut r.to_vec()); h(&mut r.connect());",
        "let h = |mut b: Vec<u8>| { b[0] = 1; assert!(b) }; h(r.clone()); h(r);",
        "let h = |b: &mut u8| assert!(b); for r in [&mut 1, &mut 2] { h(r); }",
    ] {
        assert_eq!(warned("", body), "", "{body}");
    }
}

#[test]
fn any_other_change_is_not() {
    for body in [
        "f(&v); f(v.pop());",
        "f(&mut v); assert!(v.is_empty());",
        "f(&mut v); v = g(); f(&mut v);",
        "for n in [1, 2] { let mut w = g(); f(&mut w); assert!(w.is_empty()); }",
        "for n in [1, 2] { v.push(n); let mut w = g(); f(&mut w); assert!(w.is_empty()); }",
        "for mut n in [1, 2] { f(&mut n); }",
        "if c { v = g(); f(1); } f(&v);",
        "v.push(1); f(&v); v.push(2); f(&v);",
    ] {
        assert_eq!(warned("", body), "", "{body}");
    }
}

#[test]
fn one_case_that_is_one_check_or_a_row_is_no_mistake() {
    for body in [
        "assert!(a);",
        "let rows = g(); for n in rows { assert!(a); assert!(b); }",
        "for n in [1] { assert!(a); assert!(b); }",
    ] {
        assert_eq!(message("", body), "", "{body}");
    }
}

#[test]
fn calls_that_cannot_be_cases_are_not_asked_about() {
    for body in [
        "init(1); t(1); t(2);",
        "let mut v = g(); put(&mut v); put(&mut v); assert!(v.a()); assert!(b);",
        "sleep(1); sleep(2); check(1); check(2);",
    ] {
        assert_eq!(message("", body), "", "{body}");
    }
}

#[test]
fn a_helper_that_unwraps_is_a_check_unless_it_touches_state() {
    let is_suspected = |before: &str, body: &str, argument: &str| {
        message("", &format!("{before} let ok = |k| {{ {body}.unwrap(); }}; let has = |k| assert!(k); ok({argument}); has(1);")).contains("set-up")
    };
    assert!(!is_suspected("let n = 1;", "parse(k, n)", "n"));
    assert!(
        is_suspected("let db = g();", "db.put(k)", "1")
            && is_suspected("let db = g();", "put(k)", "&db")
    );
    assert!(is_suspected("", "fs::write(k, k)", "1") && is_suspected("", "LOG.lock()", "1"));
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
        with_tree("f", &format!("{qualifier} fn t() {{ {helper} {cases} }}"), |tree| {
            size::is_within_limits(tree).is_err()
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

#[test]
fn too_many_calls_are_told_to_move() {
    let body =
        format!("let f = |n| assert!(n); for n in 0..2 {{ f(n); }} {}", "f(1);".repeat(20_001));
    assert!(message("", &body).ends_with("move some of its cases or rows to another function"));
}

/// How many scenarios a body is warned of. It has the fresh variables `v`, which is `mut`, and `db`.
fn scenarios(options: &str, body: &str) -> usize {
    let function = format!("fn t() {{ let mut v = g(); let db = g();\n\n{body} }}");
    with_tree(&format!("fresh(v, db), {options}"), &function, |tree| {
        super::scenarios(tree, &Notes::from_text(tree, &function)).count()
    })
}

#[test]
fn each_scenario_is_warned_of_once() {
    for body in [
        "{ assert!(v.put(1)); assert!(v.put(2)); assert!(v.is_empty()); }",
        "{ assert!(db.put(1)); assert!(a); assert!(db.is_empty()); }",
        "{ assert!(put(&mut v)); { assert!(v.is_empty()); } }",
        "{ let r = &mut v; assert!(r.put(1)); assert!(r.is_empty()); }",
        "// steps\nassert!(v.put(1));\nassert!(v.is_empty());",
        "// steps\nassert!(db.try_put(1));\nassert!(db.remove_all());\nassert!(db.has(1));",
        "/// steps\nassert!(v.put(1));\nassert!(v.is_empty());",
        "let top = v.pop(); assert!(top); assert!(v.is_empty());",
        "// pops\nlet top = v.pop(); assert!(top); assert!(v.is_empty());",
        "let r = db.put(1);\n\n// result\nassert!(r);\n\n// state\nassert!(db.has(1));",
        "let f = |n| assert!(n); { f(v.put(1)); let n = v.len(); f(n); }",
        "let f = |n| assert!(db.put(n)); for n in [1, 2] { f(n); f(n); }",
        "let f = |d: &Db| assert!(d.put()); let g = |d| f(d); { g(&db); g(&db); }",
        "macro_rules! m { ($n:expr) => { assert!(db.put($n)) } } { m!(1); m!(2); }",
        "let f = |n| assert!(n); { f(v.put(1)); ftest::run(\"a\", || f(v.len())); }",
    ] {
        assert_eq!((scenarios("", body), scenarios("f, g, m!, assert!", body)), (1, 0), "{body}");
        assert_eq!(scenarios("", &[body, body].join("\n\n")), 2, "{body}");
    }
}

#[test]
fn ordinary_tests_under_fresh_are_not() {
    for body in [
        "assert!(v.put(1)); assert!(v.put(2));",
        "// one\nassert!(v.put(1));\n// two\nassert!(v.put(2));",
        "// one\nassert!(v.put(1));\n\nassert!(v.put(2));",
        "// bad keys\nassert!(!db.put(1));\nassert!(!db.put(2));",
        "// facts\nassert!(db.address());\nassert!(db.settings());\nassert!(db.store.id);\nassert!(db.a());",
        "// reads\nassert!(db.find(1));\nassert!(db.find(2));",
        "{ v.put(1); assert_eq!(v.len(), 1); assert_eq!(v[0], 1); assert!(v.pop()); }",
        "{ assert!(v.put(1)); assert!(db.is_empty()); }",
        "{ assert!(v.put(1)); } { assert!(v.put(2)); }",
        "{ { assert!(v.put(1)); } { assert!(v.put(2)); } }",
        "for n in [1, 2] { assert!(v.put(n)); }",
        "let a = v.pop(); assert!(a); let b = v.pop(); assert!(b);",
        "// pops\nlet top = v.pop(); assert!(top);\n\n// is full\nassert!(v.is_full());",
        "let host = db.host(); assert!(host); assert!(db.port());",
        "let n = v.len();\n\nassert!(n);\nassert!(v.is_full());",
        "let mut f = |n| assert!(v.put(n));\n// group\nf(1);\nf(2);",
        "let f = |d: &Db, n| assert_eq!(d.len(), n); { f(&db, 1); f(&db, 2); }",
        "let f = |n| assert!(n); { f(v.put(1)); assert!(v.has(1)); }",
        "{ ftest::run(\"a\", || v.put(1)); ftest::run(\"b\", || v.put(2)); }",
    ] {
        assert_eq!(scenarios("", body), 0, "{body}");
    }
}

#[test]
fn only_a_snapshots_own_suffix_settles_who_gets_its_file() {
    let severities = |statement: &str| -> Vec<_> {
        let function =
            format!("fn t() {{ let f = |n| {{ {statement} assert_snapshot!(n) }}; f(1); f(2); }}");
        with_tree("", &function, |tree| warnings(tree).iter().map(|own| own.severity).collect())
    };
    assert!(severities("") == [Severity::Mistake]);
    assert!(severities("let n = n.strip_suffix(1);") == [Severity::Hint]);
    assert!(severities("settings.set_snapshot_suffix(n);").is_empty());
}
