//! What the look-up on disk adds to a keystroke, in a package of 1,000 source files.

use crate::measure::median;
use ftest_tests::{Package, Protocol, Session};
use std::time::Instant;

const FILES: usize = 1000;
const KEYSTROKES: usize = 41;

pub fn time() {
    let (alone, among_many) = (milliseconds(0), milliseconds(FILES));
    println!(
        "from an edit to the new list of tests: {alone:.1} ms in a package of one file, {among_many:.1} ms with {FILES} more"
    );
}

/// The other files are no modules of the crate, so only the look-up notices them.
fn milliseconds(files: usize) -> f64 {
    let package =
        Package::with_dependencies(&format!("keystrokes-{files}"), &Package::ftest_by_path());
    package.write("src/lib.rs", "#[ftest::ftest]\nfn t() {\n    let f = |n: u32| assert!(n > 0);\n\n    // named\n    f(0);\n}\n");
    for file in 0..files {
        let functions: String = (0..100)
            .map(|n| {
                format!("/// Adds.\npub fn add_{file}_{n}(x: u32) -> u32 {{\n    x + {n}\n}}\n\n")
            })
            .collect();
        package.write(&format!("src/folder_{}/file_{file}.rs", file / 20), functions);
    }
    let mut session = Session::start(package, Protocol::Default);
    session.open("src/lib.rs");
    median((0..KEYSTROKES).map(|n| {
        let start = Instant::now();
        session.replace(&format!("f({n})"), &format!("f({})", n + 1));
        assert!(session.tests().contains_key("t::named"));
        start.elapsed().as_secs_f64() * 1000.0
    }))
}
