//! ftest's messages, as rustc shows them. `TRYBUILD=overwrite` rewrites the expected output.

#[test]
fn each_mistake_gets_its_message() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
