//! The last word on names, once all the siblings are known.

use super::member::{Content, Member, Origin};
use super::unique;
use crate::options::Options;
use crate::syntax::Function;
use crate::tokens::{contents, ends_with_colons, starts_with_colons, walk, word};
use proc_macro2::TokenTree;

/// Gives every member its final name.
pub fn settle(members: &mut [Member], line_width: usize, crates: &[String]) {
    for member in members.iter_mut() {
        if let Origin::Line(line) = member.label.origin {
            member.label.wish.name = format!("line_{line:0line_width$}");
        }
        if let Content::Module(members) = &mut member.content {
            settle(members, line_width, crates);
        }
    }
    let is_test = |member: &Member| matches!(member.content, Content::Test(_));
    let has_tests = members.iter().any(is_test);
    let hides_crate = |index: usize| {
        !is_test(&members[index])
            && has_tests
            && crates.iter().any(|name| name == members[index].name())
    };
    let names = unique::resolve(
        &members.iter().map(|member| &member.label.wish).collect::<Vec<_>>(),
        &hides_crate,
    );
    for (member, name) in members.iter_mut().zip(names) {
        member.label.wish.name = name;
    }
}

/// The first segments of the paths that are copied to each test. A group beside the tests would
/// hide one of these if it had its name.
pub fn crates_in_use(function: &Function, options: &Options) -> Vec<String> {
    let mut crates = Vec::new();
    if let Some((_, path)) = &options.crate_path
        && let TokenTree::Ident(first) = &path[0]
    {
        crates.push(word(first));
    }
    let parameters = contents(&function.parentheses);
    let attributes = function.attributes.iter().filter(|attribute| attribute.is_for_tests());
    for tokens in attributes.map(|attribute| &attribute.meta).chain([&parameters]) {
        walk(tokens, &mut |before, rest| match rest {
            [TokenTree::Ident(first), after @ ..]
                if starts_with_colons(after) && !ends_with_colons(before) =>
            {
                crates.push(word(first))
            }
            _ => {}
        });
    }
    crates
}
