//! Successes and failures check different things, so each gets its own function and helper:
//! `cargo test --example parse`.

use ftest::ftest;

#[derive(Debug, PartialEq)]
enum Error {
    NoUnit,
    BadNumber,
}

fn parse_seconds(text: &str) -> Result<u64, Error> {
    let (number, scale) = [('s', 1), ('m', 60), ('h', 3600)]
        .into_iter()
        .find_map(|(unit, scale)| Some((text.strip_suffix(unit)?, scale)))
        .ok_or(Error::NoUnit)?;
    number.parse::<u64>().ok().and_then(|n| n.checked_mul(scale)).ok_or(Error::BadNumber)
}

#[ftest]
fn parse_success() {
    let f = |text: &str, want: u64| assert_eq!(parse_seconds(text), Ok(want));

    // zero
    f("0s", 0);

    // units
    f("2s", 2);
    f("2m", 120);
    f("2h", 7200);
}

#[ftest]
fn parse_failure() {
    let f = |text: &str, want: Error| assert_eq!(parse_seconds(text), Err(want));

    // no unit
    for text in ["", "10", "10d"] {
        f(text, Error::NoUnit);
    }

    f("-1s", Error::BadNumber); // negative
    f("9999999999999999h", Error::BadNumber); // overflow
}

fn main() {
    for text in std::env::args().skip(1) {
        println!("{text}: {:?}", parse_seconds(&text));
    }
}
