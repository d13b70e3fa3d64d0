use super::*;
use crate::testing::with_tree;

/// What the last statement does to each variable: `x` if it reads it, `x!` if it changes it.
#[track_caller]
fn check(body: &str, expected: &str) {
    let uses = with_tree("f", &format!("fn t() {{ {body} }}"), |tree| {
        let uses = &tree.body.steps.last().unwrap().footprint().uses;
        let describe = |used: &VariableUse| {
            tree.variables[used.variable].name.clone()
                + if used.access.changes() { "!" } else { "" }
        };
        let mut uses: Vec<_> = uses.iter().map(describe).collect();
        uses.sort();
        uses.dedup();
        uses.join(" ")
    });
    assert_eq!(uses, expected, "{body}");
}

fn kind(body: &str) -> Kind {
    with_tree("f", &format!("fn t() {{ {body} }}"), |tree| {
        tree.variables[tree.body.steps.last().unwrap().footprint().binds[0]].kind
    })
}

#[test]
fn inner_bindings_hide_outer_ones() {
    for hidden in [
        "g(|x| x)",
        "{ let x = 1; g(x) }",
        "match 1 { x if x > 0 => x, _ => 0 }",
        "if let Some(x) = g() { h(x) }",
        "for x in 0..2 { g(x) }",
        "g(y.x, S { x: 1 }, m::x, \"{x}\")",
        "println!(\"{{x}}\")",
    ] {
        check(
            &format!("let x = g(); let y = 1; {hidden};"),
            if hidden.contains("y.") { "y" } else { "" },
        );
    }
    for seen in
        ["{ let x = x; }", "if let Some(x) = g() {} else { h(x) }", "S { x }", "for x in x {}"]
    {
        check(&format!("let x = g(); {seen};"), "x");
    }
}

#[test]
fn format_strings_capture() {
    for text in ["{x}", "{x:?}", "{:x$}", "{:}>x$}", "{:0x$}", "{0:.x$}", "{{{x}}}", "\\u{7b}x}"] {
        check(&format!("let x = g(); assert!(true, \"{text}\", 1);"), "x");
    }
    check("let x = g(); log!(target: \"a\", \"{x}\");", "x");
}

#[test]
fn a_use_changes_unless_the_code_shows_otherwise() {
    for reads in [
        "g(&v)",
        "g(v)",
        "g(v.a[0] + 1)",
        "v.len()",
        "v.a.is_empty()",
        "v.to_vec()",
        "(-v).abs()",
        "v.a.unwrap()",
        "assert_eq!(v, 1)",
        "prop_assert_eq!(v, 1)",
        "info!(v)",
    ] {
        check(&format!("let mut v = g(); {reads};"), "v");
    }
    for changes in [
        "g(&mut v.a)",
        "v.get()",
        "v[0] += 1",
        "*v = 1",
        "v = g()",
        "(v, _) = g()",
        "v(1)",
        "write!(v, \"\")",
        "m!(v => 1)",
        "g(|| v.pop())",
    ] {
        check(&format!("let mut v = g(); {changes};"), "v!");
    }
    check("let mut v = g(); let r = &mut v; g(r);", "r! v!");
    check("let v = g(); v.push(1);", "v");
    check("let r = &mut g(); *r = 1;", "r!");
    check("let mut v = g(); let r = &mut v; let s = r; s.pop();", "r! s! v!");
    check("let mut v = g(); let n = v.iter_mut().count(); n.pow(2);", "n");
}

#[test]
fn cells_change_through_a_shared_reference() {
    check("let c = Cell::new(1); g(c.get(), Rc::clone(&c).get());", "c");
    check("let c = Cell::new(1); let h = |c: &Cell<u8>| c.get(); h(&c);", "c h");
    for handed in [
        "g(&c)",
        "g(c.clone())",
        "x.g(Rc::clone(&c))",
        "g(&c.a)",
        "S { c: &c }",
        "is_a(&c)",
        "m!(&c)",
        "m!(a => &c)",
    ] {
        check(
            &format!("let c = Cell::new(1); {handed};"),
            if handed.contains("x.") { "c! x" } else { "c!" },
        );
    }
    check("let c = Cell::new(1); let h = |c| g(c); h(&c);", "c! h");
    check("let c = Cell::new(1); let user = User::new(&c); user.act();", "c! user");
    check("let c = Mutex::new(1); let guard = c.lock().unwrap(); g(guard);", "c! guard!");
    check("let c = Cell::new(1); let h = || c.set(2); h();", "c! h");
    check("let c = Rc::new(RefCell::new(1)); let d = c.clone(); d.borrow_mut();", "c! d!");
    check("let c = Cell::new(1); let h = |c: &Cell<u8>| c.set(2); h(&c);", "c! h");
}

#[test]
fn helpers_are_followed_to_what_they_capture() {
    check("let mut v = g(); let mut h = || v.pop(); let mut k = || h(); k();", "h k v!");
    check("let mut v = g(); let h = || v.get(1); h();", "h v");
    check("let mut v = g(); macro_rules! m { ($x:expr) => { v.push($x) } } m!(1);", "m! v!");
    check("let mut v = g(); macro_rules! m { ($x:expr) => { $x.len() } } m!(v);", "m! v");
    check(
        "let mut v = g(); macro_rules! m { ($($x:expr),*) => { $($x.pop();)* } } m!(v);",
        "m! v!",
    );
}

#[test]
fn the_three_kinds() {
    for constant in
        ["(1, [-2.0], vec![\"a\"; 2])", "S { a: Some(K), b: one }", "|n| g(n, one)", "&[one + 1]"]
    {
        assert_eq!(
            kind(&format!("let one = 1; let x = {constant};")),
            Kind::Constant,
            "{constant}"
        );
    }
    for opaque in [
        "open()",
        "[other]",
        "|n| other.has(n)",
        "|| LOG.len()",
        "&LOG",
        "String::new()",
        "make![1]",
    ] {
        assert_eq!(kind(&format!("let other = g(); let x = {opaque};")), Kind::Opaque, "{opaque}");
    }
    for changeable in [
        "mut x = 1",
        "x = &mut g()",
        "x: &mut A = g()",
        "x = Arc::new(AtomicU8::new(0))",
        "(x, _) = mpsc::channel()",
    ] {
        assert!(kind(&format!("let {changeable};")).is_changeable(), "{changeable}");
    }
    assert_eq!(kind("setup!(x);"), Kind::Opaque);
}

#[test]
fn an_unknown_macro_may_declare_only_a_name_that_stands_alone() {
    check("setup!(a, b + c); g(a, b, c);", "a");
}
