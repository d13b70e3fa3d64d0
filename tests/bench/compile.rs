//! Builds, rebuilds and runs one shape of tests with each tool.

use crate::measure::{Meter, ROUNDS, instructions, interleaved, medians};
use crate::tools::{Shape, Tool, edited};
use ftest_tests::{TOOLCHAIN, link_flags, run};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

/// One tool's tests in one shape.
struct Subject {
    folder: PathBuf,
    flags: Vec<String>,
    source: String,
}

/// rustc as cargo calls it for a debug test build. The real one, for valgrind to see, not rustup's proxy.
pub fn rustc(folder: &Path, flags: &[String]) -> Command {
    let mut rustc = Command::new(TOOLCHAIN.join("rustc"));
    rustc
        .env("CARGO_MANIFEST_DIR", folder)
        .current_dir(folder)
        .args(["cases.rs", "--test", "--edition=2024", "-Cdebuginfo=2", "-Cembed-bitcode=no"])
        .args(flags);
    rustc
}

impl Subject {
    fn new(tool: Tool, shape: Shape) -> Self {
        let folder = tool.package().root;
        Self { flags: link_flags(&folder), folder, source: tool.source(shape) }
    }

    /// Incremental, as cargo's builds are, and from an empty cache.
    fn build(&self) -> Command {
        let cache = self.folder.join("cache");
        if cache.exists() {
            fs::remove_dir_all(cache).unwrap();
        }
        self.compile(&self.source)
    }

    /// After a build: one case is edited, or edited back.
    fn rebuild(&self) -> Command {
        let last = fs::read_to_string(self.folder.join("cases.rs")).unwrap();
        let next = if last == self.source { edited(&self.source) } else { self.source.clone() };
        assert_ne!(next, last);
        self.compile(&next)
    }

    fn compile(&self, source: &str) -> Command {
        fs::write(self.folder.join("cases.rs"), source).unwrap();
        let mut rustc = rustc(&self.folder, &self.flags);
        rustc.arg("-Cincremental=cache");
        rustc
    }

    fn tests(&self) -> Command {
        let mut tests = Command::new(self.folder.join("cases"));
        tests.current_dir(&self.folder);
        tests
    }
}

pub fn compare(tools: &[Tool], shape: Shape, meter: Meter) {
    let subjects: Vec<_> = tools.iter().map(|&tool| Subject::new(tool, shape)).collect();
    let rounds = |count, command: fn(&Subject) -> Command| interleaved(&subjects, count, command);
    let label = |measure: &str| format!("{} x {}: {measure}", shape.functions, shape.cases);

    let builds = rounds(if meter == Meter::CpuTime { ROUNDS } else { 1 }, Subject::build);
    for subject in &subjects {
        assert_eq!(
            run(&mut subject.tests()).success().results().len(),
            shape.functions * shape.cases
        );
    }
    if meter == Meter::CpuTime {
        let runs = rounds(2 * ROUNDS + 1, Subject::tests);
        print_row(&label("run, ms"), &medians(&runs, |usage| usage.wall_seconds * 1000.0));
        print_row(&label("build, CPU s"), &medians(&builds, |usage| usage.cpu_seconds));
        print_row(
            &label("rebuild, CPU s"),
            &medians(&rounds(ROUNDS, Subject::rebuild), |usage| usage.cpu_seconds),
        );
    } else {
        let runs: Vec<_> =
            counted(&subjects, Subject::tests).iter().map(|billions| billions * 1000.0).collect();
        print_row(&label("run, 10^6 instructions"), &runs);
        print_row(&label("build, 10^9 instructions"), &counted(&subjects, Subject::build));
        print_row(&label("rebuild, 10^9 instructions"), &counted(&subjects, Subject::rebuild));
    }
    print_row(&label("peak memory, MB"), &medians(&builds, |usage| usage.peak_megabytes));
}

/// Counts do not depend on the machine's load, so every core takes a share, the dearest first.
fn counted(subjects: &[Subject], command: fn(&Subject) -> Command) -> Vec<f64> {
    let mut counts = vec![0.0; subjects.len()];
    let queue = Mutex::new(subjects.iter().zip(&mut counts).rev());
    let next = || queue.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some((subject, count)) = next() {
                    *count = instructions(&command(subject));
                }
            });
        }
    });
    counts
}

/// The first value, and the others as ratios to it.
fn print_row(label: &str, values: &[f64]) {
    let ratios: String =
        values[1..].iter().map(|value| format!(" {:.3}x |", value / values[0])).collect();
    println!("| {label} | {:.2} |{ratios}", values[0]);
}
