//! One function with as many cases as ftest allows compiles and passes, on the default stack.

use crate::compile::rustc;
use crate::measure::usage;
use ftest_tests::{ecosystem, link_flags, run, scratch};
use std::process::Command;

const CASES: usize = 20_000;

pub fn check() {
    let (folder, flags) = (scratch("limit"), link_flags(&ecosystem()));
    let fallible = "-> Result<(), String>";
    for (form, attribute, qualifier, output, suffix, end) in [
        ("plain", "", "", "", "", ""),
        ("with ?", "", "", fallible, "?", "Ok(())"),
        ("async with ?", "#[tokio::test]", "async", fallible, ".await?", "Ok(())"),
    ] {
        let calls: String = (0..CASES)
            .map(|n| format!("f(\"a{n}/b\", vec![\"a{n}\", \"b\"]){suffix};\n"))
            .collect();
        let check = "assert_eq!(s.split('/').collect::<Vec<_>>(), want);";
        let helper =
            format!("let f = {qualifier} |s: &str, want: Vec<&str>| {output} {{ {check} {end} }};");
        let source = format!(
            "#[ftest::ftest] {attribute} {qualifier} fn t() {output} {{ {helper}\n{calls} {end} }}"
        );
        std::fs::write(folder.join("cases.rs"), source).unwrap();
        let build = usage(&mut rustc(&folder, &flags));
        assert_eq!(run(&mut Command::new(folder.join("cases"))).success().results().len(), CASES);
        println!(
            "{CASES} cases, {form}: all pass; built in {:.0} CPU s and {:.0} MB",
            build.cpu_seconds, build.peak_megabytes
        );
    }
}
