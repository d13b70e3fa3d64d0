//! Unless ftest gives a warning or an error, a split function passes exactly when the plain test does,
//! and then its checks see the same values.

use super::stateful_tests::{Generator, PRELUDE, Style};
use ftest::ftest;
use ftest_tests::Program;
use std::collections::BTreeSet;

const FUNCTIONS: usize = 150;

/// The numbers of the functions at which the compiler said something of this level.
fn functions_with(level: &str, said: &str) -> Vec<usize> {
    let place =
        |line: &str| line.strip_prefix("case.rs:")?.split(':').next()?.parse::<usize>().ok();
    let lines = said.lines().filter(|line| line.contains(level)).filter_map(place);
    BTreeSet::from_iter(lines.map(|line| line - 2)).into_iter().collect()
}

#[ftest]
fn the_split_passes_exactly_when_the_plain_test_does() {
    let f = |style: Style, seed: u64| {
        let mut generator = Generator::new(style, seed);
        let bodies: Vec<_> = (0..FUNCTIONS).map(|_| generator.body()).collect();
        let program = |left_out: &[usize]| {
            let line = |(n, body)| match left_out.contains(&n) {
                true => "\n".into(),
                false => format!(
                    "#[ftest::ftest] fn split_{n}() {{ {body} }} #[test] fn plain_{n}() {{ {body} }}\n"
                ),
            };
            let functions: String = bodies.iter().enumerate().map(line).collect();
            Program::new(&format!("{PRELUDE}\n{functions}")).short_messages()
        };
        let said = program(&[]).flags("--emit=metadata").compile().stderr;
        assert!(!said.contains("error["), "{said}");
        let left_out = [": error", ": warning"].map(|level| functions_with(level, &said));
        let left_out = left_out.concat();
        // A change that refused or doubted most functions would otherwise pass.
        assert!(left_out.len() < FUNCTIONS * 3 / 5, "{} were left out", left_out.len());
        let output = program(&left_out).test("--show-output");
        let results = output.results();
        let seen = |prefix: String| {
            let tests = results.iter().filter(|result| format!("{result} ").starts_with(&prefix));
            let lines = tests.flat_map(|test| output.printed_by(test).lines());
            lines.filter(|line| line.starts_with("saw")).collect::<BTreeSet<_>>()
        };
        let fails = |prefix: String| {
            results.iter().any(|result| result.starts_with(&prefix) && result.ends_with("FAILED"))
        };
        let mut verdicts = [0, 0];
        for n in (0..FUNCTIONS).filter(|n| !left_out.contains(n)) {
            let plain_fails = fails(format!("plain_{n} "));
            assert_eq!(fails(format!("split_{n}::")), plain_fails, "{}", bodies[n]);
            if !plain_fails {
                assert_eq!(
                    seen(format!("split_{n}::")),
                    seen(format!("plain_{n} ")),
                    "{}",
                    bodies[n]
                );
            }
            verdicts[usize::from(plain_fails)] += 1;
        }
        assert!(
            verdicts.iter().all(|&count| count > FUNCTIONS / 20),
            "too few of each verdict: {verdicts:?}"
        );
    };

    // with helpers
    f(Style::Helpers, 1);
    #[ignore = "a second seed"]
    f(Style::Helpers, 2);

    // without
    f(Style::NoHelper, 1);
    #[ignore = "a second seed"]
    f(Style::NoHelper, 2);
}
