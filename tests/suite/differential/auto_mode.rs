//! Auto mode changes no verdict, error or warning of a generated test.
//!
//! For a long run: `SEED=7 FUNCTIONS=20000 cargo test --test suite differential::auto_mode`.

use super::ordinary_tests::{Generator, PRELUDE};
use super::setting;
use ftest_tests::Program;
use std::collections::{BTreeMap, BTreeSet};

const FUNCTIONS_IN_A_FILE: u64 = 250;

/// What rustc and the harness said of one function.
#[derive(Debug, Default, PartialEq)]
struct Outcome {
    diagnostics: BTreeSet<String>,
    has_failed: bool,
    has_run: bool,
}

/// The outcome of each function, and how many were split. Function `n` is called `tn`.
fn outcomes(import: &str, functions: &[String]) -> (Vec<Outcome>, usize) {
    let mut source = format!("{import} {PRELUDE}");
    let mut function_at_line = BTreeMap::from([(0, 0)]);
    let mut line = source.lines().count() + 1;
    for (index, function) in functions.iter().enumerate() {
        function_at_line.insert(line, index);
        line += function.lines().count();
        source += function;
    }
    let program = Program::new(&source).short_messages();
    let compiled = program.compile();
    assert!(compiled.succeeded || !import.is_empty(), "{}", compiled.stderr);

    let mut outcomes: Vec<_> = functions.iter().map(|_| Outcome::default()).collect();
    for diagnostic in compiled.stderr.lines().filter_map(|line| line.strip_prefix("case.rs:")) {
        let line: usize = diagnostic.split(':').next().unwrap().parse().unwrap();
        let (_, &index) = function_at_line.range(..=line).next_back().unwrap();
        // rustc ignores a lint level on a macro call, and says so. In a case it takes effect.
        if !diagnostic.ends_with("unused attribute `allow`") {
            outcomes[index].diagnostics.insert(diagnostic.into());
        }
    }
    let mut split = BTreeSet::new();
    // With one thread, the tests would share the prelude's state.
    let results = compiled.succeeded.then(|| program.test("--test-threads=2").results());
    for result in results.unwrap_or_default() {
        let index: usize = result[1..].split([':', ' ']).next().unwrap().parse().unwrap();
        outcomes[index].has_failed |= result.ends_with(" FAILED");
        outcomes[index].has_run |= !result.ends_with(" ignored");
        split.extend(result.contains("::").then_some(index));
    }
    (outcomes, split.len())
}

#[test]
fn the_import_changes_no_outcome() {
    let mut generator = Generator::new(setting("SEED", 1));
    let files = setting("FUNCTIONS", FUNCTIONS_IN_A_FILE).div_ceil(FUNCTIONS_IN_A_FILE);
    for _ in 0..files {
        let functions: Vec<_> = (0..FUNCTIONS_IN_A_FILE)
            .map(|index| generator.function(&format!("t{index}")))
            .collect();
        let ((plain, _), (imported, split)) = std::thread::scope(|scope| {
            let plain = scope.spawn(|| outcomes("", &functions));
            let imported = outcomes("use ftest::auto::test;", &functions);
            (plain.join().unwrap(), imported)
        });
        // After an error nothing has run, so only the functions with a new diagnostic matter.
        let has_built = imported.iter().any(|outcome| outcome.has_run);
        let mut differences = String::new();
        for ((function, plain), imported) in functions.iter().zip(&plain).zip(&imported) {
            if plain != imported
                && (has_built || !imported.diagnostics.is_subset(&plain.diagnostics))
            {
                differences += &format!("{function}plain: {plain:?}\nimport: {imported:?}\n\n");
            }
        }
        assert!(has_built && differences.is_empty(), "{differences}");
        assert!(split > functions.len() / 5, "only {split} functions were split");
        assert!(plain.iter().any(|outcome| outcome.has_failed));
    }
}
