//! Reads the input with syn. Each statement keeps the tokens that it was read from: the output is made
//! of those, so that the user's spans survive, and nothing has to be printed.

mod attribute;
mod call;
pub mod depth;
mod fragment;
mod function;
mod list;
pub mod literal;
mod literal_call;
mod old_editions;
mod part;
mod pattern;
mod row_attributes;
mod split;

pub use attribute::{Attribute, Class, overlay};
pub use call::{Arguments, Call, Callee, calls_in};
pub use fragment::is_operand_fragment;
pub use function::Function;
pub use list::List;
pub use literal_call::{VecVariable, literal_call};
pub use part::{Part, Syntax};
pub use pattern::{bound_to, field};
pub use row_attributes::{row_attributes, without_row_attributes};

use crate::guess;
use crate::tokens::{is, word};
use proc_macro2::TokenTree;
use syn::Expr;

/// Looks through parentheses, and the invisible ones round a macro's `$expr`.
pub fn peel(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => peel(&inner.expr),
        Expr::Group(inner) => peel(&inner.expr),
        _ => expr,
    }
}

/// What `vec![..]` holds, as the array `[..]`.
pub fn vec_as_array(call: &syn::Macro) -> Option<Expr> {
    let elements = &call.tokens;
    syn::parse2(quote::quote!([#elements])).ok()
}

/// Whether the value is a closure or plain data, so that to make it cannot fail.
pub fn runs_no_code(value: &Expr) -> bool {
    match peel(value) {
        Expr::Lit(_) | Expr::Closure(_) => true,
        Expr::Path(name) => name.path.is_ident("None"),
        Expr::Unary(sign) => matches!(*sign.expr, Expr::Lit(_)),
        Expr::Reference(lent) => runs_no_code(&lent.expr),
        Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) => {
            elems.iter().all(runs_no_code)
        }
        Expr::Call(call) => {
            lone_name(&call.func).is_some_and(|name| guess::is_std_variant(&word(name)))
                && call.args.iter().all(runs_no_code)
        }
        Expr::Macro(call) => is_vec_of(&call.mac, runs_no_code),
        _ => false,
    }
}

/// Whether it is a `vec![..]` whose elements, as an array, pass `test`. Literals always do.
pub fn is_vec_of(call: &syn::Macro, test: impl Fn(&Expr) -> bool) -> bool {
    call.path.is_ident("vec")
        && (is_list_of_literals(call) || vec_as_array(call).as_ref().is_some_and(test))
}

/// A macro runs unoptimised, and this is far quicker than to parse the list.
pub fn is_list_of_literals(call: &syn::Macro) -> bool {
    call.tokens
        .clone()
        .into_iter()
        .all(|token| matches!(token, TokenTree::Literal(_)) || is(&token, ','))
}

/// The `x` of `x.a`, `x[0]` or `*x`, and of any other sign before it.
pub fn base(expr: &Expr) -> Option<&Expr> {
    match peel(expr) {
        Expr::Field(field) => Some(&field.base),
        Expr::Index(index) => Some(&index.expr),
        Expr::Unary(unary) => Some(&unary.expr),
        _ => None,
    }
}

/// The name, if the expression is no more than one.
pub fn lone_name(expr: &Expr) -> Option<&syn::Ident> {
    match peel(expr) {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// The variable, if the pattern is no more than one: `n`, `mut n`, `&n`, `n: u8`.
pub fn lone_binding(pattern: &syn::Pat) -> Option<&syn::Ident> {
    match pattern {
        syn::Pat::Ident(name) if name.subpat.is_none() => Some(&name.ident),
        syn::Pat::Reference(inner) => lone_binding(&inner.pat),
        syn::Pat::Type(inner) => lone_binding(&inner.pat),
        _ => None,
    }
}

/// The closure that a value is, also behind a reference or in a `Box::new(..)`.
pub fn closure(value: &Expr) -> Option<&syn::ExprClosure> {
    match peel(value) {
        Expr::Closure(closure) => Some(closure),
        Expr::Reference(reference) => closure(&reference.expr),
        Expr::Call(boxed) => {
            let callee = Call::of(value)?.callee;
            let is_pointer = guess::POINTERS.iter().any(|new| callee.0.ends_with(new));
            closure(boxed.args.first().filter(|_| is_pointer)?)
        }
        _ => None,
    }
}

/// The `rows` of `rows.iter()` or of `rows.into_iter()`, or else the expression itself.
pub fn iterated(expr: &Expr) -> &Expr {
    match peel(expr) {
        Expr::MethodCall(call) if guess::iterates(&word(&call.method)) => peel(&call.receiver),
        rows => rows,
    }
}

/// Whether the operator is one such as `+=`.
pub fn assigns(operator: &syn::BinOp) -> bool {
    use syn::BinOp::*;
    matches!(operator, AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_))
        || matches!(operator, BitAndAssign(_) | BitOrAssign(_) | BitXorAssign(_))
        || matches!(operator, ShlAssign(_) | ShrAssign(_))
}
