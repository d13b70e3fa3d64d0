//! In auto mode, cases whose names clash say how they differ, if a sign or a value shows that.

use super::identifier::input_identifier;
use super::member::{Basis, Label, Member};
use super::words::{Word, detailed, join_all};
use std::collections::BTreeMap;

/// The names that still clash get a number afterwards.
pub fn tell_inputs_apart(members: &mut [Member]) {
    let mut by_name: BTreeMap<_, Vec<&mut Label>> = BTreeMap::new();
    for Member { label, .. } in
        members.iter_mut().filter(|member| member.label.basis == Basis::Input)
    {
        by_name.entry(label.name.clone()).or_default().push(label);
    }
    for labels in by_name.into_values().filter(|labels| labels.len() > 1) {
        let names: Vec<_> = labels.iter().map(|label| with_signs(label)).collect();
        if names.iter().any(|name| *name != names[0]) {
            labels.into_iter().zip(names).for_each(|(label, name)| label.name = name);
        }
    }
}

fn with_signs(label: &Label) -> String {
    let mut words = detailed(&label.code);
    words.retain(|word| !matches!(word, Word::Detail(sign) if ["space", "dot", "upper"].contains(&sign.as_str())));
    input_identifier(&join_all(&words))
}
