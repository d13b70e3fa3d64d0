//! One function with as many cases as ftest allows compiles and passes, on the default stack.

use crate::compile::rustc;
use crate::measure::usage;
use ftest_tests::{ecosystem, link_flags, run, scratch};
use std::process::Command;

const PLAIN: &str = "fn t()";
const FALLIBLE: &str = "fn t() -> Result<(), String>";
const ASYNC: &str = "#[tokio::test] async fn t() -> Result<(), String>";

pub fn check() {
    let (folder, flags) = (scratch("limit"), link_flags(&ecosystem()));
    for (form, cases, header, helper, suffix) in [
        ("plain", 20_000, PLAIN, "let f = |@|", ""),
        ("with `?`", 20_000, FALLIBLE, "let f = |@| -> Result<(), String>", "?"),
        ("`async fn` with `?`", 20_000, ASYNC, "async fn f(@) -> Result<(), String>", ".await?"),
        (
            "async closure with `?`",
            5000,
            ASYNC,
            "let f = async |@| -> Result<(), String>",
            ".await?",
        ),
    ] {
        let end = if header == PLAIN { "" } else { "Ok(())" };
        let check = "assert_eq!(s.split('/').collect::<Vec<_>>(), want);";
        let semicolon = if helper.starts_with("let") { ";" } else { "" };
        let helper = helper.replace('@', "s: &str, want: Vec<&str>");
        let calls: String = (0..cases)
            .map(|n| format!("f(\"a{n}/b\", vec![\"a{n}\", \"b\"]){suffix};\n"))
            .collect();
        let source = format!(
            "#[ftest::ftest] {header} {{ {helper} {{ {check} {end} }}{semicolon}\n{calls} {end} }}"
        );
        std::fs::write(folder.join("cases.rs"), source).unwrap();
        let build = usage(&mut rustc(&folder, &flags));
        assert_eq!(run(&mut Command::new(folder.join("cases"))).success().results().len(), cases);
        println!(
            "{cases} cases, {form}: all pass; built in {:.0} CPU s and {:.0} MB",
            build.cpu_seconds, build.peak_megabytes
        );
    }
}
