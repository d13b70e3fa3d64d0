//! Running a command, and reading what a test harness printed.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A folder in the build directory, which outlives the run and so keeps builds warm.
pub fn scratch(name: &str) -> PathBuf {
    static TARGET: LazyLock<PathBuf> = LazyLock::new(|| {
        let arguments = ["metadata", "--no-deps", "--format-version=1"];
        let metadata =
            run(Command::new("cargo").args(arguments).current_dir(repository())).success();
        let metadata: serde_json::Value = serde_json::from_str(&metadata.stdout).unwrap();
        metadata["target_directory"].as_str().unwrap().into()
    });
    let folder = TARGET.join("scratch").join(name);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// Cargo in `folder`, clear of the settings of the run that started it.
pub fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new("cargo");
    for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("NEXTEST")) {
        cargo.env_remove(name);
    }
    sharing_builds(&mut cargo).current_dir(folder).env("CARGO_TERM_COLOR", "never");
    cargo
}

/// Gives every cargo that the tests start one build directory, and the same quick settings.
pub(crate) fn sharing_builds(command: &mut Command) -> &mut Command {
    command
        .env("CARGO_TARGET_DIR", scratch("target"))
        .env("CARGO_INCREMENTAL", "0")
        .env("CARGO_PROFILE_DEV_DEBUG", "0")
        .env_remove("FTEST_STRICT")
}

pub fn run(command: &mut Command) -> Output {
    if command.get_envs().all(|(name, _)| name != "RUST_BACKTRACE") {
        command.env("RUST_BACKTRACE", "0");
    }
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Output {
        succeeded: output.status.success(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
        ..Output::default()
    }
}

#[derive(Default)]
pub struct Output {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
    /// The codes of rustc's errors, such as `E0308` or a lint's name. One without a code is empty.
    pub errors: Vec<String>,
    pub warnings: Vec<String>,
}

impl Output {
    #[track_caller]
    pub fn success(self) -> Self {
        assert!(self.succeeded, "{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Sorted. Each is a test's name, then ` FAILED` or ` ignored` unless it passed.
    pub fn results(&self) -> Vec<String> {
        let result = |line: &str| {
            let (name, state) = line.strip_prefix("test ")?.split_once(" ... ")?;
            let name = name.trim_end_matches(" - should panic");
            Some(format!("{name} {}", state.split(',').next()?).trim_end_matches(" ok").to_owned())
        };
        sorted(self.stdout.lines().filter_map(result))
    }

    /// Sorted, from `--list`.
    pub fn listed(&self) -> Vec<String> {
        sorted(self.stdout.lines().filter_map(|line| line.strip_suffix(": test")).map(String::from))
    }

    /// Asserts that exactly these [`results`](Self::results) came, given with commas between.
    #[track_caller]
    pub fn gives(self, expected: &str) -> Self {
        let expected = sorted(
            expected
                .split(',')
                .map(|result| result.trim().to_owned())
                .filter(|result| !result.is_empty()),
        );
        assert_eq!(self.results(), expected, "{}\n{}", self.stdout, self.stderr);
        self
    }

    /// What the harness captured from one test, which must have run.
    #[track_caller]
    pub fn printed_by(&self, test: &str) -> &str {
        let has_run = self.stdout.contains(&format!("test {test} "));
        assert!(has_run, "there is no test {test}\n{}", self.stdout);
        let after = self
            .stdout
            .split_once(&format!("---- {test} stdout ----\n"))
            .map_or("", |(_, after)| after);
        // The harness ends each test's output with a newline, and the last with one more.
        let end = ["\n---- ", "\n\nfailures:", "\n\nsuccesses:"]
            .iter()
            .filter_map(|next| after.find(next))
            .min();
        &after[..end.unwrap_or(after.len())]
    }

    #[track_caller]
    pub fn prints(self, test: &str, text: &str) -> Self {
        assert!(
            self.printed_by(test).contains(text),
            "{test} did not print {text:?}\n{}",
            self.stdout
        );
        self
    }
}

fn sorted(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items
}
