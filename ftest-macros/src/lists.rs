//! What `std` lacks for lists.

use std::iter::zip;

/// Adds to a list that is a small set, and keeps its order.
pub fn push_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

/// How many items two lists share at their start, and how many more at their end.
pub fn common_ends<T: PartialEq>(ours: &[T], theirs: &[T]) -> (usize, usize) {
    let prefix = zip(ours, theirs).take_while(|(a, b)| a == b).count();
    let from_end = zip(ours[prefix..].iter().rev(), theirs[prefix..].iter().rev());
    (prefix, from_end.take_while(|(a, b)| a == b).count())
}
