//! The three attributes, and the steps that they all take.

use crate::auto::{self, Reason};
use crate::emit::{self, Emitter};
use crate::find::find;
use crate::host::Host;
use crate::name::name;
use crate::options::{Mode, Options};
use crate::source::{Notes, SpanReader, runtime_name};
use crate::syntax::Function;
use crate::tokens::{is, trees};
use crate::tune::tune;
use crate::{check, editor, explain, report, strict};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::sync::atomic::{AtomicBool, Ordering};
use syn::Error;

/// Why a function is not split.
enum Refusal {
    Mistake(Error),
    /// After this error rustc must not see the body: it would find more errors, or take too long.
    Fatal(Error),
    /// The import leaves the function whole.
    Doubt(Reason),
}

fn split(options: &Options, item: &TokenStream) -> Result<TokenStream, Refusal> {
    let host = Host::detect();
    let is_typed_in = host == Host::Editor && options.mode == Mode::Explicit;
    let mended = (host == Host::Editor).then(|| editor::mend(item)).flatten();

    let read = mended.as_ref().filter(|_| is_typed_in).unwrap_or(item);
    let function = &Function::parse(read.clone()).map_err(Refusal::Mistake)?;
    let tree = &find(function, options).map_err(Refusal::Mistake)?;
    let mut warnings = Vec::new();
    match options.mode {
        Mode::Auto => auto::judge(function, options, tree).map_err(Refusal::Doubt)?,
        // Half-typed code is full of mistakes, and its cases should stay listed all the same.
        Mode::Explicit if is_typed_in => {
            check::can_be_listed(function, tree).map_err(Refusal::Mistake)?
        }
        Mode::Explicit => {
            check::fatal_error(function, tree).map_err(Refusal::Fatal)?;
            check::error(function, options, tree).map_err(Refusal::Mistake)?;
            warnings = check::warnings(function, options, tree);
        }
    }

    let mut emitter = Emitter::new(function, options, tree);
    let mut output = emit::warnings(function, &warnings);
    output.extend(match host {
        Host::Editor => editor::output(emitter, item, mended),
        Host::Clippy => emitter.plain_test(),
        Host::Compiler => {
            let notes = Notes::read(tree, &|list| SpanReader::FOR_RUSTC.notes(list));
            let names = name(function, options, tree, &notes);
            emitter.run = strict::run(function, options, &names);
            explain::split(&emitter, &notes, &names);
            let listing = report::listing(function, tree, &notes, &names);
            emitter.bool_check = check::bool_check(function, tree);
            if !cfg!(ftest_untuned) {
                emitter.tuning = tune(function, options, tree, &names, emitter.run);
            }
            emitter.function_and_tests(&names, &listing)
        }
    });
    Ok(output)
}

pub fn ftest(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let options = Options::parse(arguments);
    if Host::detect() == Host::Editor {
        return split(&options.unwrap_or_default(), &item).unwrap_or(item);
    }
    let outcome = options.map_err(Refusal::Mistake).and_then(|options| split(&options, &item));
    outcome.unwrap_or_else(|refusal| match (refusal, Function::parse(item.clone())) {
        (Refusal::Mistake(error), Ok(function)) => {
            emit::error(&error, emit::without_tests(&function))
        }
        (Refusal::Fatal(error), Ok(function)) => {
            emit::error(&error, emit::with_body(&function, quote!({ loop {} })))
        }
        (Refusal::Mistake(error) | Refusal::Fatal(error), Err(_)) => emit::error(&error, item),
        (Refusal::Doubt(_), _) => whole(&item),
    })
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
    auto::can_be_read(item)?;
    split(&Options::for_import(), item).map_err(|refusal| match refusal {
        Refusal::Doubt(reason) => reason,
        Refusal::Mistake(error) | Refusal::Fatal(error) => Reason::from_message(&error),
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
