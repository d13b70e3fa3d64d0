use super::*;
use crate::testing::Random;

/// The comments that each statement of `buffer` gets from the files in `disk`.
fn comments(buffer: &str, disk: &[&str]) -> Vec<String> {
    let buffer = Lexed::new(buffer.into()).unwrap();
    let function = Function::parse(&buffer.tokens).unwrap();
    let candidates: Vec<_> = disk.iter().map(|text| Candidate::from_text(text)).collect();
    let locate =
        |id: TokenId| Some(Place { bytes: buffer.ranges[id].clone(), anchor: String::new() });
    let describe = |note: &Note| {
        let above = note
            .above
            .iter()
            .map(|line| if let Line::Comment(text) = line { text.trim() } else { "_" });
        above.chain(note.after.iter().map(|text| text.trim())).collect::<String>()
    };
    best(&function, &candidates, &locate)
        .get(function.body.id)
        .map(|notes| notes.iter().map(describe).collect())
        .unwrap_or_default()
}

/// `|` stands for a line break.
fn function(body: &str) -> String {
    let lines: String = body
        .split('|')
        .map(|line| if line.is_empty() { "\n".into() } else { format!("    {line}\n") })
        .collect();
    format!("fn t() {{\n{lines}}}")
}

#[track_caller]
fn check(buffer: &str, disk: &str, expected: &str) {
    assert_eq!(comments(&function(buffer), &[&function(disk)]).join(","), expected);
}

const SAVED: &str = "// one|f(1);||// three|f(3);|f(4); // four";

#[test]
fn edited_arguments_keep_their_comments() {
    check(SAVED, SAVED, "one,_three,four");
    check("// one|f(9);||// three|f(4);|f(0); // four", SAVED, "one,_three,four");
    check("|// one|f(1);|||// three|f(3);|f(4); // four", SAVED, "one,_three,four");
}

#[test]
fn a_new_case_joins_a_run_or_stands_apart() {
    check("// one|f(1);|f(2);||// three|f(3);|f(4); // four", SAVED, "one,,_three,four");
    check("// one|f(1);||f(2);||// three|f(3);|f(4); // four", SAVED, "one,_,_three,four");
    check("// one|f(1);|// new|f(2);||// three|f(3);|f(4); // four", SAVED, "one,_,_three,four");
}

#[test]
fn a_comment_passes_to_the_case_that_is_now_below_it() {
    check("// one|f(0);||f(1);||// three|f(3);|f(4); // four", SAVED, "one,_,_three,four");
    check("// one|f(1);||// three|f(4); // four", SAVED, "one,_threefour");
    check("// one|f(1);||f(3);|f(4);", SAVED, "one,_,");
}

#[test]
fn moved_cases_are_told_from_swapped_arguments() {
    let saved = "// one|f(1);||// three|f(3);";
    check("// three|f(3);||// one|f(1);", saved, "_three,one");
    check("// one|f(3);||// three|f(1);", saved, "one,_three");
}

#[test]
fn a_swap_that_could_be_either_gives_no_names() {
    check("// two|f(2);|// one|f(1);", "// one|f(1);|// two|f(2);", "_,_");
}

#[test]
fn the_likest_function_is_chosen_unless_two_disagree() {
    let [one, two, other] = ["// one|f(1);", "// two|f(1);", "// six|f(6);"].map(function);
    assert_eq!(comments(&one, &[&other, &one, "fn t(n: u8) {\n    // not\n    f(1);\n}"]), ["one"]);
    assert_eq!(comments(&one, &[&function("// longer|f(1);"), &one]), ["one"]);
    assert_eq!(comments(&one, &[&one, &two]), ["_"]);
    assert_eq!(comments(&one, &[&format!("/* {two} */ {one}")]), ["one"]);
}

#[test]
fn any_two_texts_align_without_a_panic() {
    let pieces = [
        "f(1);",
        "f(2);",
        "g(é)",
        "// a",
        "/* é */",
        "/// d",
        "",
        "{ f(1); }",
        "[1, /* c */ 2];",
        ";",
        "#[a]",
    ];
    let mut random = Random(6);
    for _ in 0..2000 {
        let mut text = || {
            function(
                &(0..random.below(8)).map(|_| random.pick(&pieces)).collect::<Vec<_>>().join("|"),
            )
        };
        let (buffer, disk) = (text(), text());
        let parts = statement::split(Lexed::new(buffer.clone()).unwrap().tokens[3].inner()).len();
        assert!([0, parts].contains(&comments(&buffer, &[&disk]).len()));
    }
}
