//! How the cost of a test for each file grows, from 1,000 files to 10,000, with ten exceptions.

use crate::compile::rustc;
use crate::measure::usage;
use ftest_tests::{ecosystem, link_flags, run, scratch};
use std::fs;
use std::process::Command;

const EXCEPTIONS: usize = 10;

pub fn compare() {
    let flags = link_flags(&ecosystem());
    let exceptions: Vec<_> = (0..EXCEPTIONS).map(|n| format!("data/**/{n}.txt")).collect();
    let source = format!(
        "#[ftest::ftest] fn t() {{
            for path in ftest::files_except(\"data/**/*.txt\", &{exceptions:?}) {{ assert!(path.is_file()); }}
        }}"
    );
    let [few, many] = [1000, 10_000].map(|files| {
        let folder = scratch(&format!("files-{files}"));
        for n in 0..files {
            let path = folder.join(format!("data/{}/{n}.txt", n % 10));
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "").unwrap();
        }
        fs::write(folder.join("cases.rs"), &source).unwrap();
        let build = usage(&mut rustc(&folder, &flags)).cpu_seconds;
        let mut tests = Command::new(folder.join("cases"));
        tests.env("CARGO_MANIFEST_DIR", &folder);
        assert_eq!(run(&mut tests).success().results().len(), files - EXCEPTIONS + 1);
        [build, usage(&mut tests).wall_seconds]
    });
    println!(
        "10,000 files: built in {:.1} CPU s and run in {:.2} s, which is {:.1} and {:.1} times what 1,000 take",
        many[0],
        many[1],
        many[0] / few[0],
        many[1] / few[1]
    );
}
