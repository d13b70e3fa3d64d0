//! Every error and warning that the attribute reports: where it is, and what to write.

use crate::syntax::{Attribute, Callee};
use crate::tokens::word;
use proc_macro2::{Ident, Span, TokenTree};

#[derive(Debug)]
pub struct Mistake {
    pub at: Span,
    pub message: String,
    /// Whether rustc would find errors of its own in the body, or take too long over it.
    pub spoils_body: bool,
}

const OPTIONS: &str = "`#[ftest(..)]` takes helpers, such as `check`, `util::round_trip` or `assert_eq!`, \
    and the options `fresh(variable)`, `names = \"short\"`, `names = \"line_number\"`, `crate = some::path` and `module = some_name`";

const KEEP_TEST: &str = "if the steps build on each other, keep `#[test]`";

impl Mistake {
    pub fn new(at: Span, message: impl Into<String>) -> Self {
        Self { at, message: message.into(), spoils_body: false }
    }

    fn spoiling(self) -> Self {
        Self { spoils_body: true, ..self }
    }

    pub fn not_a_function(at: Option<Span>) -> Self {
        let message = "`#[ftest]` goes on a function with a body, in place of `#[test]`";
        Self::new(at.unwrap_or_else(Span::call_site), message)
    }

    pub fn qualified(at: &Ident) -> Self {
        Self::new(at.span(), format!("an `#[ftest]` function cannot be `{at}`: remove `{at}`"))
    }

    pub fn generic(at: Span) -> Self {
        let message = "an `#[ftest]` function cannot be generic: \
            move the generics to a nested `fn check<T>()`, and write a case for each type, `check::<u8>();`";
        Self::new(at, message)
    }

    pub fn method(at: Span) -> Self {
        let message = "an `#[ftest]` function cannot take `self`: make it a free function, and build the value in its body";
        Self::new(at, message)
    }

    pub fn undriven_async(at: Span) -> Self {
        let message = "nothing runs this `async fn`: put a runtime's test attribute, such as `#[tokio::test]`, below `#[ftest]`";
        Self::new(at, message)
    }

    pub fn undriven_parameter(at: Span) -> Self {
        let message = "nothing supplies this parameter: make it a `let` in the body, \
            or put the test attribute that supplies it, such as `#[sqlx::test]`, below `#[ftest]`";
        Self::new(at, message)
    }

    pub fn unknown_option(key: &Ident) -> Self {
        Self::new(key.span(), format!("unknown option `{key}`: {OPTIONS}"))
    }

    pub fn unreadable_argument(at: Span) -> Self {
        Self::new(at, format!("expected a helper or an option: {OPTIONS}"))
    }

    pub fn repeated_option(key: &Ident) -> Self {
        Self::new(key.span(), format!("the option `{key}` is given twice: remove one"))
    }

    pub fn option_value(key: &Ident, value: Option<&TokenTree>, example: &str) -> Self {
        let given = value.map_or(String::new(), |value| format!(" `{value}`"));
        let message = format!("unexpected value{given} for `{key}`: write `{key} = {example}`");
        Self::new(value.map_or(key.span(), TokenTree::span), message)
    }

    pub fn unknown_fresh(name: &Ident) -> Self {
        let message = format!(
            "this function has no variable `{name}`: in `fresh(..)`, spell it as its `let` does"
        );
        Self::new(name.span(), message)
    }

    pub fn no_cases(name: &Ident) -> Self {
        let message = format!(
            "no cases in `{name}`: nothing in it looks like a check, so keep `#[test]`\n\
             if each call of some function is a check that needs no other, name that function: `#[ftest(its_name)]`"
        );
        Self::new(name.span(), message)
    }

    /// The same for each copy of the function that the other macro made, so that rustc shows it once.
    pub fn rewritten(name: &Ident) -> Self {
        let message = "another macro has rewritten this function, so its cases are out of sight\n\
             if that is an attribute on the function, put `#[ftest]` first, above it\n\
             if it is an attribute on the module, such as `#[serial]`, move it onto each function, below `#[ftest]`\n\
             inside a macro call, such as `proptest! { .. }`, use `#[test]`";
        Self::new(name.span(), message)
    }

    pub fn uncalled_helper(at: Span, callee: &Callee) -> Self {
        let message = format!(
            "no case calls `{callee}`: remove it, or spell it as the calls do, with its path and a macro's `!`\n\
             a case is a statement such as `f(1, 2);` or `assert_eq!(f(1), 2);`"
        );
        Self::new(at, message)
    }

    pub fn set_up_or_case(at: Span, callee: &Callee, checks: &[String], calls: &[String]) -> Self {
        let as_set_up = match checks {
            [] => format!("`let _ = {callee}(..);`"),
            _ => format!("`#[ftest({})]`", checks.join(", ")),
        };
        let message = format!(
            "`{callee}` is not seen to assert, so this may be set-up, and as a case of its own a later check would miss its effect\n\
             if it is set-up, write {as_set_up}\n\
             if it is a case, write `#[ftest({})]`\n\
             both assume that no case needs what another case did; {KEEP_TEST}",
            calls.join(", ")
        );
        Self::new(at, message)
    }

    /// `ties` are phrases such as "the variable `re`".
    pub fn one_case(name: &Ident, ties: &[String], variables: &[&str]) -> Self {
        let mut message = match ties {
            [] => format!(
                "the checks of `{name}` are all in one statement, so it would be one test: keep `#[test]`"
            ),
            _ => format!(
                "the checks of `{name}` are tied together by {}, so it would be one test\n{KEEP_TEST}",
                ties.join(" and ")
            ),
        };
        if !variables.is_empty() {
            message += &format!(
                "\nif no check changes what a later one sees, not even through `&`, write `#[ftest(fresh({}))]`",
                variables.join(", ")
            );
        }
        Self::new(name.span(), message)
    }

    pub fn panic_in_pieces(attribute: &Attribute) -> Self {
        let message = "this function has several cases, and in a plain test only one of them panics: \
            move `#[should_panic]` onto the first statement of that case, or keep `#[test]`";
        Self::new(attribute.span(), message)
    }

    pub fn dropped_bool(at: Span) -> Self {
        Self::new(
            at,
            "this case drops a `bool`, so it would pass even on `false`: wrap it in `assert!`",
        )
    }

    pub fn stray_attribute(attribute: &Attribute) -> Self {
        let message = format!(
            "`#[{}]` has no effect here, since this statement is not a test of its own: \
             put it on a case, or on the whole `if`, `match` or loop that is one",
            attribute.path
        );
        Self::new(attribute.span(), message)
    }

    pub fn traced_test_below(attribute: &Attribute) -> Self {
        let message = "the body uses names that `#[traced_test]` adds to it: put `#[traced_test]` above `#[ftest]`";
        Self::new(attribute.span(), message)
    }

    pub fn future_parameter(attribute: &Attribute) -> Self {
        let message = "`#[future]` changes this parameter's type where the body cannot see it: \
            write `#[future(awt)]`, and use the parameter without `.await`";
        Self::new(attribute.span(), message).spoiling()
    }

    pub fn property_macro(name: &Ident) -> Self {
        let message = format!(
            "`{name}!` returns to proptest, which cannot be reached from a case: \
             write `assert!` for `prop_assert!`, and `if .. {{ return }}` or a filter on the strategy for `prop_assume!`"
        );
        Self::new(name.span(), message).spoiling()
    }

    pub fn module_hides_path(module: &Ident) -> Self {
        let message = format!(
            "the tests' module `{0}` would hide the `{0}` that this function uses: write `#[ftest(module = {0}_cases)]`",
            word(module)
        );
        Self::new(module.span(), message)
    }

    pub fn too_many(name: &Ident, count: usize, limit: usize) -> Self {
        let at_least = if count == usize::MAX { "at least " } else { "" };
        let message = format!(
            "`{name}` would make {at_least}{count} tests, and the limit is {limit}: split the function, \
             or keep a loop as one case by binding its range or its files with `let`"
        );
        Self::new(name.span(), message).spoiling()
    }

    pub fn too_many_awaited(closure: Span, count: usize, limit: usize) -> Self {
        let message = format!(
            "this function has {count} cases, and with an async closure as a helper the limit is {limit}: \
             make the helper an `async fn`, or split the function"
        );
        Self::new(closure, message).spoiling()
    }
}

/// Warnings.
impl Mistake {
    pub fn changed_by_case(at: Span, variable: &str) -> Self {
        let message = format!(
            "this case changes `{variable}`, and no other case will see that: each starts from a fresh `{variable}`. \
             If that is meant, write `#[ftest(fresh({variable}))]`. If the calls build on each other, use a plain `#[test]`."
        );
        Self::new(at, message)
    }

    pub fn unsplit_row(attribute: &Attribute) -> Self {
        let message = format!(
            "`#[{}]` has no effect on this row, since the loop over it is not split into tests. \
             Loop over the list itself, or make the row a case of its own.",
            attribute.path
        );
        Self::new(attribute.span(), message)
    }

    pub fn shared_snapshot(name: &Ident) -> Self {
        let message = format!(
            "this snapshot is not tied to one case, so the tests of this function compete for it. \
             Give each its own: `{name}!(ftest::current_case().unwrap().id(), value)`."
        );
        Self::new(name.span(), message)
    }
}
