//! What ftest costs, beside hand-written tests and its peers. See `docs/performance.md`.
//!
//! Arguments narrow the run: names of parts, names of tools, and `cpu` to do without valgrind.

mod compile;
mod dependencies;
mod keystroke;
mod limit;
mod measure;
mod rows;
mod tools;

use measure::{Meter, has_valgrind};
use tools::{Shape, Tool};

#[derive(Clone, Copy)]
enum Part {
    Compile(Shape),
    /// The same without a helper, which only ftest and hand-written tests can do.
    Assertions(Shape),
    /// Functions that `ftest::auto::test` leaves whole, with that import and without.
    Whole,
    Rows,
    Dependencies,
    Limit,
    Keystroke,
}

const PARTS: [(&str, Part); 11] = [
    ("usual", Part::Compile(Shape { functions: 200, cases: 6 })),
    ("100", Part::Compile(Shape { functions: 1, cases: 100 })),
    ("1000", Part::Compile(Shape { functions: 1, cases: 1000 })),
    ("10000", Part::Compile(Shape { functions: 1, cases: 10_000 })),
    ("assertions", Part::Assertions(Shape { functions: 200, cases: 6 })),
    ("assertions-1000", Part::Assertions(Shape { functions: 1, cases: 1000 })),
    ("whole", Part::Whole),
    ("rows", Part::Rows),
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
        .chain(Tool::WITH_HELPER.map(Tool::name))
        .chain(["cpu"])
        .collect();
    if let Some(unknown) = arguments
        .iter()
        .find(|argument| *argument != "--bench" && !known.contains(&argument.as_str()))
    {
        eprintln!("unknown argument `{unknown}`; choose from: {}", known.join(", "));
        std::process::exit(2);
    }
    let all_tools = !Tool::WITH_HELPER.iter().any(|tool| is_given(tool.name()));
    let all_parts = !PARTS.iter().any(|(name, _)| is_given(name));
    let tools: Vec<_> = Tool::WITH_HELPER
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
            Part::Assertions(shape) => {
                println!("Without a helper: hand-written, and ftest");
                compile::compare(&Tool::WITHOUT_HELPER, shape, meter);
            }
            Part::Whole => {
                println!(
                    "Functions of 10 statements that stay whole: without the import, and with it"
                );
                compile::compare(&Tool::STORIES, Shape { functions: 200, cases: 1 }, meter);
            }
            Part::Rows => rows::compare(),
            Part::Dependencies => dependencies::compare(&tools),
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
