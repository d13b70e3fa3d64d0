//! The three attributes, and the stages that they all go through.

use crate::auto::{self, Reason};
use crate::check::Warning;
use crate::emit::{self, Emitter};
use crate::find::find;
use crate::host::Host;
use crate::name::name;
use crate::options::Options;
use crate::source::{Notes, runtime_name};
use crate::strict::Plan;
use crate::syntax::Function;
use crate::tokens::{is, trees};
use crate::tree::Tree;
use crate::tune::tune;
use crate::{check, editor, explain, report, strict};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::sync::atomic::{AtomicBool, Ordering};

pub fn ftest(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let options = Options::parse(arguments);
    if Host::detect() == Host::Editor {
        return list_cases(&options.unwrap_or_default(), &item).unwrap_or(item);
    }
    match Function::parse(item.clone()) {
        Ok(function) => options
            .and_then(|options| check_and_split(&find(&function, &options)?))
            .unwrap_or_else(|error| emit::error(&error, emit::without_tests(&function))),
        Err(error) => emit::error(&options.err().unwrap_or(error), item),
    }
}

/// Half-typed code is full of mistakes, and its cases should stay listed all the same.
fn list_cases(options: &Options, item: &TokenStream) -> syn::Result<TokenStream> {
    let mended = editor::mend(item);
    let function = Function::parse(mended.as_ref().unwrap_or(item).clone())?;
    let tree = &find(&function, options)?;
    check::can_be_listed(tree)?;
    Ok(editor::output(tree, item, mended.as_ref()))
}

fn check_and_split(tree: &Tree) -> syn::Result<TokenStream> {
    if let Err(error) = check::fatal_error(tree) {
        return Ok(emit::error(&error, emit::with_body(tree.function, quote!({ loop {} }))));
    }
    check::error(tree)?;
    Ok(split(tree, check::warnings(tree)))
}

fn split(tree: &Tree, mut warnings: Vec<Warning>) -> TokenStream {
    let notes = Notes::from_compiler(tree);
    let names = name(tree, &notes);
    let plan = strict::plan(tree, &names);
    warnings.extend(check::scenarios(tree, &notes));
    let warnings = warnings.into_iter().map(|warning| emit::warning(tree.function, plan, warning));
    if Host::detect() == Host::Clippy {
        return warnings.chain([Emitter::new(tree, Plan::Split).plain_test()]).collect();
    }
    explain::split(tree, plan, &notes, &names);
    let listing = report::listing(tree, &notes, &names);
    let mut emitter = Emitter::new(tree, plan);
    emitter.bool_check = check::bool_check(tree);
    if !cfg!(ftest_untuned) {
        emitter.tuning = tune(tree, &names, plan);
    }
    warnings.chain([emitter.function_and_tests(&names, &listing)]).collect()
}

pub fn auto_test(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let outcome = match &trees(arguments)[..] {
        [] if auto::is_plainly_whole(&item, explain::is_on()) => return whole(&item),
        [] => split_if_safe(&item),
        [argument] if is(argument, "whole") => Err(Reason("it has `#[test(whole)]`".into())),
        [first, ..] => {
            let error = message!(
                first.span(),
                "this `#[test]` takes only `whole`, which keeps the function one test: for other options, write `#[ftest(..)]`"
            );
            Ok(emit::error(&error, whole(&item)))
        }
    };
    outcome.unwrap_or_else(|Reason(reason)| {
        explain::whole(&item, &reason);
        whole(&item)
    })
}

pub fn crate_wide_test(arguments: TokenStream, item: TokenStream) -> TokenStream {
    // One error is enough for a crate.
    static IS_FIRST: AtomicBool = AtomicBool::new(true);
    if IS_FIRST.swap(false, Ordering::Relaxed) && !reaches_runtime() {
        let error = message!(
            Span::call_site(),
            "this `#[test]` comes from `ftest_macros`, and its tests need the `ftest` crate: add `ftest` to `[dev-dependencies]`"
        );
        return emit::error(&error, whole(&item));
    }
    auto_test(arguments, item)
}

pub fn split_if_safe(item: &TokenStream) -> Result<TokenStream, Reason> {
    if strict::is_on() {
        return Err(Reason("FTEST_STRICT is set".into()));
    }
    if !reaches_runtime() {
        return Err(Reason(
            "`ftest` is not a direct dependency, so its tests could not reach it".into(),
        ));
    }
    let (function, options) = (auto::read(item)?, Options::for_auto_mode());
    let tree = &find(&function, &options)?;
    auto::judge(tree)?;
    Ok(match Host::detect() {
        Host::Editor => editor::output(tree, item, editor::mend(item).as_ref()),
        _ => split(tree, Vec::new()),
    })
}

/// Through another crate's re-export, the tests could not name the `ftest` crate.
fn reaches_runtime() -> bool {
    runtime_name().is_some() || Host::detect() == Host::Editor || !proc_macro::is_available()
}

/// The full path reaches the standard attribute, whatever else is called `test`.
fn whole(item: &TokenStream) -> TokenStream {
    quote!(#[::core::prelude::v1::test] #item)
}
