//! Says which saved statement each statement in the editor's buffer used to be.

use std::collections::HashMap;

/// For each part in the buffer, the index of its part on disk.
pub type Pairing = Vec<Option<usize>>;

/// Pairs parts that are spelled alike, then edited ones with the like of them that stood there.
pub fn by_content(buffer: &[String], disk: &[String]) -> Pairing {
    let mut pairing = vec![None; buffer.len()];
    let prefix = buffer.iter().zip(disk).take_while(|(ours, theirs)| ours == theirs).count();
    let (our_rest, their_rest) = (buffer[prefix..].iter().rev(), disk[prefix..].iter().rev());
    let suffix = our_rest.zip(their_rest).take_while(|(ours, theirs)| ours == theirs).count();
    // The first unpaired part of each spelling, and for each part the next of its spelling.
    let mut first: HashMap<String, usize> = HashMap::new();
    let mut next = vec![None; disk.len()];
    for index in (prefix..disk.len() - suffix).rev() {
        next[index] = first.insert(disk[index].clone(), index);
    }
    for (index, pair) in pairing.iter_mut().enumerate() {
        *pair = match buffer.len() - index {
            _ if index < prefix => Some(index),
            from_end if from_end <= suffix => Some(disk.len() - from_end),
            _ => first.remove(&buffer[index]).inspect(|&found| {
                if let Some(next) = next[found] {
                    first.insert(disk[found].clone(), next);
                }
            }),
        };
    }
    let mut is_free = vec![true; disk.len()];
    pairing.iter().flatten().for_each(|&index| is_free[index] = false);
    let mut index = 0;
    while index < buffer.len() {
        let ours = pairing[index..].iter().take_while(|pair| pair.is_none()).count();
        let start =
            index.checked_sub(1).and_then(|before| pairing[before]).map_or(0, |before| before + 1);
        let theirs = is_free[start..]
            .iter()
            .take(if ours == 0 { 0 } else { disk.len() })
            .take_while(|&&free| free)
            .count();
        for (offset, pair) in edited(&buffer[index..index + ours], &disk[start..start + theirs]) {
            pairing[index + offset] = Some(start + pair);
            is_free[start + pair] = false;
        }
        index += ours + 1;
    }
    pairing
}

/// Pairs a stretch of changed parts: in order if it kept its length, else outward from the most alike.
fn edited(buffer: &[String], disk: &[String]) -> Vec<(usize, usize)> {
    const MOST_COMPARISONS: usize = 1000;
    if buffer.len() == disk.len() {
        return (0..disk.len()).map(|index| (index, index)).collect();
    }
    if buffer.len() * disk.len() > MOST_COMPARISONS {
        return Vec::new();
    }
    let pairs = (0..buffer.len() * disk.len()).map(|n| (n / disk.len(), n % disk.len()));
    let Some((ours, theirs)) =
        pairs.rev().max_by_key(|&(ours, theirs)| likeness(&buffer[ours], &disk[theirs]))
    else {
        return Vec::new();
    };
    let mut pairs = edited(&buffer[..ours], &disk[..theirs]);
    pairs.push((ours, theirs));
    let later = edited(&buffer[ours + 1..], &disk[theirs + 1..]);
    pairs.extend(later.into_iter().map(|(our, their)| (ours + 1 + our, theirs + 1 + their)));
    pairs
}

/// How many bytes two spellings share at their two ends.
pub fn likeness(ours: &str, theirs: &str) -> usize {
    let prefix = ours.bytes().zip(theirs.bytes()).take_while(|(a, b)| a == b).count();
    let suffix = ours.bytes().rev().zip(theirs.bytes().rev()).take_while(|(a, b)| a == b).count();
    (prefix + suffix).min(ours.len()).min(theirs.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paired(buffer: &str, disk: &str) -> String {
        let parts = |text: &str| text.split(' ').map(String::from).collect::<Vec<_>>();
        let pairing = by_content(&parts(buffer), &parts(disk));
        pairing.iter().map(|pair| pair.map_or("-".into(), |index| index.to_string())).collect()
    }

    #[test]
    fn pairs() {
        assert_eq!(paired("a b c", "a b c"), "012");
        assert_eq!(paired("a x c", "a b c"), "012");
        assert_eq!(paired("a x b c", "a b c"), "0-12");
        assert_eq!(paired("a c", "a b c"), "02");
        assert_eq!(paired("c a b", "a b c"), "201");
        assert_eq!(paired("b b", "a b"), "01");
        assert_eq!(paired("a g(9) f(1,3) c", "a f(1,2) c"), "0-12");
    }
}
