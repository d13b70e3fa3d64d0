//! Says which saved statement each statement in the editor's buffer used to be.

use crate::lists::common_ends;
use std::collections::HashMap;

/// For each part in the buffer, the index of its part on disk. It pairs parts that are spelled alike,
/// and then each edited part with a similar one that stood in its place.
pub fn by_content(buffer: &[String], disk: &[String]) -> Vec<Option<usize>> {
    let (prefix, suffix) = common_ends(buffer, disk);
    let mut unpaired: HashMap<&str, Vec<usize>> = HashMap::new();
    for index in (prefix..disk.len() - suffix).rev() {
        unpaired.entry(&disk[index]).or_default().push(index);
    }
    let mut pairing: Vec<_> = (0..prefix).map(Some).collect();
    for part in &buffer[prefix..buffer.len() - suffix] {
        pairing.push(unpaired.get_mut(part.as_str()).and_then(Vec::pop));
    }
    pairing.extend((disk.len() - suffix..disk.len()).map(Some));
    let mut is_free = vec![true; disk.len()];
    for &pair in pairing.iter().flatten() {
        is_free[pair] = false;
    }
    // Each stretch of unpaired parts, and the free ones that follow the pair before it.
    let (mut ours, mut theirs) = (0, 0);
    for stretch in pairing.chunk_by_mut(|a, b| a.is_none() && b.is_none()) {
        if let Some(pair) = stretch[0] {
            theirs = pair + 1;
        } else {
            let free = is_free[theirs..].iter().take_while(|&&free| free).count();
            for (offset, pair) in edited(&buffer[ours..][..stretch.len()], &disk[theirs..][..free])
            {
                stretch[offset] = Some(theirs + pair);
                is_free[theirs + pair] = false;
            }
        }
        ours += stretch.len();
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
    let (prefix, suffix) = common_ends(ours.as_bytes(), theirs.as_bytes());
    prefix + suffix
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
