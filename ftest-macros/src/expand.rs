//! The steps of the macro, in order.

use crate::emit::{self, Emitter};
use crate::input::Input;
use crate::options::Options;
use crate::source::{Host, Source};
use crate::syntax::function::Function;
use crate::syntax::mend::mend;
use crate::{check, find, name};
use proc_macro2::TokenStream;

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut input = Input::default();
    let (arguments, mut tokens) = (input.read(arguments), input.read(item.clone()));
    let host = Host::detect();
    if host == Host::Editor {
        mend(&mut tokens);
    }
    // An editor expands half-typed code. It shows real mistakes through `cargo check`.
    let report = |mistake, output| match host {
        Host::Compiler => emit::error(&input, &mistake, output),
        Host::Editor => output,
    };

    let function = match Function::parse(&tokens) {
        Ok(function) => function,
        Err(mistake) => return report(mistake, item),
    };
    let (options, parsed) = match Options::parse(&arguments) {
        Ok(options) => (options, Ok(())),
        Err(mistake) => (Options::default(), Err(mistake)),
    };
    let source = Source::open(&input, host, &function);
    let tree = find::find(&function, &options, &|keyword, name| {
        source.is_injected(&function, keyword, name)
    });
    let emitter = Emitter::new(&input, &function, &options, &tree, host);
    if let Err(mistake) = check::size(&function, &tree) {
        // rustc goes on after an error, and could spend an hour on a long body.
        let keeps_body = host == Host::Editor || !check::is_long(&tree);
        return report(mistake, if keeps_body { item } else { emitter.signature() });
    }
    match parsed.and_then(|()| check::check(&function, &options, &tree, source.author(&function))) {
        Err(mistake) if tree.body.tests == 0 => report(mistake, item),
        Err(mistake) if host == Host::Compiler => report(mistake, emitter.function(&[])),
        _ => emitter.function_and_tests(&name::name(&function, &options, &tree, &source)),
    }
}
