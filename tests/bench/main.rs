//! What ftest costs, beside hand-written tests and its peers. See `docs/performance.md`.
//!
//! Arguments narrow the run: names of parts, names of tools, and `cpu` to do without valgrind.

mod compile;
mod dependencies;
mod files;
mod growth;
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
    /// A shape that only these tools are measured in.
    Only(&'static [Tool], Shape),
    Growth,
    Files,
    Rows,
    Dependencies,
    Limit,
    Keystroke,
}

const USUAL: Shape = Shape { functions: 200, cases: 6 };
const PARTS: [(&str, Part); 15] = [
    ("usual", Part::Compile(USUAL)),
    ("1000", Part::Compile(Shape { functions: 1, cases: 1000 })),
    ("2000", Part::Compile(Shape { functions: 1, cases: 2000 })),
    ("10000", Part::Compile(Shape { functions: 1, cases: 10_000 })),
    ("assertions", Part::Only(&Tool::WITHOUT_HELPER, USUAL)),
    ("assertions-1000", Part::Only(&Tool::WITHOUT_HELPER, Shape { functions: 1, cases: 1000 })),
    ("inputs", Part::Only(&Tool::WITH_INPUTS, USUAL)),
    ("whole", Part::Only(&Tool::STORIES, Shape { functions: 600, cases: 1 })),
    ("line", Part::Only(&Tool::WITH_LINE, USUAL)),
    ("growth", Part::Growth),
    ("files", Part::Files),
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
    for (name, part) in PARTS.into_iter().filter(|(name, _)| all_parts || is_given(name)) {
        match part {
            Part::Compile(shape) => compile::compare(&tools, shape, meter),
            Part::Only(tools, shape) => {
                println!(
                    "{name}: {}",
                    tools.iter().map(|tool| tool.name()).collect::<Vec<_>>().join(", ")
                );
                compile::compare(tools, shape, meter);
            }
            Part::Growth => growth::compare(),
            Part::Files => files::compare(),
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
