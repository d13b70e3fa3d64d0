//! Under `FTEST_STRICT`, a generated function prints and ends as the plain test does, or else the
//! build is refused where it would have had a warning or an error.
//!
//! For a long run: `SEED=7 FUNCTIONS=5000 cargo test --test suite differential::strict -- --nocapture`.

use super::ordinary_tests::KEPT;
use super::stateful_tests::Style;
use super::{attribute, ordinary_tests, setting, stateful_tests};
use ftest::ftest;
use ftest_tests::{Output, Program};
use std::collections::BTreeSet;

const FUNCTIONS_IN_A_FILE: u64 = 50;

/// This makes every check depend on all the checks before it, through state that no token shows.
const HIDDEN_STATE: &str = r#"
    thread_local!(static TOTAL: Cell<u64> = Cell::new(0); static STORE: Counter = counter());
    fn ok(id: u64, n: u64) -> bool {
        let file = std::thread::current().name().unwrap().to_owned();
        let kept = std::fs::read_to_string(&file).unwrap_or_default() + &n.to_string();
        std::fs::write(file, &kept).unwrap();
        let total = TOTAL.replace(TOTAL.get() + id);
        visibly_ok(id, n + total + kept.len() as u64 + STORE.with(Counter::next))
    }"#;

/// The program without the functions that are `left_out`, whose lines stay empty.
fn source(prelude: &str, functions: &[String], left_out: &BTreeSet<usize>) -> String {
    let text = |(index, function): (usize, &String)| match left_out.contains(&index) {
        true => "\n".repeat(function.lines().count()),
        false => function.clone(),
    };
    functions.iter().enumerate().map(text).fold(prelude.to_owned() + "\n", |all, next| all + &next)
}

/// The functions that the compiler refuses, and those of which it says one of `signs`. An error hides
/// those of later passes, so it compiles until none is left.
fn objections(
    prelude: &str,
    functions: &[String],
    program: impl Fn(&str) -> Program,
    signs: &[&str],
) -> BTreeSet<usize> {
    let owners = functions.iter().enumerate();
    let owners: Vec<_> =
        owners.flat_map(|(index, code)| vec![index; code.lines().count()]).collect();
    let mut found = BTreeSet::new();
    loop {
        let program = program(&source(prelude, functions, &found)).short_messages();
        let (output, before) = (program.flags("--emit=metadata").compile(), found.len());
        for message in output.stderr.lines().filter_map(|line| line.strip_prefix("case.rs:")) {
            if signs.iter().any(|sign| message.contains(sign)) {
                let line: usize = message.split(':').next().unwrap().parse().unwrap();
                found.insert(owners[line - (prelude.to_owned() + "\n").lines().count() - 1]);
            }
        }
        if output.succeeded {
            return found;
        }
        assert!(found.len() > before, "{}", output.stderr);
    }
}

fn run(program: &Program) -> Output {
    program.compile().success();
    // With one thread, the tests would share the prelude's state.
    program.test("--show-output --test-threads=2")
}

/// Every order of `#[ftest]`, `#[test]` and another crate's test attribute.
const ORDERS: [&str; 11] = [
    "#[ftest::ftest]",
    "#[ftest::ftest] #[test]",
    "#[test] #[ftest::ftest]",
    "#[ftest::ftest] #[test_log::test]",
    "#[test_log::test] #[ftest::ftest]",
    "#[ftest::ftest] #[test] #[test_log::test]",
    "#[ftest::ftest] #[test_log::test] #[test]",
    "#[test] #[ftest::ftest] #[test_log::test]",
    "#[test] #[test_log::test] #[ftest::ftest]",
    "#[test_log::test] #[ftest::ftest] #[test]",
    "#[test_log::test] #[test] #[ftest::ftest]",
];

/// The results of one function's tests, and of those below it, each once.
fn results_of(name: &str, results: &[String]) -> (BTreeSet<String>, BTreeSet<String>) {
    let all = results.iter().filter(|result| result.split([' ', ':']).next() == Some(name));
    all.cloned().partition(|result| !result.contains("::"))
}

/// Function `n` is a `#[test]` called `tn`, and gets one of `orders` in place of that. This gives how
/// many passed, failed and were refused.
fn compare(prelude: &str, functions: &[String], orders: &[&str]) -> [usize; 3] {
    let annotate = |(function, order): (&String, &&str)| {
        // test-log itself changes the precedence of a macro's `$sum * 2`.
        function.replacen("#[test]", if function.contains('$') { orders[0] } else { order }, 1)
    };
    let annotated: Vec<_> = functions.iter().zip(orders.iter().cycle()).map(annotate).collect();
    let without_kept = |function: &String| {
        function
            .lines()
            .map(|line| if line.contains(KEPT) { "\n".into() } else { format!("{line}\n") })
            .collect()
    };
    let plain: &[String] = &functions.iter().map(without_kept).collect::<Vec<_>>();
    let strict = |source: &str| Program::new(source).strict();
    let refused = objections(prelude, &annotated, strict, &[": error"]);
    let mut doubted: Vec<_> = annotated.iter().map(|_| String::from("\n")).collect();
    refused.iter().for_each(|&index| doubted[index].clone_from(&annotated[index]));
    let usual = objections(prelude, &doubted, Program::new, &[": error", "use of deprecated"]);
    assert_eq!(refused.difference(&usual).next().map(|&index| &plain[index]), None);

    let expected = run(&Program::new(&source(prelude, plain, &refused)));
    let actual = run(&strict(&source(prelude, &annotated, &refused)));
    // A split cannot tell a macro's variable from its caller's, and so refuses a few more.
    let split = (orders.len() > 1).then(|| {
        let refused = objections(prelude, &annotated, Program::new, &[": error"]);
        (run(&Program::new(&source(prelude, &annotated, &refused))).results(), refused)
    });
    let (expected_results, actual_results) = (expected.results(), actual.results());
    let mut counts = [0, 0, refused.len()];
    for (index, function) in
        annotated.iter().enumerate().filter(|(index, _)| !refused.contains(index))
    {
        let name = format!("t{index}");
        let (whole, kept) = results_of(&name, &actual_results);
        let printed = |output: &Output| {
            let lines = output.printed_by(&name).lines().take_while(|line| !line.is_empty());
            lines.map(String::from).collect::<Vec<_>>()
        };
        assert_eq!(whole, results_of(&name, &expected_results).0, "{function}");
        assert_eq!(printed(&actual), printed(&expected), "{function}");
        assert_eq!(kept.len(), function.matches(KEPT).count(), "{function}");
        if let Some((split, _)) = split.as_ref().filter(|(_, refused)| !refused.contains(&index)) {
            let (_, cases) = results_of(&name, split);
            assert!(!cases.is_empty() && kept.is_subset(&cases), "{kept:?} {cases:?} {function}");
        }
        counts[usize::from(whole.iter().any(|result| result.ends_with("FAILED")))] += 1;
    }
    counts
}

#[ftest]
fn no_order_of_attributes_leaves_a_function_without_a_test() {
    let f = |import: &str, strict: &'static str| {
        let function = |(index, order)| {
            format!("{order} fn t{index}() {{ let f = |n: u8| assert!(n > 0); f(1); f(0); }}\n")
        };
        let functions: String = ORDERS.iter().enumerate().map(function).collect();
        let results =
            run(&Program::new(&format!("{import} {functions}")).strict_as(strict)).results();
        for (index, order) in ORDERS.iter().enumerate() {
            let (whole, cases) = results_of(&format!("t{index}"), &results);
            assert!(whole.union(&cases).any(|result| result.ends_with("FAILED")), "{order}");
        }
    };

    for import in [
        "",                       // standard test
        "use test_log::test;",    // imported test
        "use ftest::auto::test;", // auto mode
    ] {
        f(import, "0"); // split
        f(import, "1"); // strict
    }
}

#[ftest]
fn the_strict_verdict_is_the_plain_tests() {
    let seed = setting("SEED", 1);
    let f = |prelude: &str, orders: &[&str], function: &mut dyn FnMut(&str) -> String| {
        let mut counts = [0; 3];
        for _ in 0..setting("FUNCTIONS", FUNCTIONS_IN_A_FILE).div_ceil(FUNCTIONS_IN_A_FILE) {
            let functions: Vec<_> =
                (0..FUNCTIONS_IN_A_FILE).map(|index| function(&format!("t{index}"))).collect();
            for (count, more) in counts.iter_mut().zip(compare(prelude, &functions, orders)) {
                *count += more;
            }
        }
        println!("passed, failed and refused: {counts:?}");
        let [passed, failed, refused] = counts;
        assert!(passed.min(failed) * 20 > passed + failed + refused, "too few: {counts:?}");
    };
    let with_state = stateful_tests::PRELUDE.replace("fn ok(", "fn visibly_ok(") + HIDDEN_STATE;
    let stateful = |style| {
        let mut generator = stateful_tests::Generator::new(style, seed);
        move |name: &str| format!("#[test] fn {name}() {{ {} }}\n", generator.body())
    };

    f(&with_state, &ORDERS[..1], &mut stateful(Style::Helpers)); // with helpers
    f(&with_state, &ORDERS[..1], &mut stateful(Style::NoHelper)); // without helpers

    // ordinary tests
    {
        let mut generator = ordinary_tests::Generator::new(seed);
        // A function that should panic stays split.
        let mut function = |name: &str| generator.function(name).replace("#![should_panic]", "");
        f(ordinary_tests::PRELUDE, &ORDERS[..1], &mut function);
    }

    // ordinary tests with edges
    {
        let mut generator = ordinary_tests::Generator::with_edges(seed);
        // test-log moves the body into a block, where an inner attribute means something else.
        let mut function = |name: &str| {
            generator.function(name).replace("#![should_panic]", "").replace("#![ignore]", "")
        };
        f(ordinary_tests::PRELUDE, &ORDERS, &mut function);
    }
}

/// These functions are long, `async` or return a `Result`, and they all pass.
#[test]
fn every_call_runs_once_and_in_order() {
    let output =
        Program::new(&attribute::source(setting("SEED", 1))).strict().test("--show-output");
    let results = output.results();
    assert!(output.succeeded && results.len() == 2 * attribute::FUNCTIONS, "{results:?}");
    for plain in results.iter().filter(|name| name.starts_with("plain")) {
        assert_eq!(output.printed_by(&plain.replace("plain", "split")), output.printed_by(plain));
    }
}
