//! The macro's `tune` step changes only what a build costs.

use crate::differential;
use ftest_tests::{Program, cargo, repository, run, scratch};

const TUNED: &str = r#"
    struct Loud;
    impl Drop for Loud { fn drop(&mut self) { println!("dropped") } }

    #[ftest::ftest]
    fn short() { let f = |n: u8, s: &str| assert!(n > 0, "{s}"); f(0, "zero"); f(1, "one"); }

    #[ftest::ftest]
    fn long() -> Result<(), String> {
        let (_loud, limit) = (Loud, vec![50]);
        let f = |n: u8, limit: &Vec<u8>| if n == limit[0] { Err(format!("{n}")) } else { assert!(n != 60); Ok(()) };
        CALLS
        println!("tear-down");
        Ok(())
    }

    #[ftest::ftest]
    fn pieces() { PIECES }"#;

#[test]
fn tests_behave_the_same_without_it() {
    let arguments =
        ["rustc", "--locked", "-p", "ftest-macros", "--lib", "--", "--cfg", "ftest_untuned"];
    run(cargo(repository()).args(arguments).env("CARGO_TARGET_DIR", scratch("untuned"))).success();
    let library =
        format!("{}ftest_macros{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    let repeated =
        |code: &str| (0..99).map(|n| code.replace('@', &n.to_string()) + "\n").collect::<String>();
    let own = TUNED
        .replace("CALLS", &repeated("f(@, &limit)?;"))
        .replace("PIECES", &repeated("let n = u8::from(true) + @; assert!(n != 70);"));
    let source = differential::attribute::source(7) + &own;
    let printed = |program: Program| {
        let stdout = program.test("--show-output --test-threads=1").stdout;
        // The number of the thread and the time differ.
        let lines = stdout.lines().filter(|line| !line.starts_with("test result"));
        lines
            .map(|line| line.rsplit(") panicked").next().unwrap().to_owned() + "\n")
            .collect::<String>()
    };
    let untuned = Program::new(&source.replace("ftest::ftest", "plain::ftest"))
        .link("plain", &scratch("untuned").join("debug").join(library));
    let tuned = Program::new(&source);
    // A helper that is a `fn`, a batch in a `fn`, and the function's own codegen unit.
    let expansions = [&tuned, &untuned].map(Program::expansion);
    for sign in ["fn f(n: u8, s", "fn __ftest_cases", "#[inline(always)]"] {
        assert_eq!(expansions.each_ref().map(|code| code.contains(sign)), [true, false], "{sign}");
    }
    let tuned = printed(tuned);
    assert_eq!(tuned.matches("FAILED").count(), 4);
    assert!(tuned == printed(untuned), "{tuned}");
}
