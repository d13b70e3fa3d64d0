use super::{Content, Member, name};
use crate::source::Source;
use crate::testing::{Random, with_tree};
use std::collections::HashSet;

fn paths(members: &[Member]) -> Vec<String> {
    let paths_of = |member: &Member| match &member.content {
        Content::Test(_) => vec![member.name().to_owned()],
        Content::Module(inner) => {
            paths(inner).iter().map(|path| format!("{}::{path}", member.name())).collect()
        }
    };
    members.iter().flat_map(paths_of).collect()
}

fn names(options: &str, body: &str) -> Vec<String> {
    let text = format!("fn t() {{ let f = |n| assert!(n);\n{body}\n}}");
    with_tree(options, &text, |found| {
        let source = Source::from_text(found.function, &text);
        paths(&name(found.function, found.options, found.tree, &source).members)
    })
}

/// `|` stands for a line break.
#[track_caller]
fn check(body: &str, expected: &str) {
    assert_eq!(names("", &body.replace('|', "\n")).join(" "), expected, "{body}");
}

#[test]
fn the_first_source_of_a_name_wins() {
    check("// d | /// b | ftest::run(\"a\", g); // c", "a");
    check("// d | /// b | f(1); // c", "b");
    check("// d | f(1); // c | f(2);", "d::c d::f_2");
    check("// d | f(1); // c", "c");
    check("// d | /// TODO | f(1); // --", "d");
    check("// d | ftest::run(\"!\", g);", "d");
    check("#[ignore] // no | // d | f(1) /* c */; | | #[ignore] | // d | f(2);", "c d");
}

#[test]
fn what_may_stand_between_a_comment_and_its_case() {
    check("// a | let x = 1; // no | g(x); | // TODO | f(x);", "a");
    check("// a | let p = make(); | f(p);", "a");
    check("// no | let g = make(); | g(1);", "g_1");
    check("// no | | f(1);", "f_1");
    check("// no | let x = 1; | | f(x);", "f_x");
}

#[test]
fn groups() {
    check(
        "// a | f(1); f(2); | // b | f(3); | let x = 1; | f(x); | | f(5);",
        "a::f_1 a::f_2 b::f_3 b::f_x f_5",
    );
    check("// a | f(1); | /// b | f(2); | f(3);", "a b f_3");
    check(
        "// a | { f(1); } | // b | { | // c | f(2); } | // d | { f(3); f(4); }",
        "a b::c d::f_3 d::f_4",
    );
    check("/// a | { f(1); f(2); } | { // b | f(3); } | unsafe { f(4) } // c", "a::f_1 a::f_2 b c");
}

#[test]
fn rows() {
    check("for &n in &[1, -2] { | // unused | f(n); }", "n_1 n_neg_2");
    check(
        "for (a, b) in [ // c | (1, 2), | (3, 4), // d | /// e | (5, 6), | (7, 8)] { f(a); }",
        "c d e case_7_8",
    );
    check(
        "// a | for n in -1..=0 { f(n); f(0); }",
        "a::n_neg_1::f_n a::n_neg_1::f_0 a::n_0::f_n a::n_0::f_0",
    );
    check("for _ in 0x10..0x12 { f(1); } | // a | for n in [1] { f(n); }", "case_16 case_17 a");
    check("for n in all() { f(n); } | loop { f(1); }", "for_n_in_all loop_f_1");
}

#[test]
fn repeats() {
    check("f(1); f(1); f(1, 2); f(1);", "f_1 f_1_3 f_1_2 f_1_4");
    check("// a | f(1); f(2); | // a | f(3);", "a::f_1 a::f_2 a_2");
    check(
        r#"f("a"); f("/a"); f("a/"); f("a/"); f(!a);"#,
        "f_a f_slash_a f_a_slash f_a_slash_2 f_not_a",
    );
    check(r#"f("a/", 1); f("a", 1); f("a.", 1);"#, "f_a_1 f_a_no_slash_1 f_a_dot_1");
    check(
        r#"f("a?"); f("a??"); f("a*"); f("a*?");"#,
        "f_a f_a_question f_a_star f_a_star_question",
    );
    let long = "word ".repeat(20);
    let names = names("", &format!("f(\"{long}\", Ok(1)); f(\"{long}\", Err(1));"));
    assert_eq!(names[1], format!("f_{}err_1", "word_".repeat(10)));
}

#[test]
fn short_names() {
    for (case, expected) in [
        (r#"assert_eq!(3, len("abc"), "oops");"#, "len_abc"),
        (r#"assert_eq!(g("a"), Ok(vec!["a".to_string()]));"#, "g_a"),
        ("assert_eq!(g(1), h(2));", "g_1_h_2"),
        ("assert_ne!(A, -1);", "a_ne_neg_1"),
        ("assert_eq!(is_id(1), false);", "not_is_id_1"),
        (r#"assert!(!is_id("1a"), "why");"#, "not_is_id_1a"),
        (
            "assert!(g::<Vec<u8>>() >= -1 && a != b << 1 || !c);",
            "g_vec_u8_ge_neg_1_and_a_ne_b_1_or_not_c",
        ),
        ("assert_err!(g(1));", "err_g_1"),
        ("let at = 5; assert!(g(at));", "at_5"),
        (
            r#"assert_eq!(format::rfc_3339(Time::new(Duration::from(1518563312), 123456789)), parse("2018-02-13"));"#,
            "rfc_3339_1518563312_123456789_parse_2018_02_13",
        ),
        (
            r#"check("https://example.com/some/path", "https://example.com/some/other/path");"#,
            "https_example_com_some_path",
        ),
        (r#"let v: V = parse("1.2").expect("why"); assert!(v.a()); assert!(v.b());"#, "parse_1_2"),
        ("let v = g();\n// on its check\nassert!(v);", "on_its_check"),
        (r#"util::check("a", 1);"#, "a_1"),
        ("check::<u8>();", "u8"),
        ("check_a(1); check_b(1);", "check_a_1 check_b_1"),
        (r#"for c in [Case { input: 1, name: "no dots".into() }] { assert!(c); }"#, "no_dots"),
        (r#"for &(n, desc) in &[(1, "one")] { assert!(n); }"#, "one"),
        (r#"for c in [Case { input: "a", want: Some(true) }] { assert!(c); }"#, "a_some_true"),
        (r#"for s in ["a"] { assert!(s); } for n in [-1] { assert!(n); }"#, "a n_neg_1"),
    ] {
        assert_eq!(names("", case).join(" "), expected);
    }
    let by_run =
        r#"for (a, b) in [("x", "y")] { ftest::run(b, g); } ftest::run("z", g); f(1); assert!(a);"#;
    assert_eq!(names("names = \"short\"", by_run), ["y", "z", "case_1"]);
}

#[test]
fn line_numbers_share_a_width() {
    let body = "f(1);\nf(2); f(3);\n\n\n\n\n\n\nf(4); // a\nfor n in [5] { f(n); }";
    assert_eq!(
        names("names = \"line_number\"", body),
        ["line_02", "line_03", "line_03_2", "a", "n_5"]
    );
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
