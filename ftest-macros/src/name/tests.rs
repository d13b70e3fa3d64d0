use super::name;
use crate::find::find;
use crate::options::Options;
use crate::source::Notes;
use crate::syntax::Function;
use crate::testing::{Random, check_pins, check_table, with_tree};
use std::collections::HashSet;

fn names(options: &str, body: &str) -> Vec<String> {
    let text = format!(
        "fn t() {{ let f = |n| assert!(n); macro_rules! f {{ () => {{ assert!(n) }} }}\n{body}\n}}"
    );
    with_tree(options, &text, |tree| {
        let notes = Notes::from_text(tree, &text);
        let names = name(tree, &notes);
        names.tests().into_iter().map(|(path, _)| path).collect()
    })
}

/// The suite checks the same table with rustc.
#[test]
fn the_editor_gives_the_released_names() {
    check_pins("src/name/names.txt", |options, body| vec![names(options, body).join(" ")]);
}

#[test]
fn the_import_names_a_case_for_its_input() {
    check_table("src/name/input.txt", |_, body| {
        let text = format!("fn t() {{\n{body}\n}}");
        let (function, options) =
            (Function::parse(text.parse().unwrap()).unwrap(), Options::for_auto_mode());
        let tree = find(&function, &options).unwrap();
        let names = name(&tree, &Notes::from_text(&tree, &text));
        names.tests().into_iter().map(|(path, _)| path).collect()
    });
}

#[test]
fn any_text_gives_valid_and_distinct_identifiers() {
    const PIECES: &[&str] = &[
        "a",
        "A",
        "2",
        "_2",
        "-",
        " ",
        "_",
        "'",
        "\\",
        "\"",
        "/",
        "fn",
        "self",
        "Self",
        "é",
        "e\u{301}",
        "\u{301}",
        "İ",
        "ß",
        "ǅ",
        "µ",
        "٣",
        "²",
        "漢",
        "🎉",
        "\u{200d}",
        "\u{fe0f}",
        "\u{a0}",
        "\t",
        "TODO",
        "f(",
        ");",
        "averyveryveryveryverylongword",
    ];
    let mut random = Random(4);
    for _ in 0..300 {
        let mut body = String::new();
        for _ in 0..20 {
            let text: String = (0..random.below(6)).map(|_| random.pick(PIECES)).collect();
            body += &match random.below(6) {
                0 => format!("// {text}\nf(1);\n"),
                1 => format!("/// {text}\nf(1);\n"),
                2 => format!("f(1); // {text}\n"),
                3 => format!("for (_) in [{text:?}] {{ f(1); }}\n"),
                4 => format!("\nftest::run({text:?}, g);\n"),
                _ => format!("f({text:?});\n"),
            };
        }
        let paths = names("", &body);
        assert_eq!(paths.iter().collect::<HashSet<_>>().len(), 20, "{body}");
        for name in paths.iter().flat_map(|path| path.split("::")) {
            assert!(
                syn::parse_str::<syn::Ident>(name).is_ok() && name.chars().count() <= 70,
                "{name} from {body}"
            );
        }
    }
}

#[test]
fn in_an_editor_an_unknown_line_puts_only_a_line_number_in_doubt() {
    let is_in_doubt = |case: &str| {
        let written = format!("fn t() {{ {case} }}");
        with_tree("f, names = \"line_number\"", &written, |tree| {
            let unsaved = Notes::from_text(tree, "");
            name(tree, &unsaved).lack_a_line()
        })
    };
    assert!(is_in_doubt("f(1);") && !is_in_doubt("ftest::run(\"a\", g);"));
}
