//! Writes functions that change variables and fail at random.

use crate::random::Random;

/// A check fails on about one value in sixteen, so a wrong value often shows.
pub const PRELUDE: &str = "#![allow(unused)] use std::cell::Cell; \
    fn ok(id: u64, n: u64) -> bool { println!(\"saw {id} {n}\"); (id * 7919 + n).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 60 != 0 } \
    fn bump(n: &mut u64) -> u64 { *n += 1; *n } \
    fn check(id: u64, n: u64) { assert!(ok(id, n)) } \
    struct Counter(Cell<u64>); \
    impl Counter { fn next(&self) -> u64 { self.0.replace(self.0.get() + 1) } } \
    fn counter() -> Counter { Counter(Cell::new(0)) } \
    macro_rules! same { ($e:expr) => { $e }; (from $e:expr) => { $e } } \
    macro_rules! step { ($n:ident) => {{ $n += 1; $n }} }";

const HELPERS: &str = "let f = |id: u64, n: u64| assert!(ok(id, n)); \
    let g = |id: u64, n: u64| { cell.set(cell.get() + n); assert!(ok(id, cell.get())) }; \
    fn h(id: u64, n: &mut u64) { *n += 1; assert!(ok(id, *n)) } \
    macro_rules! m { ($id:expr, $n:expr) => {{ let n = $n; list.push(n); assert!(ok($id, list.len() as u64)) }} }";

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Helpers,
    NoHelper,
}

/// The variables in scope, and whether there is a loop to jump out of.
#[derive(Clone, Default)]
struct Scope {
    numbers: Vec<String>,
    changeable: Vec<String>,
    counters: Vec<String>,
    is_in_loop: bool,
}

pub struct Generator {
    random: Random,
    style: Style,
    next_id: usize,
}

impl Generator {
    pub fn new(style: Style, seed: u64) -> Self {
        Self { random: Random(seed), style, next_id: 0 }
    }

    /// Mostly one of the latest, so that functions can be cut.
    fn recent(&mut self, names: &[String]) -> Option<String> {
        let reach = if self.random.below(5) == 0 { names.len() } else { 1 };
        names.iter().rev().nth(self.random.below(reach.max(1))).cloned()
    }

    fn value(&mut self, scope: &Scope) -> String {
        let has_helpers = self.style == Style::Helpers;
        let value = match self.random.below(24) {
            0 => self.recent(&scope.changeable).map(|name| format!("bump(&mut {name})")),
            1 if has_helpers => Some("list.pop().unwrap_or(0)".into()),
            2 | 3 if has_helpers => Some("list.len() as u64".into()),
            4 | 5 if has_helpers => Some("cell.get()".into()),
            1..=5 => self.recent(&scope.counters).map(|name| format!("{name}.next()")),
            6..=10 => self.recent(&scope.changeable),
            11 => self
                .recent(&scope.numbers)
                .map(|name| format!("format!(\"{{{name}}}\").len() as u64")),
            12..=17 => self.recent(&scope.numbers),
            _ => None,
        };
        let value = value.unwrap_or_else(|| self.random.below(9).to_string());
        self.disguised(value, scope)
    }

    /// Now and then the same value in a macro or in closures, or beside a name that hides a variable.
    fn disguised(&mut self, value: String, scope: &Scope) -> String {
        match (self.random.below(24), self.recent(&scope.changeable)) {
            (0, _) => format!("same!({value})"),
            (1, _) => format!("same!(from {value})"),
            (2, _) => format!("(|| (|| {value})())()"),
            (3, _) => format!("vec![{value}][0]"),
            (4, Some(name)) => format!("[{value}].map(|mut {name}: u64| bump(&mut {name}))[0]"),
            (5, Some(name)) => {
                format!("match ({value}) as u64 {{ {name} @ 1.. => {name}, _ => 0 }}")
            }
            (6, Some(name)) => format!("step!({name})"),
            _ => value,
        }
    }

    /// A `let` that binds `binding` to the value.
    fn binding(&mut self, binding: &str, value: &str) -> String {
        match self.random.below(8) {
            0 => format!("let (_, [.., {binding}]): (u8, [u64; 2]) = (0, [0, {value}]);"),
            1 => format!("let Some({binding} @ _) = Some::<u64>({value}) else {{ loop {{}} }};"),
            2 => format!("#[allow(unused_mut)] let {binding}: u64 = {value};"),
            _ => format!("let {binding}: u64 = {value};"),
        }
    }

    fn case(&mut self, scope: &Scope) -> String {
        self.next_id += 1;
        let (id, value) = (self.next_id, self.value(scope));
        match (self.style, self.random.below(16), self.recent(&scope.changeable)) {
            (Style::NoHelper, 0..=7, _) => format!("assert!(ok({id}, {value}));"),
            (Style::NoHelper, ..) => format!("check({id}, {value});"),
            (_, 0, _) => format!("g({id}, {value});"),
            (_, 1, _) => format!("m!({id}, {value});"),
            (_, 2, Some(name)) => format!("h({id}, &mut {name});"),
            _ => format!("f({id}, {value});"),
        }
    }

    fn jump(&mut self, scope: &Scope) -> &'static str {
        if scope.is_in_loop {
            self.random.pick(&["return;", "break;", "continue;"])
        } else {
            "return;"
        }
    }

    fn block(&mut self, mut scope: Scope, depth: usize, length: usize) -> String {
        let mut code = String::new();
        for _ in 0..length {
            self.next_id += 1;
            let (id, value, name) =
                (self.next_id, self.value(&scope), format!("v{}", self.next_id));
            let mut row = Scope { is_in_loop: true, ..scope.clone() };
            row.numbers.push(name.clone());
            let length = 1 + self.random.below(3);
            code += &match (
                self.random.below(if depth == 0 { 16 } else { 23 }),
                self.recent(&scope.changeable),
            ) {
                (0 | 1, _) => {
                    scope.changeable.push(name.clone());
                    self.binding(&format!("mut {name}"), &value)
                }
                (2, _) => {
                    scope.numbers.push(name.clone());
                    self.binding(&name, &value)
                }
                (9, Some(hidden)) => self.binding(&format!("mut {hidden}"), &value),
                (10, _) => {
                    let attributes =
                        ["#[allow(unused)]", "#[cfg(all())]", "#[cfg_attr(any(), ignore)]"];
                    format!("{} {}", self.random.pick(&attributes), self.case(&scope))
                }
                (3, Some(target)) => {
                    format!("{target} {} {value};", self.random.pick(&["=", "+="]))
                }
                (4, Some(target)) => format!("let _ = bump(&mut {target});"),
                (5, _) => format!("println!(\"{{}}\", {value});"),
                (6, _) => format!("assert!(ok({id}, {value}));"),
                (7, _) if self.style == Style::Helpers => {
                    format!("{{ let n = {value}; list.push(n); }}")
                }
                (7, _) => {
                    scope.counters.push(name.clone());
                    format!("let {name} = counter();")
                }
                (8, _) => format!("if ({value}) % 4 == 0 {{ {} }}", self.jump(&scope)),
                (16, _) => format!("{{ {} }}", self.block(scope.clone(), depth - 1, length)),
                (17 | 18, _) => {
                    format!("for {name} in [1, 2] {{ {} }}", self.block(row, depth - 1, length))
                }
                (19, _) => format!(
                    "for {name} in [{value}, 3] {{ {} }}",
                    self.block(row, depth - 1, length)
                ),
                (20, _) => format!(
                    "for {name} in (0..2).rev() {{ {} }}",
                    self.block(row, depth - 1, length)
                ),
                (21, _) => format!(
                    "if ({value}) % 2 == 0 {{ {} }}",
                    self.block(scope.clone(), depth - 1, length)
                ),
                (22, _) => format!(
                    "if ({value}) % 3 == 0 {{ {} {} }}",
                    self.case(&scope),
                    self.jump(&scope)
                ),
                _ => self.case(&scope),
            };
        }
        code
    }

    pub fn body(&mut self) -> String {
        let start = match self.style {
            Style::Helpers => format!(
                "let mut list = vec![1u64, 2]; let cell = Cell::new(0u64); {HELPERS} f(0, 1);"
            ),
            Style::NoHelper => String::new(),
        };
        start + &self.block(Scope::default(), 2, 7)
    }
}
