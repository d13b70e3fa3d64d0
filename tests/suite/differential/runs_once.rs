//! Generated functions whose loops fail at random. No test runs a statement, or a row, twice.

use crate::random::Random;
use ftest_tests::Program;
use std::collections::HashSet;

const FUNCTIONS: usize = 40;
const PRELUDE: &str = "#![allow(unused)]
    fn ran(id: &str) -> u32 { println!(\"ran {id}\"); 1 }
    fn bad(id: &str, n: u32, from: u32) -> bool { n >= from && ran(&format!(\"{id} {n}\")) + n % 2 > 1 }";

fn statement(random: &mut Random, id: usize) -> String {
    // The failures of a long loop start after the rows that are written down.
    let from = random.pick(&["0", "3", "1200", "9999"]);
    let rows = format!("for n in (0..{from} % 9999 + 30).step_by(ran(\"{id} head\") as usize)");
    let is_good = format!("!bad(\"{id}\", n, {from})");
    match random.below(9) {
        0 => format!("ran(\"{id}\");"),
        1 => format!("let v{id} = ran(\"{id}\");"),
        2 => format!("f(ran(\"{id}\") > {});", random.below(2)),
        3 | 4 => format!("{rows} {{ f({is_good}); }}"),
        5 => format!("{rows} {{ f(true); ({is_good}).then_some(()).ok_or(n)?; }}"),
        6 => format!("{{ let mut sum = ran(\"{id}\"); {rows} {{ sum += n; f({is_good}); }} }}"),
        7 => format!("if ran(\"{id}\") > 0 {{ {rows} {{ f({is_good}); }} ran(\"{id} after\"); }}"),
        _ => format!("{rows} {{ for m in 0..n.min(1) {{ f({is_good}); }} }}"),
    }
}

#[test]
fn a_test_runs_its_function_once() {
    let mut random = Random(20);
    let mut source = PRELUDE.to_owned();
    for function in 0..FUNCTIONS {
        let body: String = (0..5).map(|id| statement(&mut random, id) + "\n").collect();
        source += &format!(
            "#[ftest::ftest(f)] fn t{function}() -> Result<(), u32> {{
                ran(\"start\"); let f = |is_good: bool| assert!(is_good); f(true); {body} Ok(()) }}"
        );
    }
    let output = Program::new(&source).test("--show-output");
    let mut went_on = 0;
    for result in output.results() {
        let printed = output.printed_by(result.trim_end_matches(" FAILED"));
        let mut seen = HashSet::new();
        for line in printed.lines().filter(|line| line.starts_with("ran ")) {
            assert!(seen.insert(line), "{result} printed `{line}` twice");
        }
        assert!(seen.contains("ran start"), "{result}");
        went_on += usize::from(printed.matches("case failed").count() > 1);
    }
    assert!(went_on > FUNCTIONS / 2, "only {went_on} tests went on after a failing row");
}
