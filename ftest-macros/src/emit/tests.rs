use super::Emitter;
use crate::editor::mend;
use crate::expand::{auto_test, ftest};
use crate::find::find;
use crate::name::name;
use crate::options::Options;
use crate::source::Notes;
use crate::strict::Plan;
use crate::syntax::Function;
use crate::testing::{Random, spell, tokens, with_tree};

fn expanded(options: &str, function: &str) -> String {
    let output = ftest(options.parse().unwrap(), function.parse().unwrap());
    syn::parse2::<syn::File>(output.clone()).unwrap_or_else(|error| panic!("{error}: {output}"));
    output.to_string()
}

#[test]
fn the_manual_shows_real_expansions() {
    let page = std::fs::read_to_string("../docs/architecture.md").unwrap();
    let blocks: Vec<_> = page.split("```").filter_map(|part| part.strip_prefix("rust")).collect();
    // With a `#[test]` of its own, the function needs no compiler to say what stands above it.
    let written = blocks[0].replace("#[ftest::ftest]", "#[test]");
    let (_lint_level, whole) = blocks[2].split_once("\n\n").unwrap();
    for (plan, shown) in [(Plan::Split, blocks[1]), (Plan::Whole, whole)] {
        let real = with_tree("", &written, |tree| {
            let names = name(tree, &Notes::from_text(tree, &written));
            Emitter::new(tree, plan).function_and_tests(&names, "")
        });
        // Only a compiler has the positions that are in the one string.
        let without_string =
            |code: &str| spell(&tokens(&code.split('"').step_by(2).collect::<String>()));
        assert_eq!(without_string(shown), without_string(&real.to_string()));
    }
}

#[test]
fn the_body_is_written_once() {
    let output = expanded(
        "",
        "fn t() { let f = |n| assert!(marker(n)); for a in 0..5 { f(a); f(a + 1); } }",
    );
    assert_eq!((output.matches("marker").count(), output.matches("[test]").count()), (1, 10));
}

#[test]
fn relative_paths_are_adjusted_for_each_module() {
    let output = expanded(
        "f, crate = self::kit",
        "#[x::test] fn t(a: super::A<self::B>) { for n in [1] { f(n); f(n); } }",
    );
    assert!(
        output.contains("a : super :: super :: super :: A < super :: super :: B >"),
        "{output}"
    );
    assert!(output.contains("super :: super :: kit :: __private"), "{output}");
}

// The rounds are in two tests, so that two cores can share them.
#[test]
fn broken_code_never_panics() {
    expand_broken_code(Random(5));
}

#[test]
fn more_broken_code_never_panics() {
    expand_broken_code(Random(6));
}

fn expand_broken_code(mut random: Random) {
    const PIECES: &[&str] = &[
        "f(1)",
        "f",
        ";",
        ";",
        "let",
        "=",
        "|",
        "||",
        "->",
        "=>",
        "for",
        "in",
        "if",
        "else",
        "match",
        "while",
        "fn",
        "macro_rules",
        "!",
        "m",
        "#",
        "#[a]",
        "#[cfg]",
        "#[cfg_attr()]",
        "#[doc]",
        "#[ignore]",
        "#[]",
        "[1, 2]",
        "[,]",
        "[#[a]]",
        "0..2",
        "..",
        "<",
        ">",
        "::",
        "as",
        "&",
        "'a",
        ":",
        ",",
        ".",
        "?",
        "const",
        "pub",
        "extern",
        "unsafe",
        "async",
        "break",
        "$",
        "()",
        "ftest::run()",
        "assert!(f(1))",
        "let f = |n| g(n);",
        "for n in [1]",
        "Box::new()",
        "where",
        "self",
        "Fn(u8)",
        "dyn",
        "try",
        "let_assert!(a = b)",
        "f(&vec)",
        "#[cfg(a)]",
    ];
    fn soup(random: &mut Random, depth: usize) -> String {
        let piece = |random: &mut Random| match random.below(6) {
            0 if depth > 0 => format!("{{ {} }} ", soup(random, depth - 1)),
            _ => format!("{} ", random.pick(PIECES)),
        };
        (0..random.below(9)).map(|_| piece(random)).collect()
    }
    for round in 0..5_000 {
        let (options, item) = match round % 5 {
            0 => (soup(&mut random, 0), soup(&mut random, 1)),
            1 => (
                "f".into(),
                format!(
                    "#[test] fn t({}) {} {{ f(1); }}",
                    soup(&mut random, 0),
                    soup(&mut random, 0)
                ),
            ),
            2 => (
                String::new(),
                format!("fn t() {{ assert!(a); {} assert!(b); }}", soup(&mut random, 3)),
            ),
            _ => (
                String::new(),
                format!("fn t() {{ let f = |n| assert!(n); f(1); {} }}", soup(&mut random, 3)),
            ),
        };
        let expansion = std::panic::catch_unwind(|| {
            // What an editor does besides.
            let mended = mend(&item.parse().unwrap()).unwrap_or_else(|| item.parse().unwrap());
            if let Ok(function) = Function::parse(mended)
                && let Ok(tree) = find(&function, &Options::default())
            {
                Notes::from_text(&tree, &item);
            }
            let item = || item.parse().unwrap();
            ftest(options.parse().unwrap(), item()).is_empty()
                || auto_test(Default::default(), item()).is_empty()
        });
        assert!(matches!(expansion, Ok(false)), "#[ftest({options})] {item}");
    }
}
