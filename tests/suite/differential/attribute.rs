//! Generated functions, each compiled twice: split by ftest, and as a plain test. Every call
//! prints its number and the set-up that it saw, so the two can be compared call by call.

use crate::random::Random;
use ftest::ftest;
use ftest_tests::Program;

pub const FUNCTIONS: usize = 24;

struct Generator {
    random: Random,
    next_id: usize,
    /// What follows each call: `?`, `.await` or nothing.
    suffix: &'static str,
}

impl Generator {
    fn id(&mut self) -> usize {
        self.next_id += 1;
        self.next_id
    }

    fn call(&mut self, variables: &[String]) -> String {
        let helper = self.random.pick(&["f", "g", "m!"]);
        let attribute = self.random.pick(&["", "", "", "", "#[allow(unused)] ", "#[cfg(all())] "]);
        let id = self.random.pick(&["@", "@", "@", "(|| (|v| v)(@))()", "vec![@][0]"]);
        let id = id.replace('@', &self.id().to_string());
        format!("{attribute}{helper}({id}, &[{}]){};", variables.join(", "), self.suffix)
    }

    fn block(&mut self, mut variables: Vec<String>, depth: usize, length: usize) -> String {
        let mut code = String::new();
        for _ in 0..length {
            let (id, length) = (self.id(), 1 + self.random.below(4));
            let row = [variables.clone(), vec![format!("r{id}")]].concat();
            code += &match self.random.below(if depth == 0 { 9 } else { 16 }) {
                0 => "\n".into(),
                1 => format!("// comment {}\n", self.random.below(3)),
                2 => {
                    let value = format!("{} + {id}", variables[variables.len() - 1]);
                    variables.push(format!("v{id}"));
                    match self.random.below(4) {
                        0 => format!("let (_, [mut v{id} @ _, ..]) = (0, [{value}, 0]);\n"),
                        1 => format!("let v{id} = {value}; let mut v{id} = v{id} + 1;\n"),
                        _ => format!("let mut v{id} = {value};\n"),
                    }
                }
                3 => format!("{} += {id};\n", self.mutable(&variables)),
                4 => format!("bump(&mut {});\n", self.mutable(&variables)),
                5 => format!("{} // trailing\n", self.call(&variables)),
                6 => format!("if {id} > 0 {{ {} }}\n", self.call(&variables)),
                7 | 8 => self.call(&variables) + "\n",
                9 | 10 => format!("{{\n{}}}\n", self.block(variables.clone(), depth - 1, length)),
                11 => format!("for r{id} in [1, 2] {{\n{}}}\n", self.block(row, depth - 1, length)),
                12 => format!("for r{id} in 3..=5 {{\n{}}}\n", self.block(row, depth - 1, length)),
                13 => format!(
                    "let t{id} = vec![6, 7];\nfor &r{id} in t{id}.iter() {{\n{}}}\n",
                    self.block(row, depth - 1, length)
                ),
                14 => format!("for r{id} in std::iter::once(8) {{ {} }}\n", self.call(&row)),
                // Enough to be put in closures.
                _ if depth == 3 => (0..40).map(|_| self.call(&variables) + "\n").collect(),
                _ => String::new(),
            };
        }
        code
    }

    fn mutable(&mut self, variables: &[String]) -> String {
        let mutable: Vec<_> = variables.iter().filter(|name| name.starts_with('v')).collect();
        self.random.pick(&mutable).clone()
    }

    /// The function twice, as `split_N` and `plain_N`.
    fn function(&mut self, number: usize) -> String {
        let (test, qualifier, output, end);
        (test, qualifier, output, end, self.suffix) = match number % 3 {
            0 => ("#[test]", "", "", "", ""),
            1 => ("#[test]", "", "-> Result<(), ()>", "Ok(())", "?"),
            _ => ("#[tokio::test]", "async", "", "", ".await"),
        };
        let (body, last) = (self.block(vec!["v".into()], 3, 14), self.call(&[]));
        let tear_down = if number.is_multiple_of(2) { "println!(\"end {v}\");" } else { "" };
        let body = format!(
            "{output} {{
            let f = {qualifier} |id: u64, seen: &[u64]| {output} {{ assert!(id > 0); println!(\"call {{id}} {{seen:?}}\"); {end} }};
            {qualifier} fn g(id: u64, seen: &[u64]) {output} {{ assert!(id > 0); println!(\"call {{id}} {{seen:?}}\"); {end} }}
            macro_rules! m {{ ($id:expr, $seen:expr) => {{ g($id, $seen) }} }}
            let mut v = 0u64;
            {body}{last} {tear_down} {end} }}"
        );
        format!(
            "#[ftest::ftest] {test} {qualifier} fn split_{number}() {body}\n{test} {qualifier} fn plain_{number}() {body}\n"
        )
    }
}

/// Pairs of functions, `split_N` and `plain_N`.
pub fn source(seed: u64) -> String {
    let mut generator = Generator { random: Random(seed), next_id: 0, suffix: "" };
    let functions: String = (0..FUNCTIONS).map(|number| generator.function(number)).collect();
    format!("#![allow(unused)]\nfn bump(n: &mut u64) {{ *n += 1 }}\n{functions}")
}

#[ftest]
fn splitting_loses_nothing() {
    let f = |seed: u64| {
        let program = Program::new(&source(seed));
        let output = program.test("--show-output").success();
        let tests = output.results();
        let lines = |test: &str, prefix: &str| -> Vec<&str> {
            output.printed_by(test).lines().filter(|line| line.starts_with(prefix)).collect()
        };
        for number in 0..FUNCTIONS {
            let plain = format!("plain_{number}");
            let (mut calls, tear_down) = (Vec::new(), lines(&plain, "end"));
            for test in tests.iter().filter(|test| test.starts_with(&format!("split_{number}::"))) {
                let own = lines(test, "call");
                assert_eq!(own.len(), 1, "{test} ran {own:?}");
                assert_eq!(lines(test, "end"), tear_down, "the tear-down of {test}");
                calls.extend(own);
            }
            let mut expected = lines(&plain, "call");
            calls.sort_unstable();
            expected.sort_unstable();
            assert_eq!(calls, expected, "split_{number}");
        }
        assert!(tests.len() > 20 * FUNCTIONS, "only {} tests", tests.len());
    };

    for seed in [
        0x9e37_79b9,
        #[ignore = "a second seed"]
        0x85eb_ca6b,
    ] {
        f(seed);
    }
}
