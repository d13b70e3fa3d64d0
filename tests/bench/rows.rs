//! What it costs a passing loop of a million cheap rows that a failing row could be named.

use crate::compile::rustc;
use crate::measure::{interleaved, medians};
use ftest_tests::{ecosystem, link_flags, run, scratch};
use std::process::Command;

const ROUNDS: usize = 21;
const BODY: &str = "() {
    let f = |n: u32, want: u32| assert_eq!(n % 2, want);
    for n in 0..1_000_000 { f(n, n & 1); }
}";

pub fn compare() {
    let flags = link_flags(&ecosystem());
    let programs = ["test", "ftest::ftest"].map(|attribute| {
        let folder = scratch(&format!("rows-{}", attribute.len()));
        std::fs::write(folder.join("cases.rs"), format!("#[{attribute}] fn t{BODY}")).unwrap();
        run(&mut rustc(&folder, &flags)).success();
        folder.join("cases")
    });
    let runs = interleaved(&programs, ROUNDS, |program| Command::new(program));
    let times = medians(&runs, |usage| usage.wall_seconds * 1000.0);
    println!(
        "a million rows: {:.1} ms as a plain test, and {:.2} times that under ftest",
        times[0],
        times[1] / times[0]
    );
}
