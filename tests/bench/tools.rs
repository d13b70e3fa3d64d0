//! The same tests, written for each tool.

use ftest_tests::Package;

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    HandWritten,
    Ftest,
    /// ftest at its dearest: with a helper that captures a variable.
    FtestCapturing,
    TestCase,
    Rstest,
    Yare,
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub functions: usize,
    pub cases: usize,
}

const PARAMETERS: &str = "s: &str, sep: &str, want: Vec<&str>";
const BODY: &str = "{ assert_eq!(s.split(sep).collect::<Vec<_>>(), want); }";

impl Tool {
    pub const ALL: [Self; 6] = [
        Self::HandWritten,
        Self::Ftest,
        Self::FtestCapturing,
        Self::TestCase,
        Self::Rstest,
        Self::Yare,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::HandWritten => "hand-written",
            Self::Ftest => "ftest",
            Self::FtestCapturing => "ftest-capturing",
            Self::TestCase => "test-case",
            Self::Rstest => "rstest",
            Self::Yare => "yare",
        }
    }

    /// A package that depends on the tool and nothing else.
    pub fn package(self) -> Package {
        let dependency = match self {
            Self::HandWritten => String::new(),
            Self::Ftest | Self::FtestCapturing => Package::ftest_by_path(),
            Self::TestCase => "test-case = \"3.4\"".into(),
            Self::Rstest => "rstest = \"0.29\"".into(),
            Self::Yare => "yare = \"3.0\"".into(),
        };
        Package::with_dependencies(&format!("bench-{}", self.name()), &dependency)
    }

    pub fn source(self, shape: Shape) -> String {
        (0..shape.functions).map(|function| self.function(function, shape.cases)).collect()
    }

    fn function(self, function: usize, cases: usize) -> String {
        let case = |n: usize| {
            let arguments = format!(r#""a{n}/b/c", "/", vec!["a{n}", "b", "c"]"#);
            // The name that ftest gives, wherever a name has to be written.
            let name = format!("f_a{n}_b_c_slash_vec_a{n}_b_c");
            match self {
                Self::HandWritten => {
                    format!("    #[test]\n    fn {name}() {{ f({arguments}); }}\n")
                }
                Self::Ftest | Self::FtestCapturing => format!("    f({arguments});\n"),
                Self::TestCase => format!("#[test_case::test_case({arguments})]\n"),
                Self::Rstest => format!("#[case({arguments})]\n"),
                Self::Yare => format!("    {name} = {{ {arguments} }},\n"),
            }
        };
        let cases: String = (function * cases..(function + 1) * cases).map(case).collect();
        let name = format!("split_{function}");
        match self {
            Self::HandWritten => {
                format!("mod {name} {{\n    fn f({PARAMETERS}) {BODY}\n{cases}}}\n")
            }
            Self::Ftest => format!(
                "#[ftest::ftest]\nfn {name}() {{\n    let f = |{PARAMETERS}| {BODY};\n{cases}}}\n"
            ),
            Self::FtestCapturing => {
                let helper = format!(
                    "let most = 9;\n    let f = |{PARAMETERS}| {};",
                    BODY.replace("split(", "splitn(most, ")
                );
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
        }
    }
}

/// The source after one case's input is edited, in a way that changes no tool's name for it.
pub fn edited(source: &str) -> String {
    source.replacen(r#""a3/b/c", "/", vec!["a3""#, r#""A3/b/c", "/", vec!["A3""#, 1)
}
