use crate::expand::try_auto;
use crate::testing::check_table;

#[test]
fn every_reason_is_pinned() {
    check_table("src/auto/reasons.txt", |arguments, function| {
        let outcome = try_auto(arguments.parse().unwrap(), &function.parse().unwrap());
        vec![outcome.map_or_else(|reason| reason.0, |_| "splits".into())]
    });
}
