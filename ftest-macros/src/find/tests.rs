use crate::testing::with_tree;
use crate::tree::{Block, Form, Onward, Role, SetUp};

/// A letter for each step: `c` a case, `w` a whole statement, `.` shared. A scope is in braces,
/// after its number of rows and a `+` if its set-up is carried.
fn sketch(block: &Block) -> String {
    let step = |step: &crate::tree::Step| match &step.role {
        Role::Shared(_) => ".".into(),
        Role::Case(case) => if matches!(case.form, Form::Whole(_)) { "w" } else { "c" }.into(),
        Role::Scope(scope) => {
            let rows =
                scope.rows.as_ref().map_or(String::new(), |rows| rows.table.len().to_string());
            format!(
                "{rows}{}{{{}}}",
                if scope.set_up == SetUp::Carried { "+" } else { "" },
                sketch(&scope.body)
            )
        }
    };
    block.steps.iter().map(step).collect()
}

#[track_caller]
fn check(options: &str, body: &str, expected: &str) {
    let function = format!("fn t() {{ let f = |n| assert!(n); {body} }}");
    assert_eq!(
        with_tree(options, &function, |found| sketch(&found.tree.body))[1..],
        *expected,
        "{body}"
    );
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
    ] {
        rows(private, "");
    }
    for carried in [
        "db.insert(n);",
        "db = n;",
        "g(&log);",
        "g(\"{log:?}\");",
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
        with_tree("f", &format!("fn t() {{ {body} }}"), |found| {
            found.tree.body.steps.iter().position(|step| step.onward == Onward::OtherCases)
        })
    };
    assert_eq!(first_stop("f(1); let x = 1; x = 2; f(x); fn g() {} Ok(())"), Some(0));
    assert_eq!(first_stop("f(1); reset(); let x = 1; f(x);"), Some(2));
    assert_eq!(first_stop("f(1); let _ = verify(); f(2);"), Some(2));
    assert_eq!(first_stop("f(1); { reset(); f(2); }"), Some(0));
    assert_eq!(first_stop("f(1); { db.clear(); f(2); }"), None);
    assert_eq!(first_stop("f(1); let x = 1; f(x); let y = verify();"), None);
}
