use crate::expand::split_if_safe;
use crate::testing::check_table;

#[test]
fn every_reason_is_pinned() {
    check_table("src/auto/reasons.txt", |_, function| {
        let outcome = split_if_safe(&function.parse().unwrap());
        vec![outcome.map_or_else(|reason| reason.0, |_| "splits".into())]
    });
}
