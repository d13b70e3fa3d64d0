//! Writes tests of the kinds that people write without a thought of ftest. All of them compile, and
//! some fail or draw warnings.

use crate::random::Random;

/// The state here lasts for one thread, and so for one test.
pub const PRELUDE: &str = r#"
#[allow(dead_code)] mod kit {
    use std::cell::{Cell, RefCell};
    thread_local!(static SERVERS: Cell<u8> = Cell::new(0); static CALLS: Cell<u8> = Cell::new(0));
    pub fn id<T>(value: T) -> T { value }
    pub fn check(holds: bool) { assert!(holds) }
    pub fn check_all(items: &[u8]) { assert!(!items.is_empty()) }
    pub fn words(count: usize) -> Vec<String> { vec!["a".into(); count] }
    pub fn is_up(_: u8) -> bool { SERVERS.get() > 0 }
    pub struct Server { pub port: u32 }
    impl Server { pub fn start(port: u32) -> Self { SERVERS.set(SERVERS.get() + 1); Self { port } } }
    impl Drop for Server { fn drop(&mut self) { SERVERS.set(SERVERS.get() - 1) } }
    pub struct Mock;
    impl Mock { pub fn calls() -> u8 { CALLS.replace(CALLS.get() + 1) } }
    pub struct Txn { pub open: bool }
    impl Txn { pub fn commit(mut self) -> bool { self.open = false; true } }
    impl Drop for Txn { fn drop(&mut self) { assert!(!self.open || std::thread::panicking()) } }
    pub struct Log(pub RefCell<Vec<u8>>);
    impl std::fmt::Debug for Log {
        fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result { self.0.take().fmt(out) }
    }
    pub fn logs(count: usize) -> Vec<Log> { (0..count).map(|_| Log(vec![1].into())).collect() }
    pub struct Report(pub String);
    impl Report { pub fn fail(self) -> ! { panic!() } }
    pub struct Limits { pub most: u8, pub len: fn(&str) -> usize }
    impl Limits { pub fn len(&self, _: &str) -> usize { 99 } }
    pub trait Marker<const N: usize> {}
    pub struct CheckResult;
    impl std::process::Termination for CheckResult { fn report(self) -> std::process::ExitCode { 0.into() } }
}
use kit::*;
"#;

// In a template, `#` is a number that no other has, `CHECK(..)` checks a `bool`, `MAYBE` is seldom
// false, `RETURN` passes the test, and `MORE` is more statements. `|||` is a line break.

/// These neither have nor see any state outside them.
const PLAIN: &[&str] = &[
    "CHECK(MAYBE);",
    "CHECK(MAYBE);",
    "CHECK(id(#) > 0);",
    "// comment #|||CHECK(MAYBE);",
    "let v# = id(#);|||MORE|||CHECK(v# > 0);",
    "let c# = #;|||MORE|||CHECK(c# > 0);",
    "let mut v# = vec![#];|||v#.push(1);|||CHECK(v#.len() == 2);",
    "let v#;|||v# = MAYBE;|||CHECK(v#);",
    "let moved# = vec![1];|||CHECK(moved#.len() == 1);|||CHECK(id(moved#)[0] == 1);",
    "{|||MORE|||}",
    "if id(true) {|||MORE|||}",
    "match id(#) {|||0 => (),|||_ => CHECK(MAYBE),|||}",
    "for n in [1, 2] {|||CHECK(n > 0 && MAYBE);|||}",
    "for _ in 0..2 {|||MORE|||}",
    "let rows# = [(1, true), (2, MAYBE)];|||for (_, holds) in rows# {|||CHECK(holds);|||}",
    "#[cfg(all())]|||CHECK(MAYBE);",
    "#[cfg(any())]|||CHECK(false);",
    "#[allow(unused_parens)]|||CHECK((MAYBE));",
];

/// Each of these has tripped some way of splitting a function.
const TRICKY: &[&str] = &[
    // Values with a `Drop`, and calls with no input
    "let server# = Server::start(#);|||CHECK(server#.port > 0);",
    "let mut servers# = Vec::new();|||servers#.push(Server::start(#));|||CHECK(servers#.len() == 1);",
    "let server# = Server::start(#);|||CHECK(server#.port > 0);|||CHECK(!is_up(0));",
    "let server# = Box::new(Server::start(#));|||CHECK(server#.port > 0);|||CHECK(is_up(0));",
    "let mut server# = None;|||if id(true) {|||server# = Some(Server::start(#));|||CHECK(MAYBE);|||}|||CHECK(server#.is_some());|||CHECK(!is_up(0));",
    "let txn# = Txn { open: true };|||CHECK(txn#.open);|||CHECK(txn#.commit());",
    "for txn in [Txn { open: true }, Txn { open: true }] {|||CHECK(txn.commit());|||}",
    "let txns# = [(1, Txn { open: true }), (2, Txn { open: true })];|||for (_, txn) in txns# {|||CHECK(Txn::commit(txn));|||}",
    "CHECK(Mock::calls() == 0);|||CHECK(Mock::calls() == 0);",
    // Run-time loops
    "for word in words(2) {|||CHECK(word == \"a\" && MAYBE);|||}",
    "for word in words(2) {|||let _ = word;|||MORE|||}",
    "for log in logs(1) {|||CHECK(log.0.borrow().is_empty());|||}",
    "let report# = Report(String::new());|||for word in words(2) {|||CHECK(word == \"a\");|||for _ in word.matches('x') {|||report#.fail();|||}|||}",
    "let mut rows# = Vec::new();|||for row in rows#.clone() {|||CHECK(id(row) > 0u8);|||}|||rows#.push(1u8);",
    "let mut left# = id(2);|||while left# > 0 {|||left# -= 1;|||CHECK(MAYBE);|||}",
    "for mut word in words(1) {|||CHECK(word == \"a\");|||}",
    "for _ in words(2) {|||CHECK(MAYBE);|||break;|||}",
    // Jumps
    "CHECK(if id(true) { RETURN } else { true });|||CHECK(false);",
    "CHECK(match id(Some(1)) { Some(_) => true, None => RETURN });",
    "for n in [1, 2] {|||CHECK(if id(n) == 1 { continue } else { true });|||CHECK(n == 2);|||}",
    "for n in [1, 2] {|||if n == 1 {|||continue;|||}|||CHECK(n == 2);|||}",
    "for n in [1, 2] {|||CHECK(n == 1);|||CHECK(if id(true) { break } else { true });|||}",
    "'block#: {|||CHECK(if id(true) { break 'block# } else { true });|||CHECK(false);|||}",
    "{|||CHECK(MAYBE);|||RETURN;|||}",
    "if id(false) {|||panic!();|||}",
    "panic!();",
    "let Some(some#) = id(Some(1)) else { panic!() };|||CHECK(some# == 1);",
    "let never# = id(1);|||CHECK(never# == 1);|||if id(false) {|||unreachable!(\"{never#}\");|||}",
    // Items and macros
    "let v# = id(1);|||use std::cmp::max as max#;|||CHECK(v# == 1);|||CHECK(max#(1, 2) == 2);",
    "let v# = id(1);|||macro_rules! one# { () => { 1 }; }|||CHECK(v# == one#!());|||CHECK(one#!() == 1);",
    "CHECK(HALF# == 1);|||let v# = id(1);|||const HALF#: u8 = 1;|||CHECK(v# == 1);",
    "#[derive(Clone, Copy)]|||struct Row#(u8);|||for row in [Row#(1), Row#(2)] {|||CHECK(row.0 > 0);|||}",
    "match id(#) {|||#![allow(unused_variables)]|||0 => (),|||unused => CHECK(MAYBE),|||}",
    "if id(true) {|||match id(#) {|||#![allow(unused)]|||_ => CHECK(MAYBE),|||}|||}",
    "{|||#![allow(unused_variables)]|||let unused = 1;|||MORE|||}",
    // Lints
    "let uncalled# = |n: u8| {|||println!(\"{n}\");|||};",
    "let unused# = 1;",
    "let mut constant# = id(1);|||CHECK(constant# == 1);",
    "let Odd# = id(1);|||CHECK((Odd# == 1));",
    // Variables that are named like macros
    "let mut vec = vec![1];|||check_all(&vec);|||vec.push(2);|||check_all(&vec);",
    "let assert = id(true);|||CHECK(assert);|||let format = id(1);|||CHECK(format == 1);",
    // Fragments
    "match $limits.most {|||0 => panic!(),|||_ => CHECK(MAYBE),|||}",
    "let len# = $len(\"a\");|||CHECK(len# == 1);",
    "let twice# = $sum * 2;|||CHECK(twice# == 4);",
    "if $sum == 2 {|||CHECK(MAYBE);|||}",
    "let bytes# = <$bytes>::new();|||CHECK(bytes#.is_empty());",
    "let $name = id(1);|||CHECK($name == 1);|||let shadow = id(2);|||CHECK(shadow == 2);|||CHECK($name == 1);",
];

/// A second copy of the body would implement the trait twice, or have a `static` of its own.
const ITEMS: &[&str] = &[
    "#[allow(non_local_definitions)] impl Marker<#> for u8 {}",
    "{ #[unsafe(no_mangle)] static ONLY_#: u8 = 0; }",
];

/// The plain test goes without the line that has this, and under ftest that case keeps its test.
pub const KEPT: &str = "/* kept */";

const FRAGMENTS: &str = "$limits:expr, $len:expr, $sum:expr, $bytes:ty, $name:ident";
const ARGUMENTS: &str = "Limits { most: 1, len: str::len }, id(Limits { most: 1, len: str::len }).len, 1 + 1, Vec<u8>, shadow";

pub struct Generator {
    random: Random,
    next_number: usize,
    has_edges: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Random(seed), next_number: 0, has_edges: false }
    }

    /// Its functions also have items, attributes that do not apply, and cases that keep their tests.
    pub fn with_edges(seed: u64) -> Self {
        Self { has_edges: true, ..Self::new(seed) }
    }

    fn add_edges(&mut self, statements: &mut Vec<String>, has_helper: bool) {
        for statement in statements.iter_mut() {
            let starts_case = statement.starts_with("CHECK")
                || (statement.starts_with("let server") && !has_helper);
            if starts_case && self.random.below(3) == 0 {
                statement.insert_str(0, "#[cfg_attr(any(), ignore)] ");
            }
        }
        let mark = self.random.pick(&["#[ignore]", "#[should_panic]"]);
        let item = self.statement(ITEMS, 0);
        for statement in [format!("{KEPT} {mark} CHECK(id(false));"), item] {
            if self.random.below(2) == 0 {
                statements.insert(self.random.below(statements.len() + 1), statement);
            }
        }
        // `#[cfg]` must not remove every case.
        statements.insert(0, "CHECK(id(true));".into());
    }

    pub fn function(&mut self, name: &str) -> String {
        let (output, value) = match self.random.below(8) {
            0 => ("-> Result<(), String>", "Ok(())"),
            1 if self.random.below(2) == 0 => ("-> CheckResult", "CheckResult"),
            _ => ("", ""),
        };
        let attribute = match self.random.below(30) {
            0 if output.is_empty() => "#![should_panic]",
            1 => "#![ignore]",
            2 => "#![allow(unused_mut)]",
            _ => "",
        };
        let (helper, check) = match self.random.below(5) {
            0 => ("let f = |holds: bool| assert!(holds);", "f"),
            1 => ("", "check"),
            _ => ("", "assert!"),
        };
        let mut statements = Vec::new();
        for _ in 0..2 + self.random.below(3) {
            let templates = if self.random.below(3) == 0 { TRICKY } else { PLAIN };
            statements.push(self.statement(templates, 2));
        }
        if self.has_edges {
            self.add_edges(&mut statements, !helper.is_empty());
        }
        if self.random.below(60) == 0 {
            statements.extend((1..70).map(|number| format!("CHECK(id({number}) > 0);")));
        }
        let body = statements
            .join("\n")
            .replace("|||", "\n")
            .replace("CHECK", check)
            .replace("RETURN", &format!("return {value}"));
        let function = format!(
            "#[test]\nfn {name}() {output} {{\n{attribute}\n{helper}\n{body}\n{value}\n}}\n"
        );
        if function.contains('$') {
            format!(
                "macro_rules! {name} {{ ({FRAGMENTS}) => {{\n{function}}} }}\n{name}!({ARGUMENTS});\n"
            )
        } else {
            function
        }
    }

    fn statement(&mut self, templates: &[&str], depth: usize) -> String {
        self.next_number += 1;
        let maybe = if self.random.below(12) == 0 { "id(false)" } else { "id(true)" };
        let mut code = self.random.pick(templates).replace("#[", "@[").replace("#![", "@![");
        code = code.replace('#', &self.next_number.to_string()).replace('@', "#");
        if code.contains("MORE") {
            let more: Vec<_> = match depth {
                0 => vec!["CHECK(MAYBE);".into()],
                _ => (0..=self.random.below(2)).map(|_| self.statement(PLAIN, depth - 1)).collect(),
            };
            code = code.replace("MORE", &more.join("\n"));
        }
        code.replace("MAYBE", maybe)
    }
}
