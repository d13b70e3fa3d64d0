//! Long functions, whose cases go in closures, mean the same as short ones.

use ftest::ftest;
use ftest_tests::{Output, Program};

/// A line for each number below `count`.
fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

fn failures(output: &Output) -> Vec<String> {
    output
        .results()
        .iter()
        .filter_map(|result| result.strip_suffix(" FAILED"))
        .map(String::from)
        .collect()
}

#[ftest]
fn control_flow_leaves_the_function() {
    let f = |header: &str| {
        let source = format!(
            r#"fn f(n: u32) -> Result<(), String> {{
                assert!(n != 40);
                if n == 50 {{ Err("fifty".into()) }} else {{ Ok(()) }}
            }}
            macro_rules! leave {{ () => {{ return Ok(()) }} }}

            #[ftest::ftest(f)]
            {header} t() -> Result<(), Box<dyn std::error::Error>> {{
                {many}
                f(if true {{ leave!() }} else {{ 0 }})?; // hidden
                f(if true {{ return Err(Box::new(std::fmt::Error)) }} else {{ 0 }})?; // coerced
                {{ let n = 1; f(n)?; }}
                println!("tear-down");
                Ok(())
            }}"#,
            many = lines(70, |n| format!("f({n})?;")),
        );
        let output = Program::new(&source).test("--show-output");
        assert_eq!(output.results().len(), 73);
        assert_eq!(failures(&output), ["t::coerced", "t::f_40", "t::f_50"]);
        let tears_down = ["t::f_69", "t::f_n", "t::hidden", "t::f_50"]
            .map(|test| output.printed_by(test).contains("tear-down"));
        assert_eq!(tears_down, [true, true, false, false]);
        output.prints("t::f_50", "Error: \"fifty\"\n\ncase failed at case.rs:59:1");
    };

    f("fn"); // plain
    f("#[tokio::test] async fn"); // asynchronous
}

#[test]
fn borrows_and_moves_still_compile() {
    let many = lines(70, |n| format!("f({n});"));
    let source = format!(
        "#[ftest::ftest(fresh(log))]
        fn borrow_ends() {{
            let mut log = Vec::new();
            let mut f = |n: u8| {{ log.push(n); assert!(n < 99) }};
            let g = |n: usize| assert!(n < 99);
            {many}
            g(log.len());
            g(format!(\"{{log:?}}\").len());
        }}

        #[ftest::ftest(fresh(kept, value))]
        fn borrow_escapes() {{
            let (mut kept, mut value) = (Vec::new(), 0);
            let mut keep = |value| {{ kept.push(value); assert!(kept.len() < 9) }};
            let f = |n: u8| assert!(n < 99);
            {many}
            keep(Some(&mut value));
            keep({{ let _ = stringify!(value); None }});
        }}

        #[ftest::ftest]
        fn moved() {{
            let name = String::new();
            let f = |n: usize| assert!(name.len() <= n);
            let eat = |name: String| assert!(name.is_empty());
            {many}
            f(name.len());
            eat(name);
        }}

        #[ftest::ftest]
        fn jumps() {{
            let f = |n: u8| assert!(n < 99);
            'all: {{ {many} f(if false {{ break 'all }} else {{ 1 }}); }}
            for _ in 0..1 {{ f(if false {{ continue }} else {{ 1 }}); }}
        }}"
    );
    assert_eq!(Program::new(&source).test("").success().results().len(), 4 * 72);
}

#[test]
fn an_error_type_may_hide_a_lifetime() {
    let source = format!(
        "#[ftest::ftest]
        fn t() {{
            let f = |a: &str, b: &str| -> Result<(), std::borrow::Cow<str>> {{
                assert_ne!(a, b);
                Ok(())
            }};
            {many}
        }}",
        many = lines(70, |n| format!(r#"f("{n}", "40").unwrap();"#)),
    );
    assert_eq!(failures(&Program::new(&source).test("")), ["t::f_40_40"]);
}

#[ftest]
fn past_a_limit_the_body_is_not_compiled() {
    let f = |helper: &str, cases: usize, message: &str| {
        let source = format!(
            "#[ftest::ftest]
            #[tokio::test]
            async fn t() -> Result<(), ()> {{
                {helper}
                {many}
                missing
            }}

            #[tokio::test]
            async fn caller() {{
                let _ = t;
            }}",
            many = lines(cases, |n| format!("f({n}).await;")),
        );
        let error = Program::new(&source).one_error();
        assert!(error.contains(message), "{error}");
    };

    f("async fn f(_: u32) {}", 20_001, "20001 tests, and the limit is 20000"); // async fn
    f("let f = async |_| {};", 5001, "the limit is 5000: make the helper an `async fn`"); // closure
}

#[ftest]
fn the_stack_frame_does_not_grow_with_the_cases() {
    let f = |header: &str, unwrap: &str, end: &str| {
        let keyword = if header.contains("async") { "async fn" } else { "fn" };
        let source = format!(
            "{keyword} f(bytes: [u8; 12000], n: u32) -> Result<(), ()> {{
                assert!(bytes[0] == 0 && n < 300);
                Ok(())
            }}

            #[ftest::ftest(f)]
            {header} {{
                {many}
                {end}
            }}",
            many = lines(300, |n| format!("f([0; 12000], {n}){unwrap};")),
        );
        assert_eq!(Program::new(&source).test("").success().results().len(), 300);
    };

    f("fn t()", ".unwrap()", ""); // plain
    f("fn t() -> Result<(), ()>", "?", "Ok(())"); // fallible
    f("#[tokio::test] async fn t() -> Result<(), ()>", ".await?", "Ok(())"); // asynchronous
}

#[test]
fn one_more_case_changes_nothing() {
    let many = lines(70, |n| format!("f({n});"));
    let looks = lines(70, |n| format!("look(&pair, {n});"));
    let source = format!(
        "struct Loud(&'static str);
        impl Drop for Loud {{ fn drop(&mut self) {{ print!(\"{{}} \", self.0) }} }}

        #[ftest::ftest]
        fn partial_move() {{
            let pair = (String::from(\"a\"), String::from(\"b\"));
            fn look(pair: &(String, String), n: u8) {{ assert!(pair.0 != pair.1 && n < 99) }}
            let take = |s: String| assert!(!s.is_empty());
            {looks}
            take(pair.0);
            assert_eq!(pair.1, \"b\");
        }}

        #[ftest::ftest]
        fn dropped_last() {{
            let loud = Loud(\"dropped\");
            let f = |n: u8| assert!(n < 99);
            let once = move |n: u8| {{ assert!(n < 99); drop(loud) }};
            {many}
            once(1);
            print!(\"tear-down \");
        }}

        #[ftest::ftest]
        fn macro_borrows() {{
            let mut log = Vec::new();
            macro_rules! note {{ ($n:expr) => {{ log.push($n); assert_eq!(log.len(), 1) }} }}
            let f = |n: u8| assert!(n < 99);
            let unused_elsewhere = |n: u8| assert!(n < 99);
            {many}
            #[cfg(all())] unused_elsewhere(1);
            note!(1);
        }}"
    );
    let output = Program::new(&source).test("--show-output").success();
    assert_eq!(output.results().len(), 71 + 71 + 72);
    assert_eq!(output.printed_by("dropped_last::f_69").trim(), "tear-down dropped");
}
