//! The macro's `tune` stage changes only what a build costs.

use crate::differential;
use ftest_tests::{FTEST, Output, Program, repository, run, scratch};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::process::Command;

/// Functions that between them get every kind of tuning.
fn tuned_functions() -> String {
    let calls: String = (0..99).map(|n| format!("f({n}, &limit)?;\n")).collect();
    let assertions: String =
        (0..99).map(|n| format!("let n = u8::from(true) + {n}; assert!(n != 70);\n")).collect();
    format!(
        r#"
        struct Loud;
        impl Drop for Loud {{
            fn drop(&mut self) {{ println!("dropped") }}
        }}

        #[ftest::ftest]
        fn short() {{
            let f = |n: u8, s: &str| assert!(n > 0, "{{s}}");
            f(0, "zero");
            f(1, "one");
        }}

        #[ftest::ftest]
        fn long() -> Result<(), String> {{
            let (_loud, limit) = (Loud, vec![50]);
            let f = |n: u8, limit: &Vec<u8>| if n == limit[0] {{
                Err(format!("{{n}}"))
            }} else {{
                assert!(n != 60);
                Ok(())
            }};
            {calls}
            println!("tear-down");
            Ok(())
        }}

        #[ftest::ftest]
        fn assertions() {{
            {assertions}
        }}"#
    )
}

/// rustc builds the macro alone, against the dependencies that are already built.
fn untuned_macro() -> PathBuf {
    let library = scratch("untuned").join(format!("{DLL_PREFIX}plain{DLL_SUFFIX}"));
    let mut rustc = Command::new("rustc");
    rustc.arg(repository().join("ftest-macros/src/lib.rs")).arg("-o").arg(&library);
    rustc.args(["--crate-name=plain", "--crate-type=proc-macro", "--edition=2024"]);
    rustc.args(["--cfg=ftest_untuned", "--extern=proc_macro"]);
    rustc.args(FTEST.flags_for(&["syn", "quote", "proc_macro2", "unicode_ident"]));
    run(&mut rustc).success();
    library
}

#[test]
#[ignore = "builds the macro again"]
fn tests_behave_the_same_without_it() {
    let own = tuned_functions();
    let source = differential::attribute::source(7) + &own;
    let printed = |output: Output| {
        // The number of the thread and the time differ.
        let lines = output.stdout.lines().filter(|line| !line.starts_with("test result"));
        lines
            .map(|line| line.rsplit(") panicked").next().unwrap().to_owned() + "\n")
            .collect::<String>()
    };
    let library = untuned_macro();
    let programs = |source: &str| {
        [
            Program::new(source),
            Program::new(&source.replace("ftest::ftest", "plain::ftest")).link("plain", &library),
        ]
    };
    // Each sign stands for one kind of tuning.
    let expansions = programs(&own).map(|program| program.expansion());
    for sign in ["fn f(n: u8, s", "fn __ftest_cases", "#[inline(always)]", "enter_cases"] {
        assert_eq!(expansions.each_ref().map(|code| code.contains(sign)), [true, false], "{sign}");
    }
    let outputs = programs(&source).map(|program| program.test("--show-output --test-threads=1"));
    let results = outputs[0].results();
    assert_eq!(
        Vec::from_iter(results.iter().filter_map(|result| result.strip_suffix(" FAILED"))),
        ["assertions::u8_from_true_69", "long::f_50_limit", "long::f_60_limit", "short::f_0_zero"]
    );
    let [tuned, untuned] = outputs.map(printed);
    assert!(tuned == untuned, "{tuned}");
}
