//! The last word on names, once all the siblings are known.

use super::member::{Content, Member, Origin};
use super::unique;
use crate::options::Options;
use crate::syntax::function::Function;
use crate::token::{text_at, walk};

/// Gives every member its final name.
pub fn settle(members: &mut [Member], line_width: usize, crates: &[&str]) {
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
        !is_test(&members[index]) && has_tests && crates.contains(&members[index].name())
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
pub fn crates_in_use<'a>(function: &Function<'a>, options: &Options<'a>) -> Vec<&'a str> {
    let mut crates = Vec::from_iter(options.crate_path.and_then(|path| path[0].ident()));
    let attributes = function
        .attributes
        .iter()
        .filter(|attribute| attribute.is_for_tests())
        .map(|attribute| attribute.meta);
    for tokens in attributes.chain([function.parentheses.inner()]) {
        walk(tokens, &mut |list, at| {
            let is_first =
                text_at(list, at + 1) == "::" && text_at(list, at.wrapping_sub(1)) != "::";
            crates.extend(list[at].ident().filter(|_| is_first));
        });
    }
    crates
}
