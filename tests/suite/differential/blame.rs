//! Generated functions, each with one failure planted in a known line. A report names that statement,
//! one that holds it, or none.

use crate::random::Random;
use ftest::ftest;
use ftest_tests::Program;
use std::ops::RangeInclusive;

const FUNCTIONS: usize = 70;

const PRELUDE: &str = "#![allow(warnings, unconditional_panic)] fn id<T>(value: T) -> T { value } \
    fn boom() -> u8 { panic!() } fn set_up(_: u8) {} const ONE: u8 = 1; \
    struct Bomb(u8); impl Drop for Bomb { fn drop(&mut self) { if self.0 == 0 && !std::thread::panicking() { panic!() } } }";

/// Each statement has one `@`, which is a value of 1 or a failure.
const STATEMENTS: &[&str] = &[
    "CHECK(@ > 0);",
    "CHECK(@ > 0);",
    "CHECK(@ > 0);",
    "let v = @;",
    "let v = (1, [@]);",
    "let v = Some(@);",
    "let v = vec![@, 2];",
    "let _ = set_up(@);",
    "let _bomb = Bomb(id(@));",
    "let Some(v) = Some(@) else { return };",
    "println!(\"{}\", @);",
    "#[cfg(all())] let v = @;",
];

const HEADS: &[&str] = &[
    "{ let v = @;",
    "if @ > 0 {",
    "for _ in [1, @] {",
    "for _ in &[(@, 1)] {",
    "for _ in 0..@ {",
    "for _ in id([@, 1]) {",
];

const FAILURES: &[&str] = &["boom()", "vec![1, 2][5]", "[1][5]", "(ONE / (ONE - 1))"];

struct Function {
    lines: Vec<String>,
    /// The lines of each statement that holds others.
    compounds: Vec<RangeInclusive<usize>>,
}

impl Function {
    fn block(&mut self, random: &mut Random, depth: usize) {
        for _ in 0..=random.below(3 + depth) {
            if depth > 0 && random.below(4) == 0 {
                let start = self.lines.len();
                self.lines.push(random.pick(HEADS).into());
                self.block(random, depth - 1);
                self.lines.push("CHECK(@ > 0); }".into());
                self.compounds.push(start..=self.lines.len() - 1);
            } else {
                self.lines.push(random.pick(STATEMENTS).into());
            }
        }
    }

    /// Gives the lines at which a statement may be blamed.
    fn plant(&mut self, random: &mut Random) -> Vec<usize> {
        let at = random.below(self.lines.len());
        // A `Drop` fails in no statement but those round it.
        let is_drop = self.lines[at].contains("Bomb");
        self.lines[at] =
            self.lines[at].replace('@', if is_drop { "0" } else { random.pick(FAILURES) });
        let holders = self.compounds.iter().filter(|lines| lines.contains(&at));
        holders.map(|lines| *lines.start()).chain([at]).collect()
    }
}

#[ftest]
fn no_statement_that_passed_is_blamed() {
    let f = |seed: u64, helper: &str, check: &str| {
        let (mut random, mut source, mut suspects) = (Random(seed), PRELUDE.to_owned(), Vec::new());
        for number in 0..FUNCTIONS {
            let mut function = Function { lines: Vec::new(), compounds: Vec::new() };
            function.block(&mut random, 2);
            function.lines.push("CHECK(@ > 0);".into());
            source += &format!("\n#[ftest::ftest({check})] fn t{number}() {{ {helper}\n");
            let first_line = source.lines().count() + 1;
            suspects
                .push(Vec::from_iter(function.plant(&mut random).iter().map(|at| first_line + at)));
            source += &(function.lines.join("\n").replace('@', "1").replace("CHECK", check) + " }");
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
