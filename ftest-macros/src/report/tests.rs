#[path = "../../../ftest/src/listing.rs"]
mod reader;

use crate::name::name;
use crate::source::{Excerpt, Note, Notes};
use crate::syntax::List;
use crate::testing::{spell, with_tree};
use reader::{Advice, Listing};

const FUNCTION: &str = r#"fn t() {
    let f = |a: u8, b: u8| assert!(a < b);
    let input = make("SEPARATORS");
    f(input, 1);
    assert!(holds());
    for a in [7] { for b in 8..9 { f(a, b); } }
    { let n = make(); f(n, 2); f(n, 3); }
}"#;

/// A part's line is its place in its list, and its column is the length of its text.
fn notes(list: &List) -> Vec<Note> {
    let note = |(line, text): (usize, String)| {
        let file = if text == "7" { "rows.rs" } else { "t.rs" }.into();
        Note { excerpt: Some(Excerpt { file, line, column: text.len(), text }), ..Note::default() }
    };
    (1..).zip(list.parts.iter().map(|part| spell(part.code()))).map(note).collect()
}

#[test]
fn the_runtime_reads_back_every_field() {
    let written = FUNCTION.replace("SEPARATORS", "\u{1d}\u{1e}\u{1f}");
    let listing = with_tree("", &written, |tree| {
        let notes = Notes::read(tree, &notes);
        Listing(super::listing(tree, &notes, &name(tree, &notes)).leak())
    });
    let [call, row, step, sequel] = [0, 1, 2, 3].map(|number| listing.test(number).unwrap());
    assert!(listing.test(4).is_none());
    assert_eq!((call.function, call.name, row.name), ("t", "f_input_1", "a_7"));
    assert_eq!(
        (call.case.file, call.case.place(), call.case.text),
        ("t.rs", (3, 11), "f(input, 1)")
    );
    assert_eq!(listing.run_call(), r#"ftest::run("name", || { .. });"#);
    assert!(!listing.has_parameters());
    #[cfg(feature = "files")]
    assert_eq!(
        listing.at_build(),
        concat!("CARGO_MANIFEST_DIR=", env!("CARGO_MANIFEST_DIR"), "\0")
    );

    let rows: Vec<_> = listing.rows(row).map(|row| (row.file, row.text)).collect();
    assert_eq!(rows, [("rows.rs", "7"), ("t.rs", "b = 8")]);

    let [input] = listing.inputs(call.case)[..] else { panic!("there should be one input") };
    assert_eq!(input.text, "let input=make(\"\u{fffd}\u{fffd}\u{fffd}\")");
    let Some(Advice::Block { first, last }) = input.advice() else {
        panic!("there should be a block")
    };
    assert_eq!([first, last].map(|id| listing.test_name(id)), [Some(call.name); 2]);
    assert!(matches!(listing.statement(3).unwrap().advice(), Some(Advice::Independent)));
    assert!(call.case.advice().is_none());
    let Some(Advice::Sequel(earlier)) = sequel.case.advice() else { panic!("there is no sequel") };
    assert_eq!(listing.test_name(earlier), Some(step.name));
}
