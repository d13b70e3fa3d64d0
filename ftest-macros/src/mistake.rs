//! Every error that the attribute reports: where it is, and what to write.

use crate::token::{Token, TokenId};

#[derive(Debug)]
pub struct Mistake {
    /// `None` is the attribute itself.
    pub at: Option<TokenId>,
    pub message: String,
}

const OPTIONS: &str = "`#[ftest(..)]` takes helpers, such as `check`, `util::round_trip` or `assert_eq!`, \
    and the options `names = \"line_number\"`, `crate = some::path` and `module = some_name`";

const WHAT_A_CASE_IS: &str = "a case is a statement that calls a helper with arguments, such as `f(1, 2);` or \
    `assert_eq!(f(1), 2);`, where the helper is a closure, `fn` or macro that the body defines or the attribute names";

impl Mistake {
    fn new(at: &Token, message: impl Into<String>) -> Self {
        Self { at: Some(at.id), message: message.into() }
    }

    pub fn not_a_function(at: Option<&Token>) -> Self {
        let message = "`#[ftest]` goes on a function with a body, in place of `#[test]`".into();
        Self { at: at.map(|at| at.id), message }
    }

    pub fn qualified(at: &Token) -> Self {
        Self::new(at, format!("an `#[ftest]` function cannot be `{0}`: remove `{0}`", at.text()))
    }

    pub fn generic(at: &Token) -> Self {
        let message = "an `#[ftest]` function cannot be generic: \
            move the generics to a nested `fn check<T>()`, and write a case for each type, `check::<u8>();`";
        Self::new(at, message)
    }

    pub fn method(at: &Token) -> Self {
        Self::new(
            at,
            "an `#[ftest]` function cannot take `self`: make it a free function, and build the value in its body",
        )
    }

    pub fn undriven_async(at: &Token) -> Self {
        Self::new(
            at,
            "nothing runs this `async fn`: put a runtime's test attribute, such as `#[tokio::test]`, below `#[ftest]`",
        )
    }

    pub fn undriven_parameter(at: &Token) -> Self {
        let message = "nothing supplies this parameter: make it a `let` in the body, \
            or put the test attribute that supplies it, such as `#[sqlx::test]`, below `#[ftest]`";
        Self::new(at, message)
    }

    pub fn unknown_option(key: &Token) -> Self {
        Self::new(key, format!("unknown option `{}`: {OPTIONS}", key.text()))
    }

    pub fn unreadable_argument(at: &Token) -> Self {
        Self::new(at, format!("expected a helper or an option: {OPTIONS}"))
    }

    pub fn repeated_option(key: &Token) -> Self {
        Self::new(key, format!("the option `{}` is given twice: remove one", key.text()))
    }

    pub fn option_value(key: &Token, value: Option<&Token>, example: &str) -> Self {
        let key_text = key.text();
        let given = value
            .map(Token::text)
            .filter(|text| !text.is_empty())
            .map_or(String::new(), |text| format!(" `{text}`"));
        Self::new(
            value.unwrap_or(key),
            format!("unexpected value{given} for `{key_text}`: write `{key_text} = {example}`"),
        )
    }

    pub fn no_cases(name: &Token, candidate: Option<&str>) -> Self {
        let advice = candidate.map_or("for a test without cases, use `#[test]`".into(), |callee| {
            format!("to make each call of `{callee}` a case, write `#[ftest({callee})]`")
        });
        Self::new(name, format!("no cases in `{}`: {advice}\n{WHAT_A_CASE_IS}", name.text()))
    }

    pub fn rewritten(name: &Token) -> Self {
        let message = format!(
            "no cases in `{}`: another attribute has rewritten its body; put `#[ftest]` first, above the others",
            name.text()
        );
        Self::new(name, message)
    }

    pub fn uncalled_helper(at: &Token, callee: &str, candidate: Option<&str>) -> Self {
        let advice =
            candidate.map_or(String::new(), |other| format!(" (the body calls `{other}`)"));
        Self::new(
            at,
            format!(
                "no case calls `{callee}`: remove it, or spell it as the calls do{advice}\n{WHAT_A_CASE_IS}"
            ),
        )
    }

    pub fn set_up_or_case(at: &Token, callee: &str, checks: &[&str], calls: &[&str]) -> Self {
        let as_set_up = match checks {
            [] => format!("`let _ = {callee}(..);`"),
            _ => format!("`#[ftest({})]`", checks.join(", ")),
        };
        let message = format!(
            "`{callee}` asserts nothing, so this may be set-up, and as a case of its own a later check would miss its effect\n\
             if it is set-up, write {as_set_up}\n\
             if it is a case, write `#[ftest({})]`",
            calls.join(", ")
        );
        Self::new(at, message)
    }

    pub fn dropped_bool(at: &Token) -> Self {
        Self::new(
            at,
            "this case drops a `bool`, so it would pass even on `false`: wrap it in `assert!`",
        )
    }

    pub fn stray_attribute(at: &Token) -> Self {
        let message = format!(
            "`#[{}]` has no effect here, since this statement is not a test of its own: \
             put it on a case, or on the whole `if`, `match` or loop that is one",
            at.text()
        );
        Self::new(at, message)
    }

    pub fn traced_test_below(at: &Token) -> Self {
        Self::new(
            at,
            "the body uses names that `#[traced_test]` adds to it: put `#[traced_test]` above `#[ftest]`",
        )
    }

    pub fn module_hides_path(at: &Token) -> Self {
        let message = format!(
            "the tests' module `{0}` would hide the `{0}` that this function uses: write `#[ftest(module = {0}_cases)]`",
            at.ident().unwrap_or_default()
        );
        Self::new(at, message)
    }

    pub fn too_many(name: &Token, count: usize, limit: usize) -> Self {
        let at_least = if count == usize::MAX { "at least " } else { "" };
        let message = format!(
            "`{}` would make {at_least}{count} tests, and the limit is {limit}: split the function, \
             or keep a loop as one case by binding its range with `let`",
            name.text(),
        );
        Self::new(name, message)
    }

    pub fn too_many_awaited(closure: &Token, count: usize, limit: usize) -> Self {
        let message = format!(
            "this function has {count} cases, and with an async closure as a helper the limit is {limit}: \
             make the helper an `async fn`, or split the function"
        );
        Self::new(closure, message)
    }
}
