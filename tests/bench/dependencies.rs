//! A clean build of each tool and what it depends on.

use crate::measure::{ROUNDS, median, usage};
use crate::tools::Tool;
use ftest_tests::{Package, cargo};

/// Not incrementally, since cargo builds no dependency from git or a registry that way.
pub fn compare(tools: &[Tool]) {
    let packages: Vec<_> = tools.iter().map(|tool| tool.package()).collect();
    let clean_build = |package: &Package| {
        package.cargo("fetch").success();
        let target = package.root.join("target");
        let seconds = usage(
            cargo(&package.root)
                .args(["build", "--quiet", "--offline"])
                .env("CARGO_TARGET_DIR", &target)
                .env("CARGO_INCREMENTAL", "0"),
        )
        .cpu_seconds;
        std::fs::remove_dir_all(target).unwrap();
        seconds
    };
    let rounds: Vec<Vec<f64>> =
        (0..ROUNDS).map(|_| packages.iter().map(clean_build).collect()).collect();
    let seconds: String = (0..tools.len())
        .map(|tool| format!(" {:.1} |", median(rounds.iter().map(|round| round[tool]))))
        .collect();
    println!("| clean build of dependencies, CPU s |{seconds}");
}
