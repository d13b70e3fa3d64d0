//! Under the import, cases whose names clash all say how they differ.

use super::identifier::{LONGEST_FOR_INPUT, identifier, input_identifier, shortened};
use super::member::{Basis, Label, Member};
use super::signs::with_signs_as_words;
use super::trim::trimmed;
use super::words::{Word, detailed, join, join_all, join_usual};
use crate::lists::common_ends;
use std::collections::{BTreeMap, BTreeSet};

/// A name has room for only the first differences, so some cases may need another round.
const MOST_ROUNDS: usize = 4;

pub fn tell_inputs_apart(members: &mut [Member]) {
    if members.iter().all(|member| member.label.basis != Basis::Input) {
        return;
    }
    spell_out_false_repeats(members);
    for _ in 0..MOST_ROUNDS {
        let mut by_name: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let labels = members.iter_mut().map(|member| &mut member.label);
        for label in labels.filter(|label| label.basis == Basis::Input) {
            by_name.entry(label.name.clone()).or_default().push(label);
        }
        by_name.retain(|_, labels| labels.len() > 1);
        if by_name.is_empty() {
            return;
        }
        by_name.into_values().for_each(rename);
    }
}

/// Beside `parse_1`, the name `parse_1_2` would look like a repeat, so it becomes `parse_1_dot_2`.
fn spell_out_false_repeats(members: &mut [Member]) {
    let names: BTreeSet<_> = members.iter().map(|member| member.label.name.clone()).collect();
    for Member { label, .. } in members {
        if let Some((stem, number)) = label.name.rsplit_once('_')
            && label.basis == Basis::Input
            && matches!(number.as_bytes(), [b'2'..=b'9'])
            && names.contains(stem)
        {
            label.name = input_identifier(&join_all(&detailed(&label.code)));
        }
    }
}

/// The difference is in the input if there is one there, and otherwise in the rest of the case.
fn rename(labels: Vec<&mut Label>) {
    let mut all_words: Vec<_> = labels.iter().map(|label| detailed(&label.code)).collect();
    let has_same_input = all_words.iter().all(|words| *words == all_words[0]);
    if has_same_input {
        all_words = labels.iter().map(|label| words_of_case(label)).collect();
    }
    let (prefix, suffix) = shared_ends(&all_words);
    for (label, words) in labels.into_iter().zip(&all_words) {
        let end = words.len() - suffix;
        let difference = join_all(&words[prefix..end]);
        let (head, tail) = match has_same_input {
            true => (label.name.clone(), difference),
            false => (
                join_usual(&words[..prefix]),
                join([difference.as_str(), &join_usual(&words[end..])]),
            ),
        };
        let tail_length = shortened(&tail, LONGEST_FOR_INPUT / 2).chars().count();
        let head = if head.is_empty() { head } else { identifier(&head) };
        let name = join([shortened(&head, LONGEST_FOR_INPUT - 1 - tail_length), &tail]);
        label.name = input_identifier(&name);
    }
}

fn words_of_case(label: &Label) -> Vec<Word> {
    let mut words = detailed(&with_signs_as_words(&trimmed(&label.context, usize::MAX)));
    words.retain(|word| !matches!(word.text(), "let" | "assert" | "assert_eq"));
    words
}

/// How many words all the lists share at their start, and how many more at their end.
fn shared_ends(lists: &[Vec<Word>]) -> (usize, usize) {
    let prefix = lists.iter().map(|list| common_ends(list, &lists[0]).0).min().unwrap_or(0);
    let reversed = |list: &[Word]| list[prefix..].iter().rev().cloned().collect::<Vec<_>>();
    let first = reversed(&lists[0]);
    (prefix, lists.iter().map(|list| common_ends(&reversed(list), &first).0).min().unwrap_or(0))
}
