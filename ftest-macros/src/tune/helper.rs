//! Writes a helper closure as a `fn`, which rustc checks and calls more cheaply, where that is sure
//! to mean the same.

use crate::guess;
use crate::tokens::{any_token, group, is, mentions, stream, until, word};
use crate::tree::{Body, Statement, Tree};
use crate::variables::{Effect, Origin};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::{Expr, Pat, Stmt};

/// A closure as a `fn`. It returns nothing, so a call of it drops no value.
pub struct HelperFn {
    pub name: String,
    pub code: TokenStream,
}

/// For `let name = |a: A, b: B| ..;`. The `fn` has the user's name and spans, so a backtrace and a
/// coverage report show it as the user's own.
pub fn as_function(tree: &Tree, statement: &Statement) -> Option<HelperFn> {
    let Expr::Closure(closure) = statement.written.value()? else { return None };
    let [keyword, name, _, bar, rest @ ..] = statement.written.code() else { return None };
    let inside = tree.variables[*statement.footprint.binds.first()?].inside.as_ref()?;
    let (text, parameters) = (name.to_string(), until(rest, '|'));
    let body = rest.get(parameters.len() + 1..)?;

    let is_plain_let = is(bar, '|') && statement.written.attributes.is_empty();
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
            && is_only_called(&tree.code, statement, &text)
    };
    let body = match body {
        [block] => block.clone(),
        _ => group(Delimiter::Brace, stream(body), body.last()?.span()).into(),
    };
    (is_plain_let && has_known_signature && stands_alone && hides_nothing()).then(|| {
        let code = quote_spanned!(keyword.span()=> fn #name(#(#parameters)*) #body);
        HelperFn { name: text, code }
    })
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
fn is_only_called(body: &Body, definition: &Statement, name: &str) -> bool {
    let is_unaffected = |code: &[TokenTree]| {
        !any_token(code, |_, rest| match rest {
            [TokenTree::Ident(called), bang, TokenTree::Group(_), ..] if is(bang, '!') => {
                !guess::is_transparent_macro(&word(called))
            }
            _ => is(&rest[0], name),
        })
    };
    body.statements.iter().all(|statement| {
        match (statement.helper_call(), statement.written.code()) {
            _ if statement.id == definition.id => true,
            _ if statement.split().is_some() || statement.is_run_time_loop() => {
                is_unaffected(statement.written.head())
                    && is_only_called(&statement.bodies[0], definition, name)
            }
            (Some((callee, _)), [_, arguments]) if callee.0 == name => {
                statement.footprint.uses(definition.footprint.binds[0])
                    && statement.written.is_terminated()
                    && statement.cfg_count() == 0
                    && (statement.written.is_literal_call()
                        || is_unaffected(std::slice::from_ref(arguments)))
            }
            (_, code) => is_unaffected(code),
        }
    })
}
