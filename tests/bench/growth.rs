//! How the cost of checking one function grows when it gets ten times as long.

use crate::compile::rustc;
use crate::measure::usage;
use ftest_tests::{ecosystem, link_flags, scratch};

const HELPER: &str = "let f = |word: &str, n: usize| assert!(word.len() + n > 0);\n";

/// A body is `start`, then copies of `part` with their number for `@`, then copies of `closing`.
struct Shape {
    name: &'static str,
    attribute: &'static str,
    copies: usize,
    start: &'static str,
    part: &'static str,
    closing: &'static str,
}

const CALLS: Shape = Shape {
    name: "calls",
    attribute: "ftest::ftest",
    copies: 200,
    start: HELPER,
    part: "// case @\nf(\"a\", @);\n\n",
    closing: "",
};
const IMPORTED: Shape = Shape { attribute: "ftest::auto::test", start: "assert!(true);", ..CALLS };
const SHAPES: [Shape; 8] = [
    CALLS,
    Shape { name: "a `let` before each call", part: "let word = \"@\"; f(word, 1);\n", ..CALLS },
    Shape {
        name: "the same under `#[cfg]`",
        part: "let word = \"@\"; #[cfg(test)] f(word, 1);\n",
        ..CALLS
    },
    Shape {
        name: "many helpers",
        copies: 25,
        part: "let g@ = |n: u32| assert!(n > 0); g@(1); g@(2);\n",
        ..CALLS
    },
    Shape { name: "one line that is not ASCII", part: "f(\"ü\", @); ", ..CALLS },
    Shape { name: "blocks", part: "{ let n = u32::pow(@, 1); assert_eq!(n, @); }\n", ..IMPORTED },
    Shape {
        name: "`else if`",
        start: "assert!(true); if false {}",
        part: " else if @ > 0 { assert!(true); }",
        ..IMPORTED
    },
    Shape {
        name: "nested `fn`s",
        copies: 2,
        part: "assert!(true); fn a@() { b@() } fn b@() { a@();",
        closing: "}",
        ..IMPORTED
    },
];

pub fn compare() {
    let (folder, flags) = (scratch("growth"), link_flags(&ecosystem()));
    for shape in SHAPES {
        let seconds = |attribute: &str, copies: usize| {
            let parts: String =
                (0..copies).map(|n| shape.part.replace('@', &n.to_string())).collect();
            let (start, end) = (shape.start, shape.closing.repeat(copies));
            let source =
                format!("#![allow(warnings)] #[{attribute}] fn t() {{\n{start}{parts}{end}\n}}");
            std::fs::write(folder.join("cases.rs"), source).unwrap();
            usage(rustc(&folder, &flags).arg("--emit=metadata")).cpu_seconds
        };
        let growth =
            |attribute| seconds(attribute, 10 * shape.copies) / seconds(attribute, shape.copies);
        println!(
            "{}: {:.0} times the CPU time, and {:.0} as a plain test",
            shape.name,
            growth(shape.attribute),
            growth("test")
        );
    }
}
