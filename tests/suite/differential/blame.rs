//! Generated functions, each with one failure planted in a known line. A report names that statement,
//! one that holds it, or none.

use crate::random::Random;
use ftest::ftest;
use ftest_tests::Program;
use std::ops::RangeInclusive;

const FUNCTIONS: usize = 70;

const PRELUDE: &str = "#![allow(warnings, unconditional_panic)]
    const ONE: u8 = 1;
    fn id<T>(value: T) -> T { value }
    fn boom() -> u8 { panic!() }
    fn set_up(_: u8) {}

    struct Bomb(u8);
    impl Drop for Bomb {
        fn drop(&mut self) {
            if self.0 == 0 && !std::thread::panicking() { panic!() }
        }
    }";

/// Writes a line from the name of the check and a value, which is 1 or a failure.
type Line = fn(&str, &str) -> String;

const CHECK: Line = |check, value| format!("{check}({value} > 0);");

const STATEMENTS: &[Line] = &[
    CHECK,
    CHECK,
    CHECK,
    |_, value| format!("let v = {value};"),
    |_, value| format!("let v = (1, [{value}]);"),
    |_, value| format!("let v = Some({value});"),
    |_, value| format!("let v = vec![{value}, 2];"),
    |_, value| format!("let _ = set_up({value});"),
    |_, value| format!("let _bomb = Bomb(id({value}));"),
    |_, value| format!("let Some(v) = Some({value}) else {{ return }};"),
    |_, value| format!(r#"println!("{{}}", {value});"#),
    |_, value| format!("#[cfg(all())] let v = {value};"),
];

const HEADS: &[Line] = &[
    |_, value| format!("{{ let v = {value};"),
    |_, value| format!("if {value} > 0 {{"),
    |_, value| format!("for _ in [1, {value}] {{"),
    |_, value| format!("for _ in &[({value}, 1)] {{"),
    |_, value| format!("for _ in 0..{value} {{"),
    |_, value| format!("for _ in id([{value}, 1]) {{"),
];

const FAILURES: &[&str] = &["boom()", "vec![1, 2][5]", "[1][5]", "(ONE / (ONE - 1))"];

struct Function {
    lines: Vec<Line>,
    /// The lines of each statement that holds others.
    compounds: Vec<RangeInclusive<usize>>,
}

impl Function {
    fn block(&mut self, random: &mut Random, depth: usize) {
        for _ in 0..=random.below(3 + depth) {
            if depth > 0 && random.below(4) == 0 {
                let start = self.lines.len();
                self.lines.push(random.pick(HEADS));
                self.block(random, depth - 1);
                self.lines.push(|check, value| CHECK(check, value) + " }");
                self.compounds.push(start..=self.lines.len() - 1);
            } else {
                self.lines.push(random.pick(STATEMENTS));
            }
        }
    }

    /// Gives the body with one failure in it, and the lines at which a statement may be blamed.
    fn plant(&self, random: &mut Random, check: &str) -> (String, Vec<usize>) {
        let mut body: Vec<_> = self.lines.iter().map(|line| line(check, "1")).collect();
        let at = random.below(body.len());
        // A `Drop` fails in no statement but those round it.
        let is_drop = body[at].contains("Bomb");
        body[at] = self.lines[at](check, if is_drop { "0" } else { random.pick(FAILURES) });
        let holders = self.compounds.iter().filter(|lines| lines.contains(&at));
        (body.join("\n"), holders.map(|lines| *lines.start()).chain([at]).collect())
    }
}

#[ftest]
fn no_statement_that_passed_is_blamed() {
    let f = |seed: u64, helper: &str, check: &str| {
        let (mut random, mut source, mut suspects) = (Random(seed), PRELUDE.to_owned(), Vec::new());
        for number in 0..FUNCTIONS {
            let mut function = Function { lines: Vec::new(), compounds: Vec::new() };
            function.block(&mut random, 2);
            function.lines.push(CHECK);
            source += &format!("\n#[ftest::ftest({check})] fn t{number}() {{ {helper}\n");
            let first_line = source.lines().count() + 1;
            let (body, lines) = function.plant(&mut random, check);
            suspects.push(Vec::from_iter(lines.iter().map(|at| first_line + at)));
            source += &(body + " }");
        }
        let output = Program::new(&source).test("");
        let mut blamed = 0;
        for test in output.results().iter().filter_map(|result| result.strip_suffix(" FAILED")) {
            let number: usize = test[1..].split(':').next().unwrap().parse().unwrap();
            let report = output.printed_by(test);
            for heading in ["case failed at case.rs:", "in the statement at case.rs:"] {
                for place in report.split(heading).skip(1) {
                    let line: usize = place.split(':').next().unwrap().parse().unwrap();
                    assert!(suspects[number].contains(&line), "{test}\n{report}");
                    blamed += 1;
                }
            }
        }
        assert!(blamed > FUNCTIONS, "only {blamed} reports named a statement");
    };

    f(1, "let f = |holds: bool| assert!(holds);", "f"); // with a closure
    f(2, "", "assert!"); // with assertions
}
