//! The same tests, written for each tool.

use ftest_tests::{LINE, Package};

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    HandWritten,
    Ftest(Helper),
    TestCase,
    Rstest,
    Yare,
    /// An `assert_eq!` in each test, to compare [`Helper::None`] with.
    HandWrittenAssertions,
    /// Plain tests that `ftest::auto::test` leaves whole, without that import.
    HandWrittenStories,
    AutoStories,
    /// `#[ftest]` functions in a crate that is in auto mode.
    FtestWithLine,
    /// Tests with two `let`s each, to compare [`Helper::WithInputs`] with.
    HandWrittenInputs,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Helper {
    Closure,
    Capturing,
    /// A closure that returns a value.
    Returning,
    Nested,
    /// A closure, whose every call has two `let`s of input.
    WithInputs,
    None,
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub functions: usize,
    pub cases: usize,
}

const PARAMETERS: &str = "s: &str, sep: &str, want: Vec<&str>";
const BODY: &str = "{ assert_eq!(s.split(sep).collect::<Vec<_>>(), want); }";
const SPLIT: &str =
    "fn split<'s>(s: &'s str, sep: &str) -> Vec<&'s str> { s.split(sep).collect() }\n";

impl Tool {
    pub const WITH_HELPER: [Self; 8] = [
        Self::HandWritten,
        Self::Ftest(Helper::Closure),
        Self::Ftest(Helper::Capturing),
        Self::Ftest(Helper::Returning),
        Self::Ftest(Helper::Nested),
        Self::TestCase,
        Self::Rstest,
        Self::Yare,
    ];
    pub const WITHOUT_HELPER: [Self; 2] = [Self::HandWrittenAssertions, Self::Ftest(Helper::None)];

    pub const STORIES: [Self; 2] = [Self::HandWrittenStories, Self::AutoStories];

    pub const WITH_INPUTS: [Self; 2] = [Self::HandWrittenInputs, Self::Ftest(Helper::WithInputs)];
    pub const WITH_LINE: [Self; 3] =
        [Self::HandWritten, Self::Ftest(Helper::Closure), Self::FtestWithLine];

    pub fn name(self) -> &'static str {
        match self {
            Self::HandWritten
            | Self::HandWrittenAssertions
            | Self::HandWrittenStories
            | Self::HandWrittenInputs => "hand-written",
            Self::AutoStories | Self::FtestWithLine => "ftest-line",
            Self::Ftest(Helper::Closure | Helper::WithInputs | Helper::None) => "ftest",
            Self::Ftest(Helper::Capturing) => "ftest-capturing",
            Self::Ftest(Helper::Returning) => "ftest-returning",
            Self::Ftest(Helper::Nested) => "ftest-nested",
            Self::TestCase => "test-case",
            Self::Rstest => "rstest",
            Self::Yare => "yare",
        }
    }

    /// A package that depends on the tool and nothing else.
    pub fn package(self) -> Package {
        let dependency = match self {
            Self::HandWritten
            | Self::HandWrittenAssertions
            | Self::HandWrittenStories
            | Self::HandWrittenInputs => String::new(),
            Self::Ftest(_) => Package::ftest_by_path(),
            Self::AutoStories | Self::FtestWithLine => Package::both_crates_by_path(),
            Self::TestCase => "test-case = \"3.4\"".into(),
            Self::Rstest => "rstest = \"0.29\"".into(),
            Self::Yare => "yare = \"3.0\"".into(),
        };
        Package::with_dependencies(&format!("bench-{}", self.name()), &dependency)
    }

    pub fn source(self, shape: Shape) -> String {
        if self == Self::FtestWithLine {
            return LINE.to_owned() + &Self::Ftest(Helper::Closure).source(shape);
        }
        if Self::STORIES.contains(&self) {
            let import = if self == Self::AutoStories { LINE } else { "" };
            return import.to_owned()
                + SPLIT
                + &(0..shape.functions).map(story).collect::<String>();
        }
        let functions = (0..shape.functions).map(|function| self.function(function, shape.cases));
        let shared = if Self::WITHOUT_HELPER.contains(&self) { SPLIT } else { "" };
        [shared.to_owned()].into_iter().chain(functions).collect()
    }

    fn function(self, function: usize, cases: usize) -> String {
        let case = |n: usize| {
            let arguments = format!(r#""a{n}/b/c", "/", vec!["a{n}", "b", "c"]"#);
            let assertion =
                format!(r#"assert_eq!(split("a{n}/b/c", "/"), vec!["a{n}", "b", "c"]);"#);
            // The name that ftest gives, wherever a name has to be written.
            let name = format!("f_a{n}_b_c_slash_vec_a{n}_b_c");
            let with_inputs = format!(
                r#"let s = "a{n}/b/c"; let want = vec!["a{n}", "b", "c"]; f(s, "/", want);"#
            );
            match self {
                Self::HandWrittenInputs => {
                    format!("    #[test]\n    fn case_{n}() {{ {with_inputs} }}\n")
                }
                Self::Ftest(Helper::WithInputs) => {
                    format!("\n    // case {n}\n    {with_inputs}\n")
                }
                Self::HandWritten => {
                    format!("    #[test]\n    fn {name}() {{ f({arguments}); }}\n")
                }
                Self::HandWrittenAssertions => {
                    format!("    #[test]\n    fn split_a{n}_b_c_slash() {{ {assertion} }}\n")
                }
                Self::Ftest(Helper::None) => format!("    {assertion}\n"),
                Self::Ftest(_) => format!("    f({arguments});\n"),
                Self::TestCase => format!("#[test_case::test_case({arguments})]\n"),
                Self::Rstest => format!("#[case({arguments})]\n"),
                Self::Yare => format!("    {name} = {{ {arguments} }},\n"),
                Self::HandWrittenStories | Self::AutoStories | Self::FtestWithLine => {
                    unreachable!()
                }
            }
        };
        let cases: String = (function * cases..(function + 1) * cases).map(case).collect();
        let name = format!("split_{function}");
        match self {
            Self::HandWritten | Self::HandWrittenInputs => {
                format!("mod {name} {{\n    fn f({PARAMETERS}) {BODY}\n{cases}}}\n")
            }
            Self::HandWrittenAssertions => {
                format!("mod {name} {{\n    use super::split;\n{cases}}}\n")
            }
            Self::Ftest(helper) => {
                let helper = match helper {
                    Helper::Closure | Helper::WithInputs => {
                        format!("let f = |{PARAMETERS}| {BODY};")
                    }
                    Helper::Capturing => format!(
                        "let most = 9; let f = |{PARAMETERS}| {};",
                        BODY.replace("split(", "splitn(most, ")
                    ),
                    Helper::Returning => {
                        format!("let f = |{PARAMETERS}| {};", BODY.replace("; }", "; s.len() }"))
                    }
                    Helper::Nested => format!("fn f({PARAMETERS}) {BODY}"),
                    Helper::None => String::new(),
                };
                format!("#[ftest::ftest]\nfn {name}() {{\n    {helper}\n{cases}}}\n")
            }
            Self::TestCase => format!("{cases}fn {name}({PARAMETERS}) {BODY}\n"),
            Self::Rstest => {
                let parameters = PARAMETERS.replace(", ", ", #[case] ");
                format!("#[rstest::rstest]\n{cases}fn {name}(#[case] {parameters}) {BODY}\n")
            }
            Self::Yare => {
                format!("#[yare::parameterized(\n{cases})]\nfn {name}({PARAMETERS}) {BODY}\n")
            }
            Self::HandWrittenStories | Self::AutoStories | Self::FtestWithLine => unreachable!(),
        }
    }
}

/// The commonest tests that stay whole, in turn: one assertion, a `let` and its checks, and a story.
fn story(n: usize) -> String {
    let parts = format!(r#"split("a{n}/b/c", "/")"#);
    let body = match n % 3 {
        0 => format!("assert_eq!({parts}.len(), 3);"),
        1 => format!(
            "let parts = {parts};\nassert_eq!(parts[1], \"b\");\nassert!(parts.contains(&\"c\"));"
        ),
        _ => {
            let steps = "parts.push(\"d\");\nassert_eq!(parts.pop(), Some(\"d\"));\n".repeat(3);
            format!(
                "let mut parts = {parts};\n{steps}let rest = parts.split_off(1);\nassert_eq!(rest.len(), 2);"
            )
        }
    };
    format!("#[test]\nfn story_{n}() {{\n{body}\n}}\n")
}

/// The source after one case's input is edited, in a way that changes no tool's name for it.
pub fn edited(source: &str) -> String {
    source.replacen("\"a3/b/c\"", "\"A3/b/c\"", 1).replacen("[\"a3\"", "[\"A3\"", 1)
}
