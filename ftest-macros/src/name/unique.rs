//! Gives siblings different names. The first to want a name gets it, so a case added at the end
//! seldom renames another.

use super::identifier::{LONGEST, cut, identifier};
use super::member::{Basis, Member};
use super::words::{Word, detailed, join, join_all, join_usual};
use crate::lists::common_ends;
use std::collections::HashMap;

/// How many siblings' calls a repeat is compared with before it gets a number.
const MOST_RIVALS: usize = 4;

/// `is_barred` says that a member cannot have its name although it is free.
pub fn make_unique(members: &mut [Member], is_barred: &dyn Fn(&Member) -> bool) {
    let mut owners = HashMap::with_capacity(members.len());
    let mut repeats = Vec::new();
    for (index, member) in members.iter().enumerate() {
        if is_barred(member) || *owners.entry(member.label.name.clone()).or_insert(index) != index {
            repeats.push(index);
        }
    }
    let mut last_numbers = HashMap::new();
    for index in repeats {
        let label = &members[index].label;
        // In auto mode, `clash` has spelled out all the differences that are worth a word.
        let ours = if label.basis == Basis::Input { Vec::new() } else { detailed(&label.code) };
        let apart_from =
            |name: &str| tell_apart(&ours, &detailed(&members[*owners.get(name)?].label.code));
        let mut name = label.name.clone();
        for _ in 0..MOST_RIVALS {
            let Some(apart) = apart_from(&name) else { break };
            name = apart;
        }
        if apart_from(&name).is_some() {
            name = identifier(&join_all(&ours));
        }
        let stem = name.clone();
        while owners.contains_key(&name) || name == label.name {
            let number = last_numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}");
        }
        owners.insert(name.clone(), index);
        members[index].label.name = name;
    }
}

/// Our usual words, with the stretch in which the two calls differ spelled out in full.
fn tell_apart(ours: &[Word], theirs: &[Word]) -> Option<String> {
    if ours.is_empty() || theirs.is_empty() || ours == theirs {
        return None;
    }
    let (prefix, suffix) = common_ends(ours, theirs);
    let (our_stretch, their_stretch) =
        (&ours[prefix..ours.len() - suffix], &theirs[prefix..theirs.len() - suffix]);
    let mut stretch = join_all(our_stretch);
    // A call may differ only by lacking something, as `f("a")` lacks the slash of `f("/a")`.
    if let [lacking, ..] = their_stretch
        && stretch == join_usual(our_stretch)
        && (stretch.is_empty() || stretch == join_usual(their_stretch))
    {
        stretch = join(["no", lacking.text(), &stretch]);
    }
    let (head, tail) = (join_usual(&ours[..prefix]), join_usual(&ours[ours.len() - suffix..]));
    let rest = join([stretch.as_str(), &tail]);
    let kept = cut(&rest, LONGEST / 2).chars().count();
    Some(identifier(&join([cut(&head, LONGEST - 1 - kept), &rest])))
}
