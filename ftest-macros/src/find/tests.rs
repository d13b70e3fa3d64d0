use crate::testing::with_tree;
use crate::tree::{Block, Step, ValueRule, WhatFollows};

/// A letter for each step: `c` a case, `w` one that holds cases, `.` shared. A tied case is its number of
/// statements in brackets. A scope is in braces, after its number of rows and a `+` if its set-up is carried.
fn sketch(block: &Block) -> String {
    let step = |step: &Step| match step {
        Step::Shared(_) => ".".into(),
        Step::Case(case) => match case.alone() {
            None => format!("[{}]", case.statements.len()),
            Some(only) if only.children().all(|inner| inner.is_shared()) => "c".into(),
            Some(_) => "w".into(),
        },
        Step::Scope(scope) => {
            let rows = scope.rows().map_or(String::new(), |rows| rows.len().to_string());
            let carried = if scope.split.carried == 0 { "" } else { "+" };
            format!("{rows}{carried}{{{}}}", sketch(&scope.body))
        }
    };
    block.steps.iter().map(step).collect()
}

#[track_caller]
fn check_cut(body: &str, expected: &str) {
    let cut =
        with_tree("fresh(fixture)", &format!("fn t() {{ {body} }}"), |tree| sketch(&tree.body));
    assert_eq!(cut, expected, "{body}");
}

#[test]
fn a_function_with_no_helper_is_cut_where_no_variable_crosses() {
    check_cut(
        "assert!(a); let v = g(); assert!(v.a()); assert!(v.b()); let v = g(); assert!(v);",
        "c[3][2]",
    );
    check_cut("let _guard = g(); let d = g(); init(&d); assert!(a); panic!(); clean();", "...cc.");
    check_cut("let a = g(); let b = g(); assert!(a); assert!(b); assert!(c);", "[4]c");
    check_cut("setup!(db); assert!(db.a()); assert!(db.b()); assert!(c);", "[3]c");
    check_cut(
        "let mut fixture = g(); assert!(fixture.a()); fixture.b(); assert!(fixture.c());",
        ".c.c",
    );
    check_cut("let h = || assert!(a); fn k() { assert!(b) } assert!(c); assert!(d);", "..cc");
}

#[test]
fn constants_tie_only_from_inside_a_case() {
    check_cut("let n = 1; assert!(n); assert!(n);", ".cc");
    check_cut("let n = 1; assert!(n); let m = 2; assert!(m);", "[2][2]");
    check_cut("let _n = 1; assert!(_n); assert!(b);", "[2]c");
    check_cut("let n = 1; let m = 2; assert!(n); assert!(m);", "..cc");
    check_cut("let v = g(); let n = 1; assert!(v); assert!(n); assert!(c);", "[4]c");
}

#[test]
fn returns_guards_and_writes_tie_a_case_to_all_that_follows() {
    check_cut(
        "if c { return; } assert!(a); if d { assert!(b); return; } assert!(c); Ok(())",
        ".c[2].",
    );
    check_cut("assert!(a); let v = g(); let _lock = v.lock(); assert!(v); assert!(b);", "c[4]");
    check_cut("set_var(1, 2); assert!(a); assert!(b);", ".cc");
    check_cut("assert!(a); assert!(b); COUNT.store(1, 2); assert!(c);", "[4]");
    check_cut("assert!(a); thread_local!(static N: A = 1); assert!(b);", "[3]");
}

#[test]
fn calls_that_are_checks() {
    check_cut(
        "check_a(1); x::verify(1); g(1); expect_that!(a, b); println!(1); drop(1);",
        "cc.c..",
    );
    check_cut("init(1); t(1); let n = g(); t(n); drop(2);", ".c[2].");
    check_cut("for n in [1, 2] { t(n); }", "2{c}");
    check_cut("t(1); t(2); assert!(a);", "..c");
}

#[test]
fn a_loop_is_split_if_it_stands_alone() {
    check_cut(
        "let rows = [g(), g()]; for n in rows { let m = h(n); assert!(m); assert!(m); }",
        ".2{[3]}",
    );
    check_cut("for a in [1, 2] { for b in 0..3 { assert!(a, b); } }", "2{3{c}}");
    check_cut("for a in [g(), g()] { for b in 0..3 { assert!(a.push(b)); } }", "2{[1]}");
    check_cut("let re = g(); for n in [1, 2] { assert!(re.a(n)); } assert!(b);", "[2]c");
    check_cut(
        "for n in [1, 2] { assert!(n); if n { break; } } for n in all() { assert!(n); }",
        "[1]w",
    );
    check_cut("for q in [g(), g()] { for r in [&q, &q] { assert!(r.pop()); } }", "2{[1]}");
    check_cut("let rows = [g(), g()]; for r in &rows { assert!(rows.pop()); } assert!(a);", "[2]c");
    check_cut("{ assert!(a); let v = g(); assert!(v); }", "{c[2]}");
}

#[test]
fn tables_that_can_be_counted() {
    for (rows, count) in [
        ("[1, 2,]", 2),
        ("&[1]", 1),
        ("vec![1, 2].into_iter()", 2),
        ("-2..2", 4),
        ("1..=64", 64),
        ("(0u8..0x10)", 16),
    ] {
        check("", &format!("for n in {rows} {{ f(n); }}"), &format!("{count}{{c}}"));
    }
    for rows in [
        "[]",
        "[0; 3]",
        "vec![0; 3]",
        "[#[cfg(a)] 1, 2]",
        "0..=64",
        "3..3",
        "3..1",
        "0..n",
        "[1].map(g)",
        "rows",
    ] {
        check("", &format!("for n in {rows} {{ f(n); }}"), "w");
    }
}

#[track_caller]
fn check(options: &str, body: &str, expected: &str) {
    let function = format!("fn t() {{ let f = |n| assert!(n); {body} }}");
    assert_eq!(with_tree(options, &function, |tree| sketch(&tree.body))[1..], *expected, "{body}");
}

#[test]
fn statements_that_are_cases() {
    check("", "f(1); f::<u8>(); f(1).await?.g(2)(3); (f(1)); f(2)", "ccccc");
    check(
        "",
        "f(); let x = f(1); let _ = f(1); g(1); x.f(1); m::f(1); f(1).x; f!(1); f(1);",
        "........c",
    );
    check("", "ftest::run(\"a\", g); ::ftest::run(name, g)?; run(\"a\", g);", "cc.");
    check("g, m::h, k!", "f(1); g(); m::h(1); h(1); k![]; k(1);", ".cc.c.");
}

#[test]
fn helpers_are_looked_up_by_scope() {
    check("", "g(1); let (g, h) = make(); g(1); h(1);", "..cc");
    check("", "g(1); fn g(n: u8) {}", "c.");
    check("", "{ let g = make(); g(1); } g(1);", "{.c}.");
    check("", "m!(1); macro_rules! m { ($n:expr) => { f($n) } } m!(1);", "..c");
    check("", "macro_rules! m { ($n:ident) => { let $n = 1; } } m!(x); f(x);", "..c");
}

#[test]
fn assertions_are_cases_without_calls_or_when_named() {
    check(
        "",
        "assert_eq!(f(1), 2); x::assert_ok!(g(f(1))); assert!(g(1)); assert!(f()); println!(\"{}\", f(1));",
        "cc...",
    );
    check("", "assert_eq!(f(1), 2); if x { f(1); }", ".w");
    check("f", "assert_eq!(f(1), 2); f(1);", "cc");
}

#[test]
fn loops_split_only_over_rows_in_sight() {
    check("", "const A: &[u8] = &[1, 2]; for a in A { for b in 0..3 { f(a); } }", ".2{3{c}}");
    check("", "for a in A.iter() { f(a); } const A: [u8; 1] = [1];", "1{c}.");
    check("", "let mut a = [1]; for a in a { f(a); }", ".w");
    check("", "let a = [1]; let a = more(a); for a in a { f(a); }", "..w");
    check("", "let a = [1]; for a in [x, y] { for b in a { f(b); } }", ".2{w}");
    check("", "#[cfg(x)] let a = [1]; for a in a { f(a); }", ".w");
    check("", "for a in [1, 2] { if a { f(a); continue; } f(a); }", "w");
    check(
        "",
        "while x { f(1); } match x { A => f(1), _ => {} } if f(1) {} for a in [1] { g(a); }",
        "ww..",
    );
    check("", "let x; if a { x = 1; f(x); } else { x = 2; } f(x);", "..c");
}

#[test]
fn set_up_is_carried_when_it_touches_outer_state() {
    let rows = |set_up: &str, carried: &str| {
        let body =
            format!("let mut db = new(); let log = new(); for n in [1, 2] {{ {set_up} f(n); }}");
        check("", &body, &format!("..2{carried}{{{}c}}", ".".repeat(set_up.matches(';').count())));
    };
    for private in [
        "g(n);",
        "let x = log.get(n);",
        "let mut x = db.clone(); x.push(n);",
        "let db = n; g(db);",
        "g(n.db);",
        "if n { continue };",
        "println!(\"{log}\");",
        "let most = 1; g(most);",
    ] {
        rows(private, "");
    }
    for carried in [
        "db.insert(n);",
        "db = n;",
        "g(&log);",
        "g(format!(\"{log:?}\"));",
        "let x = db.get();",
        "let _ = log.add(n);",
        "let _guard = log.enter();",
        "println!(\"{}\", db.next());",
        "if n { return };",
        "let x = db.next();",
        "let x = log.borrow_mut(); x.push(n);",
        "let reset = || log.clear(); reset();",
        "LOG.push(n);",
        "unknown.push(n);",
        "if n { break };",
    ] {
        rows(carried, "+");
    }
    check("", "let db = new(); { { db.push(1); f(1); } { g(); f(2); } }", ".+{+{.c}{.c}}");
    check("", "{ let db = new(); { db.push(1); f(1); } }", "{.+{.c}}");
}

#[test]
fn a_case_stops_once_only_other_cases_are_left() {
    let first_stop = |body: &str| {
        with_tree("f", &format!("fn t() {{ {body} }}"), |tree| {
            tree.body
                .steps
                .iter()
                .position(|step| tree.what_follows[step.id()] == WhatFollows::OtherCases)
        })
    };
    assert_eq!(first_stop("f(1); let x = 1; x = 2; f(x); fn g() {} Ok(())"), Some(0));
    assert_eq!(first_stop("f(1); reset(); let x = 1; f(x);"), Some(2));
    assert_eq!(first_stop("f(1); let _ = verify(); f(2);"), Some(2));
    assert_eq!(first_stop("f(1); { reset(); f(2); }"), Some(0));
    assert_eq!(first_stop("f(1); { db.clear(); f(2); }"), None);
    assert_eq!(first_stop("f(1); let x = 1; f(x); let y = verify();"), None);
}

#[test]
fn only_the_last_statement_or_its_alternatives_give_the_value() {
    let returned = |body: &str| {
        with_tree("f", &format!("fn t() -> R {{ {body} }}"), |tree| {
            tree.body
                .leaves()
                .iter()
                .map(|step| step.first().value_rule == ValueRule::Returned)
                .collect::<Vec<_>>()
        })
    };
    assert_eq!(returned("{ f(1) } f(2)"), [false, true]);
    assert_eq!(returned("{ f(1) } #[cfg(a)] { f(2) } #[cfg(b)] { f(3) }"), [false, true, true]);
}

#[test]
fn a_cfg_on_a_cases_first_statement_does_not_remove_its_test() {
    let function = "fn t() { #[cfg(a)] let v = g(); assert!(v); #[cfg(b)] assert!(c); }";
    with_tree("", function, |tree| {
        assert_eq!(
            tree.body.cases().iter().map(|case| case.cfg_count()).collect::<Vec<_>>(),
            [0, 1]
        );
    });
}
