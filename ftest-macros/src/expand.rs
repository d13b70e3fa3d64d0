//! The steps of the macro, in order.

use crate::check;
use crate::emit::{self, Emitter};
use crate::find::find;
use crate::name::name;
use crate::options::Options;
use crate::source::{Host, Source};
use crate::syntax::{Function, mend};
use crate::tune::tune;
use proc_macro2::TokenStream;
use syn::Result;

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let host = Host::detect();
    let options = Options::parse(arguments);
    if host == Host::Editor {
        return for_editor(&options.unwrap_or_default(), &item).unwrap_or(item);
    }
    for_compiler(host, options, &item).unwrap_or_else(|error| emit::error(&error, item))
}

/// An editor expands half-typed code, so it gets no errors. It shows them through `cargo check`.
fn for_editor(options: &Options, item: &TokenStream) -> Option<TokenStream> {
    let mended = mend(item);
    let function = Function::parse(mended.as_ref().unwrap_or(item).clone()).ok()?;
    let tree = find(&function, options).ok().filter(|tree| tree.body.tests() > 0)?;
    check::size(&function, &tree).ok()?;
    let source = Source::open(Host::Editor, &function, mended.is_some());
    let names = name(&function, options, &tree, &source);
    Some(Emitter::new(&function, options, &tree, Host::Editor).for_editor(item, &names))
}

fn for_compiler(host: Host, options: Result<Options>, item: &TokenStream) -> Result<TokenStream> {
    let function = Function::parse(item.clone())?;
    let (options, parsed) = match options {
        Ok(options) => (options, Ok(())),
        Err(error) => (Options::default(), Err(error)),
    };
    let tree = find(&function, &options)?;
    let mut emitter = Emitter::new(&function, &options, &tree, host);
    if let Err(error) = check::fatal_error(&function, &tree) {
        return Ok(emit::error(&error, emitter.without_body()));
    }
    if let Err(error) = parsed.and_then(|()| check::error(&function, &options, &tree)) {
        return Ok(emit::error(&error, emitter.without_tests()));
    }
    let mut output = emitter.warnings(&check::warnings(&function, &options, &tree));
    if host == Host::Clippy {
        output.extend(emitter.plain_test());
        return Ok(output);
    }
    let names = name(&function, &options, &tree, &Source::open(host, &function, false));
    if !cfg!(ftest_untuned) {
        emitter.tuning = tune(&function, &tree, &names);
    }
    output.extend(emitter.function_and_tests(&names));
    Ok(output)
}
