//! Tests on files that write their expected output anew on request.

use ftest::ftest;
use ftest_tests::{Output, Program, scratch};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, process};

/// A folder in which `b.out` is stale, and a function whose body has that folder in `${GOLDEN}`.
struct Suite {
    folder: PathBuf,
    source: String,
}

impl Suite {
    fn new(body: &str) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let folder = scratch(&format!("golden/{} {}", process::id(), COUNT.fetch_add(1, Relaxed)));
        for (file, text) in [("a.in", "a"), ("a.out", "A"), ("b.in", "b"), ("b.out", "stale")] {
            fs::write(folder.join(file), text).unwrap();
        }
        let source = format!(
            "#![allow(unused_imports)]
            use std::{{env, fs, fs::read_to_string as read, io::Write, path::Path}};

            #[ftest::ftest]
            fn t() -> std::io::Result<()> {{
                {body}
                Ok(())
            }}"
        );
        Self { folder, source }
    }

    fn program(&self) -> Program {
        Program::new(&self.source).variable("GOLDEN", &self.folder)
    }

    /// Asserts that the stale file fails, is written anew, and then passes.
    #[track_caller]
    fn is_updated(&self, program: &Program, stale: &str, others: &str) {
        program.test("").gives(&format!("{stale} FAILED, {others}"));
        let all_pass = |output: Output| output.gives(&format!("{stale}, {others}"));
        all_pass(program.test_with("", &[("BLESS", "1")]));
        assert_eq!(fs::read_to_string(self.folder.join("b.out")).unwrap(), "B");
        all_pass(program.test(""));
    }
}

impl Drop for Suite {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.folder).unwrap();
    }
}

fn golden_loop(above: &str, update: &str) -> String {
    format!(
        r#"{above}
        for input in ftest::files("${{GOLDEN}}/*.in") {{
            let got = read(&input)?.to_uppercase();
            let output = input.with_extension("out");
            {update}
            assert_eq!(got, read(&output)?);
        }}"#
    )
}

const UPDATE: &str = r#"if env::var_os("BLESS").is_some() { fs::write(&output, &got)?; }"#;

#[ftest]
fn each_file_has_a_test_that_updates_it() {
    let f = |above: &str, update: &str, others: &str| {
        let suite = Suite::new(&golden_loop(above, update));
        let others = format!("t::a_in, t::files_added_since_the_build, {others}");
        suite.is_updated(&suite.program(), "t::b_in", &others);
    };
    let bless = r#"let bless = env::var("BLESS").is_ok();"#;

    f("", UPDATE, ""); // asking in the loop
    f(bless, "if bless { fs::write(&output, &got)?; continue; }", ""); // asking above it
    f(bless, "if bless { fs::File::create(&output)?.write_all(got.as_bytes())?; }", ""); // by a file
    f("assert!(true); // other\n", UPDATE, "t::other"); // beside another case

    // by a copy
    f(
        bless,
        r#"let actual = input.with_extension("actual");
        fs::write(&actual, &got)?;
        if bless { fs::copy(&actual, &output)?; }"#,
        "",
    );
}

#[test]
fn a_strict_run_updates_them_too() {
    let suite = Suite::new(&golden_loop("", UPDATE));
    suite.is_updated(&suite.program().strict(), "t", "");
}

#[ftest]
fn rows_that_may_meet_in_a_file_are_still_refused() {
    let f = |body: &str| {
        let said = Suite::new(body).program().one_error();
        assert!(said.contains("a write to a file") && said.contains("a file of its own"), "{said}");
    };

    f(&golden_loop("", r#"fs::write("scratch", &got)?;"#)); // one path for all
    f(&golden_loop("", r#"let scratch = "scratch"; fs::copy(&output, scratch)?;"#)); // a copy to one path
    f(&golden_loop("", "env::set_current_dir(&output)?;")); // the working folder
    f(&golden_loop("", "fs::write(&output, &got)?;").repeat(2)); // a second loop over what is written
}

#[test]
fn a_loop_over_a_list_is_told_what_to_write() {
    let names = r#"["a", "b"]"#;
    let row = format!(
        r#"let input = Path::new(env!("GOLDEN")).join(name).with_extension("in");
            let got = read(&input)?.to_uppercase();
            let output = input.with_extension("out");
            {UPDATE}
            assert_eq!(got, read(&output)?)"#
    );
    let said = Suite::new(&format!("for name in {names} {{ {row}; }}")).program().one_error();
    let run = said.split('`').find(|code| code.starts_with("ftest::run(")).expect(&said);
    let suite = Suite::new(&format!("for name in {names} {{ {} }}", run.replace("..", &row)));
    suite.is_updated(&suite.program(), "t::name_b", "t::name_a");
}

#[ftest]
fn a_debugger_that_lacks_the_variable_gets_its_value_from_the_build() {
    let f = |paths: &str, results: &str| {
        let suite =
            Suite::new(&format!("// all\nfor path in {paths} {{ assert!(path.is_file()); }}"));
        let program = suite.program();
        program.test("").gives(results);
        assert!(!program.test_with("", &[("GOLDEN", "elsewhere")]).succeeded);
    };

    // split
    f(r#"ftest::files("${GOLDEN}/a.in")"#, "t::all::a_in, t::all::files_added_since_the_build");

    // not split
    f(r#"ftest::files("${GOLDEN}/a.in").iter().rev()"#, "t::all");
}
