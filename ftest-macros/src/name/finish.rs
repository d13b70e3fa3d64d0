//! Makes names final, once all the siblings are known.

use super::clash::tell_inputs_apart;
use super::member::{Basis, Content, Label, Member};
use super::unique::make_unique;
use crate::tokens::{contents, ends_with_colons, starts_with_colons, walk, word};
use crate::tree::Tree;
use proc_macro2::TokenTree;

/// Gives every member its final name.
pub fn give_final_names(members: &mut [Member], line_width: usize, crates: &[String]) {
    for member in members.iter_mut() {
        if let Basis::Line(line) = member.label.basis {
            member.label = Label::new(&format!("line_{line:0line_width$}"), Basis::Line(line));
        }
        if let Content::Module(members) = &mut member.content {
            give_final_names(members, line_width, crates);
        }
    }
    tell_inputs_apart(members);
    let has_tests = members.iter().any(Member::is_test);
    let hides_crate =
        |member: &Member| has_tests && !member.is_test() && crates.contains(&member.label.name);
    make_unique(members, &hides_crate);
}

/// The first segments of the paths that are copied to each test. A group beside the tests would
/// hide one of these if it had its name.
pub fn crates_in_use(Tree { function, options, .. }: &Tree) -> Vec<String> {
    let mut crates = Vec::new();
    if let Some((_, path)) = &options.crate_path
        && let TokenTree::Ident(first) = &path[0]
    {
        crates.push(word(first));
    }
    let parameters = contents(&function.parentheses);
    let attributes = function.attributes.iter().filter(|attribute| attribute.is_for_tests());
    for tokens in attributes.map(|attribute| &attribute.meta).chain([&parameters]) {
        walk(tokens, &mut |before, rest| {
            if let [TokenTree::Ident(first), after @ ..] = rest
                && starts_with_colons(after)
                && !ends_with_colons(before)
            {
                crates.push(word(first));
            }
        });
    }
    crates
}
