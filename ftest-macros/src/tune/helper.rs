//! Writes a helper closure as a `fn`, which rustc checks and calls more cheaply, where that is sure
//! to mean the same.

use crate::guess;
use crate::tokens::{any_token, group, is, mentions, stream, until, word};
use crate::tree::{Block, Role, Step, Tree};
use crate::variables::{Effect, Origin};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::{Expr, Pat, Stmt};

/// For `let name = |a: A, b: B| ..;`. The `fn` has the user's name and spans, so a backtrace and a
/// coverage report show it as the user's own.
pub fn as_function(tree: &Tree, step: &Step) -> Option<TokenStream> {
    let Expr::Closure(closure) = step.written.value()? else { return None };
    let [keyword, name, _, bar, rest @ ..] = step.written.code() else { return None };
    let inside = tree.variables[*step.footprint.binds.first()?].inside.as_ref()?;
    let (text, parameters) = (name.to_string(), until(rest, '|'));
    let body = rest.get(parameters.len() + 1..)?;

    let is_plain_let = is(bar, '|') && step.is_shared() && step.written.attributes.is_empty();
    let has_known_signature = matches!(closure.output, syn::ReturnType::Default)
        && closure.inputs.iter().all(|input| matches!(input, Pat::Type(_)))
        && is_spelled_out(parameters)
        && is_unit(&closure.body);
    let stands_alone = !inside.does(Effect::HasUnknownMacro)
        && !inside.does(Effect::Tries)
        && inside.variables().all(|id| tree.variables[id].origin == Origin::Item)
        && !mentions(body, &["return", &text]);
    let hides_nothing = || {
        tree.function.parameters.iter().all(|parameter| !mentions(&parameter.tokens, &[&text]))
            && is_only_called(&tree.body, step, &text)
    };
    let body = match body {
        [block] => block.clone(),
        _ => group(Delimiter::Brace, stream(body), body.last()?.span()).into(),
    };
    (is_plain_let && has_known_signature && stands_alone && hides_nothing())
        .then(|| quote_spanned!(keyword.span()=> fn #name(#(#parameters)*) #body))
}

/// `_`, `dyn` and macros may mean less in a signature than in a body, where they are inferred.
fn is_spelled_out(parameters: &[TokenTree]) -> bool {
    !mentions(parameters, &["_", "dyn", "Fn", "FnMut", "FnOnce"])
        && !any_token(parameters, |_, rest| is(&rest[0], ['!', '#']))
}

fn is_unit(body: &Expr) -> bool {
    match body {
        Expr::Block(block) => block.block.stmts.last().is_some_and(|last| match last {
            Stmt::Expr(tail, None) => is_unit(tail),
            Stmt::Macro(call) => call.semi_token.is_some(),
            _ => true,
        }),
        Expr::Macro(call) => {
            ["assert", "assert_eq", "assert_ne"].iter().any(|name| call.mac.path.is_ident(name))
        }
        _ => false,
    }
}

/// Whether the name stands nowhere but in later statements `name(..);`. A `fn` is in scope above its
/// definition and inside macros too, and a closure whose body never ends may return any type.
fn is_only_called(block: &Block, definition: &Step, name: &str) -> bool {
    let is_unaffected = |code: &[TokenTree]| {
        !any_token(code, |_, rest| match rest {
            [TokenTree::Ident(called), bang, TokenTree::Group(_), ..] if is(bang, '!') => {
                !guess::is_transparent_macro(&word(called))
            }
            _ => is(&rest[0], name),
        })
    };
    block.steps.iter().all(|step| match (&step.role, step.written.code()) {
        _ if step.id == definition.id => true,
        _ if step.scope().is_some() || step.is_run_time_loop() => {
            is_unaffected(step.written.head()) && is_only_called(step.body(), definition, name)
        }
        (Role::Call { callee, .. }, [_, arguments]) if callee.0 == name => {
            step.footprint.uses(definition.footprint.binds[0])
                && step.written.is_terminated()
                && step.cfg_count() == 0
                && (step.written.is_literal_call()
                    || is_unaffected(std::slice::from_ref(arguments)))
        }
        (_, code) => is_unaffected(code),
    })
}
