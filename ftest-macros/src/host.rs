//! Which program is expanding the macro.

use crate::editor;
use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    Compiler,
    /// Clippy never runs the tests, and knows a test only by a plain `#[test]`.
    Clippy,
    /// rust-analyzer never runs the expansion, and shows errors through `cargo check`.
    Editor,
}

impl Host {
    pub fn detect() -> Self {
        static HOST: LazyLock<Host> = LazyLock::new(|| {
            let program = std::env::current_exe().unwrap_or_default();
            if editor::is_host() {
                Host::Editor
            } else if program.file_stem() == Some("clippy-driver".as_ref()) {
                Host::Clippy
            } else {
                Host::Compiler
            }
        });
        *HOST
    }
}
