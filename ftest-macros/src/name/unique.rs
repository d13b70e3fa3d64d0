//! Gives siblings different names. The first to want a name gets it, so a case added at the end
//! seldom renames another.

use super::identifier::{LONGEST, cut, identifier};
use super::words::{Word, detailed};
use proc_macro2::TokenTree;
use std::borrow::Cow;
use std::collections::HashMap;

/// How many siblings' calls a repeat is compared with before it gets a number.
const MOST_RIVALS: usize = 4;

#[derive(Clone)]
pub struct Wish<'a> {
    pub name: String,
    /// The code that the name is the words of; nothing if a person chose the name.
    pub code: Cow<'a, [TokenTree]>,
}

impl Wish<'_> {
    fn detailed(&self) -> Vec<Word> {
        detailed(&self.code)
    }
}

/// `is_barred` says that the wish at some index cannot have its name although it is free.
pub fn resolve(wishes: &[&Wish], is_barred: &dyn Fn(usize) -> bool) -> Vec<String> {
    let mut owners: HashMap<String, usize> = HashMap::with_capacity(wishes.len());
    let mut repeats = Vec::new();
    let mut names: Vec<String> = Vec::with_capacity(wishes.len());
    for (index, wish) in wishes.iter().enumerate() {
        names.push(wish.name.clone());
        if is_barred(index) || *owners.entry(wish.name.clone()).or_insert(index) != index {
            repeats.push(index);
        }
    }
    let mut last_numbers: HashMap<String, usize> = HashMap::new();
    for index in repeats {
        let ours = wishes[index].detailed();
        let mut name = wishes[index].name.clone();
        for _ in 0..MOST_RIVALS {
            let Some(apart) =
                owners.get(&name).and_then(|&rival| tell_apart(&ours, &wishes[rival].detailed()))
            else {
                break;
            };
            name = apart;
        }
        if owners
            .get(&name)
            .is_some_and(|&rival| tell_apart(&ours, &wishes[rival].detailed()).is_some())
        {
            name = identifier(&join(ours.iter().map(text)));
        }
        let stem = name.clone();
        while owners.contains_key(&name) || (name == wishes[index].name) {
            let number = last_numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}");
        }
        owners.insert(name.clone(), index);
        names[index] = name;
    }
    names
}

/// Our usual words, with the stretch in which the two calls differ spelled out in full.
fn tell_apart(ours: &[Word], theirs: &[Word]) -> Option<String> {
    if ours.is_empty() || theirs.is_empty() || ours == theirs {
        return None;
    }
    let prefix = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
    let suffix = ours[prefix..]
        .iter()
        .rev()
        .zip(theirs[prefix..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let (our_stretch, their_stretch) =
        (&ours[prefix..ours.len() - suffix], &theirs[prefix..theirs.len() - suffix]);
    let usual =
        |words: &[Word]| join(words.iter().filter(|word| matches!(word, Word::Usual(_))).map(text));
    let mut stretch = join(our_stretch.iter().map(text));
    if let Some(lacking) = their_stretch.first().filter(|_| {
        stretch == usual(our_stretch) && (stretch.is_empty() || stretch == usual(their_stretch))
    }) {
        stretch = join(["no", text(lacking), &stretch]);
    }
    let (head, tail) = (usual(&ours[..prefix]), usual(&ours[ours.len() - suffix..]));
    let rest = join([stretch.as_str(), &tail]);
    let kept = cut(&rest, LONGEST / 2).chars().count();
    Some(identifier(&join([cut(&head, LONGEST - 1 - kept), &rest])))
}

fn text(word: &Word) -> &str {
    let (Word::Usual(text) | Word::Detail(text)) = word;
    text
}

fn join<'w>(words: impl IntoIterator<Item = &'w str>) -> String {
    words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
}
