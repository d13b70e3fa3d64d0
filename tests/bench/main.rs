//! What ftest costs, beside hand-written tests and its peers. See `docs/performance.md`.
//!
//! Arguments narrow the run: names of parts, names of tools, and `cpu` to do without valgrind.

mod compile;
mod keystroke;
mod limit;
mod measure;
mod tools;

use ftest_tests::cargo;
use measure::{has_valgrind, median, usage};
use tools::{Shape, Tool};

const ROUNDS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Meter {
    Instructions,
    CpuTime,
}

#[derive(Clone, Copy)]
enum Part {
    Compile(Shape),
    Dependencies,
    Limit,
    Keystroke,
}

const PARTS: [(&str, Part); 7] = [
    ("usual", Part::Compile(Shape { functions: 200, cases: 6 })),
    ("100", Part::Compile(Shape { functions: 1, cases: 100 })),
    ("1000", Part::Compile(Shape { functions: 1, cases: 1000 })),
    ("10000", Part::Compile(Shape { functions: 1, cases: 10_000 })),
    ("dependencies", Part::Dependencies),
    ("limit", Part::Limit),
    ("keystroke", Part::Keystroke),
];

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let is_given = |name: &str| arguments.iter().any(|argument| argument == name);
    // `cargo test --all-targets` runs this too, without that flag.
    if !is_given("--bench") {
        return;
    }
    let known: Vec<_> = PARTS
        .map(|(name, _)| name)
        .into_iter()
        .chain(Tool::ALL.map(Tool::name))
        .chain(["cpu"])
        .collect();
    if let Some(unknown) = arguments
        .iter()
        .find(|argument| *argument != "--bench" && !known.contains(&argument.as_str()))
    {
        eprintln!("unknown argument `{unknown}`; choose from: {}", known.join(", "));
        std::process::exit(2);
    }
    let all_tools = !Tool::ALL.iter().any(|tool| is_given(tool.name()));
    let all_parts = !PARTS.iter().any(|(name, _)| is_given(name));
    let tools: Vec<_> = Tool::ALL
        .into_iter()
        .filter(|&tool| all_tools || tool == Tool::HandWritten || is_given(tool.name()))
        .collect();
    let meter =
        if has_valgrind() && !is_given("cpu") { Meter::Instructions } else { Meter::CpuTime };

    println!("| | {} |", tools.iter().map(|tool| tool.name()).collect::<Vec<_>>().join(" | "));
    println!("|---{}|", "|---".repeat(tools.len()));
    for (_, part) in PARTS.into_iter().filter(|(name, _)| all_parts || is_given(name)) {
        match part {
            Part::Compile(shape) => compile::compare(&tools, shape, meter),
            Part::Dependencies => dependencies(&tools),
            Part::Limit => limit::check(),
            Part::Keystroke
                if is_given("keystroke") || std::env::var_os("RUST_ANALYZER").is_some() =>
            {
                keystroke::time()
            }
            Part::Keystroke => println!("keystroke: left out, since RUST_ANALYZER is not set"),
        }
    }
}

/// The first value, and the others as ratios to it.
fn print_row(label: &str, values: &[f64]) {
    let ratios: String =
        values[1..].iter().map(|value| format!(" {:.2}x |", value / values[0])).collect();
    println!("| {label} | {:.2} |{ratios}", values[0]);
}

/// Not incrementally, since cargo builds no dependency from git or a registry that way.
fn dependencies(tools: &[Tool]) {
    let packages: Vec<_> = tools.iter().map(|tool| tool.package()).collect();
    let clean_build = |package: &ftest_tests::Package| {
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
