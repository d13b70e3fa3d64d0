//! One source file, compiled by rustc as a test and run.

use crate::libraries::Libraries;
use crate::{Output, repository, run, scratch};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Starting the compiler through rustup's proxy takes a tenth of a small program's time.
pub static TOOLCHAIN: LazyLock<PathBuf> = LazyLock::new(|| {
    let sysroot = run(Command::new("rustc").arg("--print=sysroot")).success().stdout;
    Path::new(sysroot.trim()).join("bin")
});

/// Asserts that `source` compiles without a warning and [gives](Output::gives) `results`.
#[track_caller]
pub fn check(source: &str, results: &str) -> Output {
    Program::new(source).test("").gives(results)
}

pub struct Program {
    folder: PathBuf,
    compiler: &'static str,
    edition: u32,
    flags: Vec<String>,
    /// The value of `FTEST_STRICT`.
    strict: &'static str,
    /// These are set for the build alone.
    variables: Vec<(&'static str, PathBuf)>,
}

impl Program {
    /// The source becomes `case.rs`, as it is.
    pub fn new(source: &str) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let folder = scratch(&format!(
            "programs/{} {}",
            std::process::id(),
            COUNT.fetch_add(1, Ordering::Relaxed)
        ));
        fs::write(folder.join("case.rs"), source).unwrap();
        Self {
            folder,
            compiler: "rustc",
            edition: 2024,
            strict: "",
            variables: Vec::new(),
            // Linking the standard library's debug information would take a quarter of the time.
            flags: [
                vec!["--test".into(), "-Cstrip=debuginfo".into()],
                Libraries::for_program(source).flags(),
            ]
            .concat(),
        }
    }

    pub fn edition(mut self, edition: u32) -> Self {
        self.edition = edition;
        self
    }

    pub fn strict(self) -> Self {
        self.strict_as("1")
    }

    /// Builds and runs it with this value of `FTEST_STRICT`.
    pub fn strict_as(mut self, value: &'static str) -> Self {
        self.strict = value;
        self
    }

    /// Sets a variable for the build, and not for the run.
    pub fn variable(mut self, name: &'static str, folder: &Path) -> Self {
        self.variables.push((name, folder.into()));
        self
    }

    pub fn flags(mut self, flags: &str) -> Self {
        self.flags.extend(flags.split_whitespace().map(String::from));
        self
    }

    /// Makes each of the compiler's messages one line, which starts with its place.
    pub fn short_messages(self) -> Self {
        self.flags("--json=diagnostic-short")
    }

    /// On Windows a backtrace has names only with debug information.
    pub fn with_symbols(self) -> Self {
        self.flags("-g -Cstrip=none")
    }

    pub fn clippy(mut self) -> Self {
        self.compiler = "clippy-driver";
        self.flags("-Wclippy::pedantic")
    }

    /// Puts a crate out of reach.
    pub fn without(mut self, name: &str) -> Self {
        self.flags.retain(|flag| !flag.starts_with(&format!("--extern={name}=")));
        self
    }

    /// Lets rustc take its unstable options.
    pub fn unstable(self) -> Self {
        self.flags("-Zunstable-options")
    }

    /// Links ftest by these flags, in which `FILE` stands for each file of its library and `FOLDER`
    /// for a folder that holds only those.
    pub fn passing_ftest_as(self, flags: &str) -> Self {
        let mut all = String::new();
        for library in self.flags.iter().filter_map(|flag| flag.strip_prefix("--extern=ftest=")) {
            let copy = format!("libftest.{}", library.rsplit('.').next().unwrap());
            fs::copy(library, self.folder.join(&copy)).unwrap();
            all = all + " " + &flags.replace("FILE", &copy).replace("FOLDER", ".");
        }
        self.without("ftest").flags(&all)
    }

    pub fn link(mut self, name: &str, library: &Path) -> Self {
        self.flags.push(format!("--extern={name}={}", library.display()));
        self
    }

    pub fn library(mut self) -> Self {
        self.flags.retain(|flag| flag != "--test");
        self.flags("--crate-type=lib")
    }

    fn compiler(&self) -> Command {
        let mut compiler = Command::new(TOOLCHAIN.join(self.compiler));
        compiler.args(["case.rs", "--edition", &self.edition.to_string()]).args(&self.flags);
        if self.flags.iter().any(|flag| flag.starts_with("-Z")) {
            compiler.env("RUSTC_BOOTSTRAP", "1");
        }
        compiler.envs(self.variables.iter().cloned());
        in_package(&mut compiler).env("FTEST_STRICT", self.strict).current_dir(&self.folder);
        compiler
    }

    /// What the compiler says with this value of `FTEST_EXPLAIN`.
    pub fn explain(&self, pattern: &str) -> String {
        run(self.compiler().env("FTEST_EXPLAIN", pattern).arg("--emit=metadata")).success().stderr
    }

    pub fn compile(&self) -> Output {
        let mut compiler = self.compiler();
        compiler.arg("--error-format=json").arg("-o").arg(self.executable());
        let mut output = run(&mut compiler);
        for line in std::mem::take(&mut output.stderr).lines() {
            let Ok(message) = serde_json::from_str::<Value>(line) else {
                output.stderr += &format!("{line}\n");
                continue;
            };
            output.stderr += message["rendered"].as_str().unwrap_or_default();
            let code = message["code"]["code"].as_str().unwrap_or_default().to_owned();
            match message["level"].as_str() {
                // The closing count of errors and warnings has no place.
                _ if message["spans"].as_array().is_none_or(Vec::is_empty) => {}
                Some("error") => output.errors.push(code),
                _ => output.warnings.push(code),
            }
        }
        output
    }

    fn executable(&self) -> PathBuf {
        self.folder.join("case").with_extension(std::env::consts::EXE_EXTENSION)
    }

    /// The source with its macros expanded.
    pub fn expansion(&self) -> String {
        run(self.compiler().env("RUSTC_BOOTSTRAP", "1").arg("-Zunpretty=expanded")).success().stdout
    }

    /// Compiles without a warning, and runs the tests with arguments that white space separates.
    #[track_caller]
    pub fn test(&self, arguments: &str) -> Output {
        self.test_with(arguments, &[])
    }

    /// The same, with these environment variables.
    #[track_caller]
    pub fn test_with(&self, arguments: &str, variables: &[(&str, &str)]) -> Output {
        if !self.executable().exists() {
            let warnings = self.compile().success().stderr;
            assert!(warnings.is_empty(), "{warnings}");
        }
        let mut tests = Command::new(self.executable());
        // A snapshot in a documentation example is written beside it.
        tests.env("FTEST_STRICT", self.strict);
        tests.env("INSTA_WORKSPACE_ROOT", &self.folder).env("INSTA_UPDATE", "always");
        // These tests may themselves be run from an editor.
        for name in ["VSCODE_ESM_ENTRYPOINT", "VSCODE_AMD_ENTRYPOINT", "RUST_ANALYZER_USE_POSTCARD"]
        {
            tests.env_remove(name);
        }
        run(in_package(&mut tests)
            .envs(variables.iter().copied())
            .args(arguments.split_whitespace())
            .current_dir(&self.folder))
    }

    /// Asserts that it compiles, and returns all that the compiler said.
    #[track_caller]
    pub fn lints(&self) -> String {
        self.compile().success().stderr
    }

    /// Asserts that compiling fails with one error, and returns all that the compiler said.
    #[track_caller]
    pub fn one_error(&self) -> String {
        let output = self.compile();
        assert_eq!(output.errors.len(), 1, "{}", output.stderr);
        output.stderr
    }

    /// Asserts that it compiles with one of ftest's warnings, and returns all that the compiler said.
    #[track_caller]
    pub fn one_warning(&self) -> String {
        let output = self.compile().success();
        assert_eq!(output.warnings, ["deprecated"], "{}", output.stderr);
        output.stderr
    }
}

/// The manual's examples of `ftest::files` read that package's data.
fn in_package(command: &mut Command) -> &mut Command {
    command.env("CARGO_MANIFEST_DIR", repository().join("ftest"))
}

impl Drop for Program {
    fn drop(&mut self) {
        // A failure leaves its program behind, to be looked at.
        if !std::thread::panicking() {
            fs::remove_dir_all(&self.folder).unwrap();
        }
    }
}
