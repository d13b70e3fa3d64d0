//! A clean build of each tool and what it depends on.

use crate::measure::{ROUNDS, interleaved, medians};
use crate::tools::Tool;
use ftest_tests::{Package, cargo};
use std::process::Command;

pub fn compare(tools: &[Tool]) {
    let packages: Vec<_> = tools.iter().map(|tool| tool.package()).collect();
    for package in &packages {
        package.cargo("fetch").success();
    }
    let builds = interleaved(&packages, ROUNDS, clean_build);
    let seconds: String = medians(&builds, |usage| usage.cpu_seconds)
        .iter()
        .map(|seconds| format!(" {seconds:.1} |"))
        .collect();
    println!("| clean build of dependencies, CPU s |{seconds}");
}

/// Not incremental, since cargo builds no dependency from git or a registry that way.
fn clean_build(package: &Package) -> Command {
    let target = package.root.join("target");
    if target.exists() {
        std::fs::remove_dir_all(&target).unwrap();
    }
    let mut build = cargo(&package.root);
    build
        .args(["build", "--quiet", "--offline"])
        .env("CARGO_TARGET_DIR", target)
        .env_remove("CARGO_PROFILE_DEV_DEBUG");
    build
}
