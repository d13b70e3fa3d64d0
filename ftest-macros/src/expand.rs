//! The steps of the macro, in order.

use crate::emit::{self, Emitter};
use crate::mistake::Mistake;
use crate::options::Options;
use crate::source::{self, Host, Source};
use crate::syntax::{Function, mend};
use crate::tune::{self, Tuning};
use crate::{check, find, name};
use proc_macro2::TokenStream;

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let host = Host::detect();
    // An editor expands half-typed code. It shows real mistakes through `cargo check`.
    let report = |mistake: &Mistake, output| match host {
        Host::Editor => output,
        _ => emit::error(mistake, output),
    };
    let mended = (host == Host::Editor).then(|| mend(&item)).flatten();
    let is_mended = mended.is_some();
    let function = match Function::parse(mended.unwrap_or_else(|| item.clone())) {
        Ok(function) => function,
        Err(mistake) => return report(&mistake, item),
    };
    let (options, parsed) = match Options::parse(arguments) {
        Ok(options) => (options, Ok(())),
        Err(mistake) => (Options::default(), Err(mistake)),
    };
    let tree =
        match find::find(&function, &options, &|nested| source::is_injected(&function, nested)) {
            Ok(tree) => tree,
            Err(mistake) => return report(&mistake, item),
        };
    let emitter = Emitter::new(&function, &options, &tree, host);
    let names =
        || name::name(&function, &options, &tree, &Source::open(host, &function, is_mended));
    let size = check::size(&function, &tree);
    if host == Host::Editor {
        return if size.is_err() || tree.body.tests() == 0 {
            item
        } else {
            emitter.for_editor(&item, &names())
        };
    }
    if let Err(mistake) = size.and(parsed).and_then(|()| check::error(&function, &options, &tree)) {
        return report(&mistake, emitter.without_tests(&mistake));
    }
    let mut output = emitter.warnings(&check::warnings(&function, &tree));
    output.extend(match host {
        Host::Clippy => emitter.plain_test(),
        _ => {
            let names = names();
            let tuning = if cfg!(ftest_untuned) {
                Tuning::default()
            } else {
                tune::tune(&function, &tree, &names)
            };
            Emitter { tuning, ..emitter }.function_and_tests(&names)
        }
    });
    output
}
