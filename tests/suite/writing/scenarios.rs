//! Steps that build on each other are never cut apart in silence, and the advice finds their bug.

use ftest::ftest;
use ftest_tests::{Output, Program};

/// With `BUG` set, each `remove` does nothing, which no step can see alone.
const STORES: &str = r#"#![allow(dead_code, unused_imports, unused_mut)]
use {ftest::ftest, std::cell::RefCell, std::error::Error};

#[derive(Default)]
struct Store(Vec<u8>);

impl Store {
    fn put(&mut self, key: u8) -> bool { self.0.push(key); true }
    fn remove(&mut self, key: u8) -> bool { self.0.retain(|kept| *kept != key || has_bug()); true }
    fn try_remove(&mut self, key: u8) -> Result<bool, String> { Ok(self.remove(key)) }
    fn is_empty(&self) -> bool { self.0.is_empty() }
}

#[derive(Default)]
struct Db(RefCell<Store>);

impl Db {
    fn put(&self, key: u8) -> bool { self.0.borrow_mut().put(key) }
    fn remove(&self, key: u8) -> bool { self.0.borrow_mut().remove(key) }
    fn try_remove(&self, key: u8) -> Result<bool, String> { Ok(self.remove(key)) }
    fn is_empty(&self) -> bool { self.0.borrow().is_empty() }
    fn call(&self, verb: &str) -> bool {
        match verb { "put" => self.put(1), "remove" => self.remove(1), _ => self.is_empty() }
    }
    async fn send(&self, verb: &str) -> bool { self.call(verb) }
}

fn call(db: &Db, verb: &str) -> bool { db.call(verb) }
thread_local!(static GLOBAL: Db = Db::default());
fn global(verb: &str) -> bool { GLOBAL.with(|db| db.call(verb)) }
fn has_bug() -> bool { std::env::var_os("BUG").is_some() }
"#;

#[derive(Clone, Copy)]
enum Signature {
    Plain,
    Async,
    Fallible,
}

#[derive(Clone, Copy)]
enum Layout {
    Block,
    Paragraph,
}

struct Scenario<'s> {
    signature: Signature,
    set_up: &'s str,
    steps: &'s str,
}

impl Scenario<'_> {
    fn program(&self, attribute: &str, steps: &str) -> Program {
        let (header, end) = match self.signature {
            Signature::Plain => ("fn t()", ""),
            Signature::Async => ("#[tokio::test] async fn t()", ""),
            Signature::Fallible => ("fn t() -> Result<(), Box<dyn Error>>", "Ok(())"),
        };
        let set_up = self.set_up;
        let function =
            format!("{attribute} {header} {{\n{set_up}\n\n// removes\n{steps}\n\n{end} }}");
        Program::new(&(STORES.to_owned() + &function))
    }

    /// What ftest says first: while compiling, in the usual run, or else in the strict one.
    fn first_word(&self, attribute: &str, layout: Layout) -> String {
        let steps = match layout {
            Layout::Block => format!("{{ {} }}", self.steps),
            Layout::Paragraph => self.steps.into(),
        };
        let program = || self.program(attribute, &steps);
        let said = program().flags("--emit=metadata").compile().stderr;
        if !said.is_empty() {
            return said;
        }
        let usual = with_bug(&program());
        if usual.succeeded { with_bug(&program().strict()).stdout } else { usual.stdout }
    }

    /// Does as ftest says, and asserts that the scenario then fails with the bug and only with it.
    fn follow(&self, attribute: &str, said: &str) {
        let offer = |start: &str| said.split('`').find(|code| code.starts_with(start));
        let run = offer("ftest::run(").unwrap_or_else(|| panic!("no `ftest::run` in: {said}"));
        let steps = run.replace("..;", "..").replace("..", self.steps);
        let fresh = offer("#[ftest(fresh(").filter(|fresh| !fresh.contains(".."));
        let program = self.program(fresh.unwrap_or(attribute), &steps);
        program.test("").gives("t::name");
        with_bug(&program).gives("t::name FAILED");
    }
}

fn with_bug(program: &Program) -> Output {
    program.test_with("", &[("BUG", "1")])
}

const STORE: &str = "let mut store = Store::default();";
const DB: &str = "let db = Db::default();";

#[ftest]
fn a_planted_bug_is_found() {
    use {Layout::*, Signature::*};
    let f = |attribute: &str, signature, layout, set_up: &[&str], steps: &str| {
        let scenario = Scenario { signature, set_up: &set_up.join("\n"), steps };
        scenario.follow(attribute, &scenario.first_word(attribute, layout));
    };
    let (plain, fresh_store, fresh_db) =
        ("#[ftest]", "#[ftest(fresh(store))]", "#[ftest(fresh(db))]");

    // assertions on a mut value
    {
        let steps = "assert!(store.put(1)); assert!(store.remove(1)); assert!(store.is_empty());";
        f(plain, Plain, Block, &[STORE], steps); // in a block
        f(plain, Plain, Paragraph, &[STORE], steps); // in a paragraph
        f(fresh_store, Plain, Block, &[STORE], steps); // in a block under fresh
        f(fresh_store, Plain, Paragraph, &[STORE], steps); // in a paragraph under fresh
    }

    // assertions through a reference
    {
        let steps = "assert!(db.put(1)); assert!(db.remove(1)); assert!(db.is_empty());";
        f(plain, Plain, Block, &[DB], steps); // in a block
        f(plain, Plain, Paragraph, &[DB], steps); // in a paragraph
        f(fresh_db, Plain, Block, &[DB], steps); // in a block under fresh
        f(fresh_db, Plain, Paragraph, &[DB], steps); // in a paragraph under fresh
    }

    // assertions on a function
    {
        let steps =
            r#"assert!(call(&db, "put")); assert!(call(&db, "remove")); assert!(db.is_empty());"#;
        f(plain, Plain, Block, &[DB], steps); // in a block
        f(plain, Plain, Paragraph, &[DB], steps); // in a paragraph
    }

    // assertions among other statements
    {
        let steps = "assert!(store.put(1)); store.remove(1); let is_empty = store.is_empty(); assert!(is_empty);";
        f(fresh_store, Plain, Block, &[STORE], steps); // in a block
        f(fresh_store, Plain, Paragraph, &[STORE], steps); // in a paragraph
    }

    // a step in a let
    {
        let steps =
            "let is_put = db.put(1) && db.remove(1);\n\nassert!(is_put);\nassert!(db.is_empty());";
        f(fresh_db, Plain, Paragraph, &[DB], steps);
    }

    // assertions in loops
    {
        let steps = "for key in [1, 2] { assert!(store.put(key)); }
            for key in [1, 2] { assert!(store.remove(key)); }
            assert!(store.is_empty());";
        f(fresh_store, Plain, Block, &[STORE], steps);
    }

    // a helper that is given values
    {
        let ok = "let ok = |got: bool| assert!(got);";
        let steps = "ok(store.put(1)); ok(store.remove(1)); ok(store.is_empty());";
        f(plain, Plain, Block, &[STORE, ok], steps); // in a block
        f(plain, Plain, Paragraph, &[STORE, ok], steps); // in a paragraph
        f(fresh_store, Plain, Block, &[STORE, ok], steps); // in a block under fresh
    }

    // a helper that captures
    {
        let step = "let step = |verb: &str| assert!(db.call(verb));";
        let steps = r#"step("put"); step("remove"); step("is empty");"#;
        f(plain, Plain, Block, &[DB, step], steps); // in a block
        f(plain, Plain, Paragraph, &[DB, step], steps); // in a paragraph
        f(fresh_db, Plain, Block, &[DB, step], steps); // in a block under fresh
    }

    // a helper that borrows
    {
        let step = "fn step(db: &Db, verb: &str) { assert!(db.call(verb)) }";
        let steps = r#"step(&db, "put"); step(&db, "remove"); step(&db, "is empty");"#;
        f(plain, Plain, Paragraph, &[DB, step], steps); // in a paragraph
        f(fresh_db, Plain, Block, &[DB, step], steps); // in a block under fresh
    }

    // a helper that only acts
    {
        let send = "let send = |verb: &str| db.call(verb);";
        let steps = r#"send("put"); assert!(send("remove")); assert!(send("is empty"));"#;
        f(plain, Plain, Paragraph, &[DB, send], steps);
    }

    // awaited assertions
    {
        let steps = r#"assert!(db.send("put").await); assert!(db.send("remove").await); assert!(db.is_empty());"#;
        f(plain, Async, Paragraph, &[DB], steps); // in a paragraph
        f(fresh_db, Async, Block, &[DB], steps); // in a block under fresh
        f(fresh_db, Async, Paragraph, &[DB], steps); // in a paragraph under fresh
    }

    // an async helper
    {
        let step = "let step = async |verb: &str| assert!(db.send(verb).await);";
        let steps = r#"step("put").await; step("remove").await; step("is empty").await;"#;
        f(plain, Async, Paragraph, &[DB, step], steps); // in a paragraph
        f(fresh_db, Async, Block, &[DB, step], steps); // in a block under fresh
    }

    // question marks
    {
        let steps =
            "assert!(store.put(1)); assert!(store.try_remove(1)?); assert!(store.is_empty());";
        f(plain, Fallible, Block, &[STORE], steps); // in a block
        f(fresh_store, Fallible, Paragraph, &[STORE], steps); // in a paragraph under fresh
    }

    // question marks and a helper
    {
        let steps = "ok(db.put(1)); ok(db.try_remove(1)?); ok(db.is_empty());";
        f(plain, Fallible, Block, &[DB, "let ok = |got: bool| assert!(got);"], steps);
    }
}

#[ftest]
fn other_advice_finds_it_too() {
    let f = |attribute: &str, set_up: &str, steps: &str, words: &str| {
        let scenario = Scenario { signature: Signature::Plain, set_up, steps };
        let said = scenario.first_word(attribute, Layout::Block);
        assert!(said.contains(words), "{said}");
        scenario.follow(attribute, &said);
    };

    // rows that build on each other
    f(
        "#[ftest(fresh(store))]",
        STORE,
        "for key in (1..3).rev() { store.put(key); store.remove(key); assert!(store.is_empty()); }",
        "cannot hold for its rows",
    );

    // steps beside a guard
    f(
        "#[ftest]",
        "",
        r#"let guard = global("put"); assert!(guard); assert!(global("remove")); assert!(global("is empty"));"#,
        "holds a guard",
    );

    // a step that needs the one above it
    f(
        "#[ftest]",
        "let db = Db::default(); let is = |got: bool, want: bool| assert_eq!(got, want);",
        "is(db.put(1), true); is(db.is_empty(), false); is(db.remove(1), true); is(db.is_empty(), true);",
        "did not run in this test",
    );
}

#[test]
fn a_check_that_a_panic_always_skips_gets_a_test_by_the_advice() {
    let program = |panics: &str, check: &str| {
        Program::new(&format!(
            "{STORES}
            #[ftest]
            fn t() {{
                #[should_panic]
                {panics}

                {check}
            }}"
        ))
    };
    let in_run = |said: &str, name: &str, code: &str| {
        let run = said.split('`').find(|offer| offer.starts_with("ftest::run(")).unwrap();
        run.replace("name", name).replace("..", code)
    };
    let panics = r#"std::hint::black_box("x").parse::<u8>().unwrap();"#;
    let check = r#"assert!(global("put") && global("remove") && global("is empty"));"#;

    let refusal = program(panics, check).compile().stderr;
    assert!(refusal.contains("Every other check then needs an `ftest::run` too"), "{refusal}");
    let panics = in_run(&refusal, "panics", panics);

    let warning = program(&panics, check).one_warning();
    assert!(warning.contains("this check never runs"), "{warning}");
    let cured = program(&panics, &in_run(&warning, "removes", check));
    with_bug(&cured).gives("t::panics, t::removes FAILED");
}

#[ftest]
fn facts_get_their_tests_by_the_advice() {
    let f = |set_up: &str, facts: [&str; 2]| {
        let program = |attribute: &str| {
            let [sound, broken] = facts;
            Program::new(&format!(
                "{STORES}
                {attribute}
                fn t() {{
                    {set_up}
                    assert!({sound}); // sound
                    assert!({broken}); // broken
                }}"
            ))
        };
        let said = program("#[ftest]").one_error();
        let (_, offer) = said.split_once("write only `").expect(&said);
        let cured = program(offer.split('`').next().unwrap());
        cured.test("").gives("t::broken, t::sound");
        with_bug(&cured).gives("t::broken FAILED, t::sound");
    };

    // below a let that checks
    f("let Some((yes, bug)) = Some((true, has_bug())) else { panic!() };", ["yes", "!bug"]);

    // that each change a variable of their own
    f(
        "let mut a = Store::default(); let mut b = Store::default(); b.put(1);",
        ["a.put(1)", "b.remove(1) && b.is_empty()"],
    );
}

const CUT_APART: &str = "#[ftest::ftest(fresh(set))]
fn t() {
    let mut set = std::collections::HashSet::new();

    // each is new
    {
        assert!(set.insert(1));
        assert!(set.insert(1));
        assert!(set.insert(2));
    }
}";

#[ftest]
fn the_warning_fails_no_build() {
    let f = |root: &str, build: fn(Program) -> Program| {
        let program = build(Program::new(&format!("{root} {CUT_APART}")));
        assert_eq!(program.lints().matches("each starts from a new `set`").count(), 1);
        assert_eq!(program.test("").success().results().len(), 3);
    };

    f("", |program| program.flags("-Dwarnings")); // warnings are denied
    f("", Program::strict); // strict
    f("#![forbid(deprecated)]", Program::strict); // its lint is forbidden
    f("", |program| program.flags("-Fwarnings")); // warnings are forbidden
}

#[test]
fn nor_one_whose_forbid_is_in_a_file_that_path_hides() {
    let package = ftest_tests::Package::new("hidden-forbid");
    package.write("src/lib.rs", "#[cfg(test)] mod outer;");
    package.write("src/outer.rs", r#"#![forbid(deprecated)] #[path = "far/away.rs"] mod moved;"#);
    package.write("src/far/away.rs", CUT_APART);
    assert!(package.cargo("test --lib").success().stderr.contains("starts from a new `set`"));
}

#[test]
fn naming_the_assertion_says_that_the_cases_are_independent() {
    let said = Program::new(CUT_APART).one_warning();
    let offer = said.split('`').find(|code| code.starts_with("#[ftest(")).unwrap();
    let source =
        CUT_APART.replace("#[ftest::ftest(fresh(set))]", &format!("use ftest::ftest; {offer}"));
    assert_eq!(Program::new(&source).test("").success().results().len(), 3);
}

#[ftest]
fn only_a_failure_that_another_case_may_explain_says_so() {
    let f = |cases: &str, is_explained: bool| {
        let source = format!(
            "#[ftest::ftest]
            fn t() {{
                let f = |text: &str, want: usize| assert_eq!(text.len(), want);
                {cases}
            }}"
        );
        let output = Program::new(&source).test("t::it").gives("t::it FAILED");
        assert_eq!(output.stdout.contains("ftest::run"), is_explained, "{}", output.stdout);
    };
    let (computed, literal) = (r#"let text = "a".repeat(2);"#, r#"let text = &"aa";"#);
    let (above, failing) = ("f(&text, 2);", "\n/// it\nf(&text, 9);");

    f(&format!("{{ {computed} {above} {failing} }}"), true); // below a case in its block
    f(&format!("{{ {computed} {failing} {above} }}"), false); // first in its block
    f(&format!("{{ {literal} {above} {failing} }}"), false); // with a literal
    f(&format!("{computed} {above} {failing}"), false); // in no block
    f(&format!("{computed} {{ {above} }} {{ {failing} }}"), false); // in another block
}

#[ftest]
fn a_check_below_the_last_case_is_said_to_be_no_case() {
    let f = |check: &str, is_offered_run: bool| {
        let source = |check: &str| {
            format!(
                r#"static SEVEN: u8 = 7;
                fn rejects(n: &u8) {{ assert_ne!(*n, SEVEN) }}

                #[ftest::ftest]
                #[allow(unused)]
                fn t() {{
                    let seven = 7;
                    let alone = || 7;
                    let capturing = || seven;
                    let f = |n: u8| assert!(n > 0);

                    f(1);
                    {check}
                }}"#
            )
        };
        let output = Program::new(&source(check)).test("").prints("t::f_1", "is not a case");
        assert_eq!(output.stdout.contains("ftest::run"), is_offered_run, "{}", output.stdout);
        if is_offered_run {
            let cured = source(&format!(r#"ftest::run("name", || {{ {check} }});"#));
            Program::new(&cured).test("").gives("t::f_1, t::name FAILED");
        }
    };

    f("rejects(&7);", true); // of literals
    f("rejects(&alone());", true); // of a helper that captures nothing
    f("rejects(&capturing());", false); // of a helper that captures
    f("rejects(&seven);", false); // of a variable
    f("rejects(&SEVEN);", false); // of a static
}

#[test]
fn so_is_an_assertion_above_the_first_case() {
    let program = |check: &str| {
        Program::new(&format!(
            r#"#[ftest::ftest]
            fn t() {{
                {check}
                ftest::run("other", || assert!("a".is_ascii()));
            }}"#
        ))
    };
    let check = r#"assert!("é".is_ascii());"#;
    program(check).test("").prints("t::other", "is not a case").prints("t::other", "ftest::run");
    let cured = program(&format!(r#"ftest::run("name", || {{ {check} }});"#));
    cured.test("").gives("t::name FAILED, t::other");
}
