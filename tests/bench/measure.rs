//! What one command costs. It reads Linux's `/proc`.

use ftest_tests::run;
use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub const ROUNDS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Meter {
    Instructions,
    CpuTime,
}

#[derive(Clone, Copy)]
pub struct Usage {
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub peak_megabytes: f64,
}

/// No other child of this process may end meanwhile, since its CPU time would be counted too.
pub fn usage(command: &mut Command) -> Usage {
    let (cpu_before, start) = (children_cpu_seconds(), Instant::now());
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    let mut peak_megabytes = 0.0;
    let status = loop {
        if let Some(status) = child.try_wait().unwrap() {
            break status;
        }
        peak_megabytes = high_water_megabytes(child.id()).unwrap_or(peak_megabytes);
        std::thread::sleep(Duration::from_millis(1));
    };
    assert!(status.success(), "{command:?}");
    Usage {
        cpu_seconds: children_cpu_seconds() - cpu_before,
        wall_seconds: start.elapsed().as_secs_f64(),
        peak_megabytes,
    }
}

/// For each subject, its usage in each round. They take turns, so that drift hits them alike.
pub fn interleaved<S>(
    subjects: &[S],
    rounds: usize,
    command: fn(&S) -> Command,
) -> Vec<Vec<Usage>> {
    let mut usages = vec![Vec::new(); subjects.len()];
    for _ in 0..rounds {
        for (subject, usages) in subjects.iter().zip(&mut usages) {
            usages.push(usage(&mut command(subject)));
        }
    }
    usages
}

pub fn medians(usages: &[Vec<Usage>], field: fn(&Usage) -> f64) -> Vec<f64> {
    usages.iter().map(|rounds| median(rounds.iter().map(field))).collect()
}

fn high_water_megabytes(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

fn children_cpu_seconds() -> f64 {
    const TICKS_PER_SECOND: f64 = 100.0;
    let stat = fs::read_to_string("/proc/self/stat").unwrap();
    let user_and_system = stat.rsplit_once(')').unwrap().1.split_whitespace().skip(13).take(2);
    user_and_system.map(|ticks| ticks.parse::<f64>().unwrap()).sum::<f64>() / TICKS_PER_SECOND
}

pub fn has_valgrind() -> bool {
    Command::new("valgrind").arg("--version").output().is_ok()
}

/// In billions, for the process itself and not for the linker that it starts.
pub fn instructions(command: &Command) -> f64 {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]);
    valgrind
        .arg(command.get_program())
        .args(command.get_args())
        .current_dir(command.get_current_dir().unwrap());
    valgrind.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let log = run(&mut valgrind).success().stderr;
    let count = log.split_once("refs:").expect(&log).1.split_whitespace().next().unwrap();
    count.replace(',', "").parse::<f64>().unwrap() / 1e9
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
