//! The steps of the macro, in order.

use crate::auto::{self, Reason};
use crate::emit::{self, Emitter};
use crate::find::find;
use crate::name::name;
use crate::options::Options;
use crate::source::{Host, Notes, Source, runtime_name};
use crate::syntax::depth::may_be_too_deep;
use crate::syntax::{Function, mend};
use crate::tokens::{is, trees};
use crate::tune::tune;
use crate::{check, explain, report};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::sync::atomic::{AtomicBool, Ordering};

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let host = Host::detect();
    let options = Options::parse(arguments);
    if host == Host::Editor {
        return for_editor(&options.unwrap_or_default(), &item).unwrap_or(item);
    }
    for_compiler(host, options, &item).unwrap_or_else(|error| emit::error(&error, item))
}

pub fn expand_crate_wide(arguments: TokenStream, item: TokenStream) -> TokenStream {
    // One error is enough for a crate.
    static IS_FIRST: AtomicBool = AtomicBool::new(true);
    if IS_FIRST.swap(false, Ordering::Relaxed) && !reaches_runtime() {
        let error = message!(
            Span::call_site(),
            "this `#[test]` comes from `ftest_macros`, and its tests need the `ftest` crate: add `ftest` to `[dev-dependencies]`"
        );
        return emit::error(&error, whole(&item));
    }
    expand_auto(arguments, item)
}

/// Through another crate's re-export, the tests could not name the `ftest` crate.
fn reaches_runtime() -> bool {
    Host::detect() == Host::Editor || runtime_name().is_some() || !proc_macro::is_available()
}

pub fn expand_auto(arguments: TokenStream, item: TokenStream) -> TokenStream {
    if arguments.is_empty() && auto::is_plainly_whole(&item) {
        return whole(&item);
    }
    try_auto(arguments, &item).unwrap_or_else(|reason| {
        explain::whole(&item, &reason);
        whole(&item)
    })
}

fn whole(item: &TokenStream) -> TokenStream {
    quote!(#[::core::prelude::v1::test] #item)
}

pub fn try_auto(arguments: TokenStream, item: &TokenStream) -> Result<TokenStream, Reason> {
    match &trees(arguments)[..] {
        [] => {}
        [argument] if is(argument, "whole") => {
            return Err(Reason("it has `#[test(whole)]`".into()));
        }
        [first, ..] => {
            let error = message!(
                first.span(),
                "this `#[test]` takes only `whole`, which keeps the function one test: for other options, write `#[ftest(..)]`"
            );
            return Ok(emit::error(&error, whole(item)));
        }
    }
    if may_be_too_deep(item.clone()) {
        return Err(Reason("its code nests too deep for ftest to read".into()));
    }
    let refused = |error| Reason::from_message(&error);
    let options = &Options::for_import();
    let function = &Function::parse(item.clone()).map_err(refused)?;
    let tree = &find(function, options).map_err(refused)?;
    auto::judge(function, options, tree)?;
    let host = Host::detect();
    if !reaches_runtime() {
        return Err(Reason(
            "`ftest` is not a direct dependency, so its tests could not reach it".into(),
        ));
    }
    Ok(split(Emitter::new(function, options, tree, host), item, false))
}

/// An editor expands half-typed code, so it gets no errors. It shows them through `cargo check`.
fn for_editor(options: &Options, item: &TokenStream) -> Option<TokenStream> {
    let mended = mend(item);
    let function = &Function::parse(mended.as_ref().unwrap_or(item).clone()).ok()?;
    let tree = &find(function, options).ok().filter(|tree| tree.body.tests() > 0)?;
    check::size(function, tree).ok()?;
    Some(split(Emitter::new(function, options, tree, Host::Editor), item, mended.is_some()))
}

fn for_compiler(
    host: Host,
    options: syn::Result<Options>,
    item: &TokenStream,
) -> syn::Result<TokenStream> {
    let function = &Function::parse(item.clone())?;
    let (options, parsed) = match options {
        Ok(options) => (options, Ok(())),
        Err(error) => (Options::default(), Err(error)),
    };
    let (options, tree) = (&options, &find(function, &options)?);
    let emitter = Emitter::new(function, options, tree, host);
    if let Err(error) = check::fatal_error(function, tree) {
        return Ok(emit::error(&error, emitter.function(quote!({ loop {} }))));
    }
    if let Err(error) = parsed.and_then(|()| check::error(function, options, tree)) {
        return Ok(emit::error(&error, emitter.without_tests()));
    }
    let mut output = emitter.warnings(&check::warnings(function, options, tree));
    output.extend(split(emitter, item, false));
    Ok(output)
}

fn split(mut emitter: Emitter, item: &TokenStream, is_mended: bool) -> TokenStream {
    let Emitter { function, options, tree, host, .. } = emitter;
    if host == Host::Clippy {
        return emitter.plain_test();
    }
    let source = Source::open(host, function, is_mended);
    let notes = Notes::read(tree, &|list| source.notes(list));
    let names = name(function, options, tree, &notes);
    if host == Host::Editor {
        // An editor never runs the expansion, and completes best in a body that is untouched.
        let body = item.clone().into_iter().last();
        return TokenStream::from_iter([emitter.function(body), emitter.module(&names)]);
    }
    explain::split(&function.name, tree, &notes, &names);
    emitter.may_drop_bool = check::cases_that_may_drop_bool(options, tree);
    if !cfg!(ftest_untuned) {
        emitter.tuning = tune(function, options, tree, &names);
    }
    emitter.function_and_tests(&names, &report::listing(function, tree, &notes, &names))
}
