//! Functions whose types rustc learns late, under lint levels in every place that takes one. Each
//! compiles as a plain test without a word, so `#[ftest]` may add only the warning for a `bool`.

use crate::random::Random;
use ftest::ftest;
use ftest_tests::Program;

const FUNCTIONS: usize = 60;

const PRELUDE: &str = "
pub fn id<T>(value: T) -> T { value }
pub fn sum<T: std::ops::Add>(a: T, b: T) -> T::Output { a + b }
pub fn fails(_: u8) -> ! { panic!() }
pub fn fresh<T: Default>(_: u8) -> T { T::default() }";

/// A helper, a call that leaves its types open, and a statement that settles them.
const HELPERS: &[[&str; 3]] = &[
    ["|path| id(path)", "f(\"a\".into())", "f(std::path::PathBuf::new());"],
    ["|value| id(value)", "f(Default::default())", "f(true);"],
    ["|value| id(value)", "f(Default::default())", "f(());"],
    ["|value| id(value)", "f(None)", "f(Some(1.5));"],
    ["|list| id(list)", "f(Vec::new())", "f(vec![\"a\"]);"],
    ["|n| fresh(n)", "f(1)", "let _: u8 = f(2);"],
    ["|n| fresh(n)", "f(1)", "assert!(f(2) || id(true));"],
    ["|n| fresh(n)", "f(1)", "id(|| -> String { f(2) })();"],
    ["|text: &str| text.parse().ok().unwrap_or(fresh(0))", "f(\"1\")", "id::<i64>(f(\"2\"));"],
    // Only the fallback for numbers settles these.
    ["|n| sum(n, 1)", "f(1)", "f(2);"],
    ["|n| sum(n, 1.0)", "f(1.5)", "f(2.5);"],
    ["|n| fails(n)", "f(1)", "f(2);"],
];

const PLACES: &[fn(&str) -> String] = &[
    |call| format!("{call};"),
    |call| format!("{{ {call}; }}"),
    |call| format!("if id(true) {{ {call}; }}"),
    |call| format!("for _ in [1, 2] {{ {call}; }}"),
    |call| format!("for _ in id([1, 2]) {{ {call}; }}"),
    |call| format!(r#"ftest::run("name", || {call});"#),
];

const LINTS: &[&str] = &[
    "deprecated",
    "warnings",
    "unreachable_code",
    "unused",
    "forbidden_lint_groups",
    "unsafe_code, /* (none) */ deprecated",
];

/// Now and then a lint level, with `start` as its `#` or `#!`.
fn level(random: &mut Random, start: &str, levels: &[&str]) -> String {
    let level = format!("{}({})", random.pick(levels), random.pick(LINTS));
    match random.below(12) {
        0 => format!("{start}[{level}]"),
        1 => format!("{start}[cfg_attr(test, {level})]"),
        _ => String::new(),
    }
}

fn module(random: &mut Random, number: usize, levels: &[&str], attribute: &str) -> String {
    let [helper, call, settles] = random.pick(HELPERS);
    let place = random.pick(PLACES)(call);
    let [on_module, in_module, above, below, in_body, on_case] =
        ["#", "#!", "#", "#", "#!", "#"].map(|start| level(random, start, levels));
    format!(
        "
        {on_module}
        mod m{number} {{
            {in_module}
            use super::*;

            {above}
            {attribute}
            {below}
            fn t() {{
                {in_body}
                let f = {helper};
                {on_case}
                {place}
                {settles}
            }}
        }}"
    )
}

#[ftest]
fn a_valid_function_compiles() {
    let f = |seed: u64, root: &str, levels: &[&str]| {
        let said = |attribute: &str| {
            let mut random = Random(seed);
            let modules: String =
                (0..FUNCTIONS).map(|n| module(&mut random, n, levels, attribute)).collect();
            let source = format!("{root}{PRELUDE}{modules}");
            Program::new(&source).flags("--emit=metadata").short_messages().lints()
        };
        assert_eq!(said("#[test]"), "");
        let said = said("#[ftest::ftest(f)]");
        let is_expected = |line: &str| line.contains("drops a `bool`") || line.ends_with("emitted");
        assert!(said.lines().all(is_expected), "{said}");
    };

    f(1, "", &["allow", "warn", "deny"]); // under any other level
    f(2, "", &["forbid"]); // under a forbid
    f(3, "#![forbid(future_incompatible)]", &["deny"]); // under a forbid in the root
}
