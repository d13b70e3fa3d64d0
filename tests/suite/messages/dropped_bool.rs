//! A case that drops a `bool` draws a warning, however the `bool` is made.

use ftest::ftest;
use ftest_tests::{Package, Program};

const PRELUDE: &str = r#"#[allow(dead_code)] fn is_short(text: &str) -> bool { text.len() < 2 }
#[allow(dead_code)] fn fails(_: &str) -> ! { panic!() }"#;

/// Helpers that return their own type parameter.
const GENERIC: &str = "
#[allow(dead_code)] fn parses<T: std::str::FromStr>(text: &str) -> T { text.parse().ok().unwrap() }
#[allow(dead_code)] fn tries<T: std::str::FromStr>(text: &str) -> Result<T, String> { Ok(parses(text)) }
#[allow(dead_code)] fn round_trip<T>(value: T) -> T { value }";

/// The lines that draw the warning. The body starts at line 4.
fn warned(options: &str, body: &str) -> Vec<u32> {
    let source = format!(
        "{PRELUDE}\n#[ftest::ftest({options})] fn t() -> Result<(), String> {{\n{body}\nOk(()) }}{GENERIC}"
    );
    let said = Program::new(&source).flags("-Dwarnings -Ddeprecated").short_messages().lints();
    let warnings = said.lines().filter(|line| !line.ends_with("emitted"));
    let line = |warning: &str| {
        assert!(warning.contains("drops a `bool`"), "{said}");
        warning.split(':').nth(1).unwrap().parse().unwrap()
    };
    warnings.map(line).collect()
}

#[ftest]
fn it_is_warned_of_once() {
    let f = |options: &str, helper: &str, case: &str| {
        assert_eq!(warned(options, &format!("{helper}\n{case}\n{case}")), [5]);
    };

    f("", "let f = |text: &str| text.starts_with('a');", "f(\"b\");"); // from a method
    f("is_short", "", "is_short(\"ab\");"); // from a helper out of sight
    f("", "let f = |text| Ok::<_, String>(is_short(text));", "f(\"ab\")?;"); // behind a question mark
    f("", "let f = |text| is_short(text);", "for text in \"a\".split(' ') { f(text); }"); // in a loop
    f("f", "let f = |text| is_short(text); assert!(f(\"\"));", "f(\"ab\");"); // beside an assertion
    f("", "let f = |text| is_short(text); let _g = || f(\"\");", "f(\"ab\");"); // used by a closure
}

#[ftest]
fn an_earlier_call_does_not_hide_it() {
    let f = |earlier: &str| {
        let body =
            format!("let f = |text: &str| text.to_owned(); {earlier}\nf(\"b\").contains('a');");
        assert_eq!(warned("", &body), [5]);
    };

    f("f(\"a\").push('a');"); // with another method
    f("#[cfg(any())] f(\"a\").contains('a');"); // that is compiled out
}

#[ftest]
fn only_a_forbid_of_its_own_lint_silences_it() {
    let f = |root: &str, flags: &str, warnings: usize| {
        let source = format!(
            "{root}\n#[ftest::ftest] fn t() {{ let f = |text: &str| text.contains('a'); f(\"b\"); }}"
        );
        let said = Program::new(&source).flags(flags).lints();
        assert_eq!(said.matches("drops a `bool`").count(), warnings, "{said}");
    };

    f("#![forbid(unreachable_code, unused, future_incompatible)]", "", 1); // other lints
    f("#![deny(warnings)] // forbid(warnings)", "", 1); // a comment
    f("#![allow(deprecated)]", "", 1); // allowed
    f("#![deny(deprecated)]", "", 1); // denied
    f("", "--allow=deprecated", 1); // allowed by a flag
    f("#[forbid(deprecated)] pub fn other() {}", "", 1); // on another function
    f("#[forbid(deprecated)]", "", 0); // on this function
    f("#![forbid(unsafe_code, /* (none) */ deprecated)]", "", 0); // forbidden
    f("#![cfg_attr(test, forbid(warnings))]", "", 0); // all forbidden
}

#[test]
fn each_run_is_warned_of() {
    let body =
        "ftest::run(\"a\", || is_short(\"a\"));\nftest::run(\"b\", || { is_short(\"b\"); });";
    assert_eq!(warned("", body), [4]);
}

#[ftest]
fn nothing_else_is() {
    let f = |options: &str, body: &str| assert_eq!(warned(options, body), [0; 0]);

    f("", "let f = |text| { assert!(is_short(text)); is_short(text) }; f(\"a\");"); // a helper that asserts
    f("", "let f = |text: &str| text.len(); f(\"a\");"); // another type
    f("first", "fn first(text: &str) -> &str { text } first(&String::new());"); // a value that borrows a temporary
    f("fails", "#[should_panic] fails(\"a\");"); // a call that never ends
    f("fails", "if is_short(\"\") { fails(\"a\"); }"); // one in a branch
    f("fails", "#[deny(unused)] if is_short(\"\") { fails(\"a\"); }"); // where that is denied
    f("", "let f = |text: &str| text.parse().unwrap(); f(\"1\"); let _: u8 = f(\"2\");"); // a type that later code gives
    f("is_short", "#[allow(unused_must_use)] is_short(\"a\");"); // a value that may be dropped
}

#[ftest]
fn a_bool_that_the_call_chooses_is_no_verdict() {
    let f = |options: &str, body: &str, lines: &[u32]| assert_eq!(warned(options, body), lines);

    f("parses", r#"parses::<u8>("1"); parses::<bool>("false");"#, &[]); // among other types
    f("tries", r#"tries::<bool>("false")?; tries::<bool>("true").unwrap();"#, &[]); // in a result
    f("round_trip", "round_trip(true); round_trip(1);", &[]); // by its argument
    f("", "fn same<T>(value: T) -> T { value } same(1 > 2);", &[]); // by a helper in sight
    f("tries", r#"tries::<bool>("false").is_ok_and(|read| read);"#, &[4]); // but a method gives one
}

#[ftest]
fn a_lint_level_cannot_make_it_fail_a_build() {
    let f = |root: &str, module: &str, flags: &str| {
        let source = format!(
            "{root} mod m {{ {module} fn check(n: u8) {{ assert!(n > 0) }} #[ftest::ftest(check)] fn t() {{ check(1); }} }}"
        );
        Program::new(&source).flags(flags).test("").gives("m::t::check_1");
    };

    f("#![forbid(deprecated)]", "", ""); // in the root
    f("", "#![forbid (warnings)]", ""); // in a module
    f("", "", "-F deprecated"); // by a flag
}

#[ftest]
fn a_helper_may_never_return() {
    let f = |root: &str, flags: &str, edition: u32| {
        let source = format!(
            r#"{root}
            fn refuse(_: u8) -> ! {{ panic!() }}
            fn first(text: &str) -> &str {{ text }}

            #[ftest::ftest(refuse, first)]
            fn t() {{
                first(&String::new()); // borrows
                refuse(1); // refuses
            }}"#
        );
        let program = Program::new(&source).flags(flags).edition(edition);
        program.test("").gives("t::borrows, t::refuses FAILED");
    };

    f("#![forbid(unreachable_code)]", "", 2024); // under the lint
    f("#![forbid(unused)]", "", 2018); // under its group
    f("", "-F unreachable-code", 2021); // under a flag
}

#[test]
fn a_module_in_another_file_may_forbid_the_lint() {
    let package = Package::new("forbidding-module");
    let test = "fn check(n: u8) { assert!(n > 0) } #[ftest::ftest(check)] fn t() { check(1); }";
    package.write("src/lib.rs", "#[cfg(test)] mod outer;");
    let modules = "mod inner; #[path = \"far/away.rs\"] mod moved;";
    package.write("src/outer.rs", format!("#![forbid(deprecated)] {modules} {test}"));
    package.write("src/outer/inner.rs", test);
    package.write("src/far/away.rs", test);
    let results = "outer::t::check_1, outer::inner::t::check_1, outer::moved::t::check_1";
    package.cargo("test --lib").gives(results);
}
