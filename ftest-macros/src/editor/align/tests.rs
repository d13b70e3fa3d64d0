use super::*;
use crate::testing::Random;

/// The comments that each statement of `buffer` gets from the files in `disk`, or `?` for doubt.
fn comments(buffer: &str, disk: &[&str]) -> Vec<String> {
    let function = Function::parse(buffer.parse().unwrap()).unwrap();
    let candidates: Vec<_> = disk.iter().map(|text| Candidate::from_text(text)).collect();
    let alignment = best(&function, &candidates);
    let describe = |part: &Part| {
        let note = alignment.note(part);
        let above = note
            .above
            .iter()
            .map(|line| if let Line::Comment(text) = line { text.trim() } else { "_" });
        let known = above.chain(note.after.iter().map(|text| text.trim())).collect::<String>();
        if alignment.is_in_doubt(part) { "?".into() } else { known }
    };
    function.body.parts.iter().map(describe).collect()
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
    check("// one|f(9);||// three|f(8);|f(0); // four", SAVED, "one,_three,four");
    check("|// one|f(1);|||// three|f(3);|f(4); // four", SAVED, "one,_three,four");
}

#[test]
fn a_new_case_joins_a_run_or_stands_apart() {
    check("// one|f(1);|f(2);||// three|f(3);|f(4); // four", SAVED, "one,,_three,four");
    check("// one|f(1);||f(2);||// three|f(3);|f(4); // four|f(5);", SAVED, "one,_,_three,four,");
}

#[test]
fn a_comment_passes_to_the_case_that_is_now_below_it() {
    check("// one|f(0);||f(1);||// three|f(3);|f(4); // four", SAVED, "one,_,_three,four");
    check("// one|f(1);||// three|f(4); // four", SAVED, "one,_threefour");
}

#[test]
fn a_case_moves_or_goes_with_its_comment() {
    check(
        "// the second|f(2);||// one|f(1);",
        "// one|f(1);||// the second|f(2);",
        "_the second,one",
    );
    check("// one|f(1);||f(3);|f(4);", SAVED, "one,_,");
}

#[test]
fn a_comment_that_the_saved_file_lacks_is_in_doubt() {
    for buffer in [
        "// one|f(1);|// new|f(2);||// three|f(3);|f(4); // four",
        "// two|f(2);|// one|f(1);||// three|f(3);|f(4); // four",
        "// one more|f(1);||// three|f(3);|f(4); // four",
        "// 1|f(1);||// three|f(3);|f(4); // four",
        "// one|f(1); // new||// three|f(3);|f(4); // four",
        "// one|f(1);||// three|f(3); // ok|f(4); // four",
        "// one|f(1);||// three|f(3);|f(4); // fourth case",
        "// one|f(1);||// three|f(3);|f(4); // 4",
        "// one|f(1);||// three|f(3);|f(4); // four|// five|f(5);",
    ] {
        assert!(comments(&function(buffer), &[&function(SAVED)]).contains(&"?".into()), "{buffer}");
    }
    check("// two|f(2);|// one|f(1);", "// one|f(1);|// two|f(2);", "?,one");
}

#[test]
fn a_function_that_is_not_on_disk_is_in_doubt_if_it_has_comments() {
    assert_eq!(comments(&function("f(1);||f(2);"), &[]), ["", "_"]);
    assert_eq!(comments(&function("// one|f(1);"), &[]), ["?"]);
}

#[test]
fn the_likest_function_is_chosen_unless_two_disagree() {
    let [one, two, other] = ["// one|f(1);", "// two|f(1);", "// six|f(6);"].map(function);
    assert_eq!(comments(&one, &[&other, &one, "fn t(n: u8) {\n    // not\n    f(1);\n}"]), ["one"]);
    assert_eq!(comments(&one, &[&function("// longer|f(1);"), &one]), ["one"]);
    assert_eq!(comments(&one, &[&one, &two]), ["?"]);
    assert_eq!(comments(&one, &[&format!("/* {two} */ {one}")]), ["one"]);
}

#[test]
fn any_two_texts_align_and_a_saved_one_is_never_in_doubt() {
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
        comments(&buffer, &[&disk]);
        // Outside a compiler, positions count characters.
        let buffer = buffer.replace('é', "e");
        assert!(!comments(&buffer, &[&buffer]).contains(&"?".into()), "{buffer}");
    }
}
