//! Histories of prices, and the notices that each must give.

use super::*;
use crate::model::{Currency, HotelId, Stay, Taxes};

fn euros(amount: i64) -> Money {
    Money::from_minor(amount * 100, Currency::EUR).unwrap()
}

/// `a100` is site a's whole answer, `a?100` a part of it, `a$100` one in dollars, and `a` one with no offer.
/// In `a*100`, the lowest offer is of another hotel.
fn sighting(text: &str, rates: &Rates, fetch: i64) -> Sighting {
    let (site, rest) = text.split_at(1);
    let stay = Stay::new("2027-05-07".parse().unwrap(), "2027-05-09".parse().unwrap()).unwrap();
    let currency = if rest.contains('$') { "USD".parse().unwrap() } else { Currency::EUR };
    let offer = |amount| {
        let original = Money::new(amount, currency).unwrap();
        SeenOffer {
            hotel: HotelId::of(if rest.contains('*') { "another hotel" } else { "a hotel" }),
            hotel_name: String::new(),
            stay,
            site: site.to_owned(),
            site_name: String::new(),
            seller: None,
            total: rates.convert(original, Currency::EUR).unwrap(),
            original,
            room: None,
            board: None,
            free_cancellation: true,
            taxes: Taxes::Included,
            note: None,
            url: None,
            fetched_at: DateTime::from_timestamp(fetch, 0).unwrap(),
        }
    };
    let lowest = rest.trim_start_matches(['?', '$', '*']).parse().ok().map(offer);
    Sighting { source: format!("{site} 2027-05-07"), lowest, is_whole: !rest.contains('?') }
}

/// Checks are parted by commas. A check's fetches are parted by `>`, and its last is repeated. `@1.1` sets the dollars
/// to a euro. Gives "previous>total" for each notice.
fn notices(target: Target, history: &str) -> String {
    let mut detector = FallDetector::default();
    let mut per_euro = "1";
    let mut fetch = 0;
    let mut told = Vec::new();
    for check in history.split(',') {
        per_euro = check.split(' ').find_map(|word| word.strip_prefix('@')).unwrap_or(per_euro);
        let rates = Rates::new(NaiveDate::MIN, [("USD".parse().unwrap(), per_euro.parse().unwrap())]);
        for answers in check.split('>').chain(check.rsplit('>').take(1)) {
            fetch += 1;
            let answers = answers.split_whitespace().filter(|word| !word.starts_with('@'));
            let sightings = answers.map(|text| sighting(text, &rates, fetch)).collect();
            match detector.observe(target, &Observation { sightings, failures: Vec::new() }, &rates) {
                Verdict::Suspected(_) => continue,
                Verdict::NoFall => {}
                Verdict::Fallen { offer, previous } => {
                    let previous = previous.map(|amount| amount.amount().normalize().to_string());
                    told.push(format!("{}>{}", previous.unwrap_or_default(), offer.total.amount().normalize()));
                }
            }
            break;
        }
    }
    told.join(" ")
}

#[test]
fn one_fall_gives_one_notice_and_a_rise_or_a_few_cents_give_none() {
    for (history, expected) in [
        ("a100, a90, a90, a90", "100>90"),
        ("a100, a120, a110, a100, a98", ""),
        ("a100, a99, a98, a96", "100>96"),
        ("a100, a90, a89, a80", "100>90 90>80"),
        ("a100, a90, a95, a90", "100>90"),
        ("a100, a90, a100, a90", "100>90 100>90"),
        ("a100 b110, a100 b105, a100 b90", "100>90"),
        ("a, a100, a90", "100>90"),
    ] {
        assert_eq!(notices(Target::AnyFall, history), expected, "{history}");
    }
}

#[test]
fn a_target_is_told_when_it_is_first_met_and_not_while_the_price_hovers_around_it() {
    for (history, expected) in [
        ("a100, a91, a90", ""),
        ("a80, a80", ">80"),
        ("a100, a89.5, a90.5, a89.5", ">89.5"),
        ("a100, a89, a100, a89, a80", ">89 >89 89>80"),
        ("b100, a80 b100", ">80"),
    ] {
        assert_eq!(notices(Target::Below(euros(90)), history), expected, "{history}");
    }
}

#[test]
fn a_booking_is_beaten_only_by_a_real_saving() {
    let booked = Target::Booked { total: euros(200), cancel_by: NaiveDate::MAX };
    assert_eq!(notices(booked, "a210, a198, a190, a180"), "200>190 200>180");
}

#[test]
fn an_outage_an_empty_list_or_a_part_of_one_and_the_return_from_it_give_none() {
    for gap in ["b100", "", "a b100", "a?120 b100"] {
        assert_eq!(notices(Target::AnyFall, &format!("a80 b100, {gap}, a80 b100")), "", "{gap}");
        let told_before = format!("a100 b100, a80 b100, {gap}, a80 b100");
        assert_eq!(notices(Target::AnyFall, &told_before), "100>80", "{gap}");
        assert_eq!(notices(Target::Below(euros(90)), &told_before), ">80", "{gap}");
    }
    for start in ["b100", "a?120 b100"] {
        assert_eq!(notices(Target::AnyFall, &format!("{start}, a80 b100, a70 b100")), "80>70", "{start}");
    }
}

#[test]
fn a_hotel_that_sells_out_and_returns_is_told_of_once_and_hides_no_other() {
    for (history, any_fall, below_90) in [
        ("a100, a70, a*101, a70, a*101, a70", "100>70", ">70"),
        ("a100, a70, a*101, a60", "100>70 70>60", ">70 70>60"),
        ("a100, a70, a*101, a*80", "100>70 100>80", ">70 >80"),
        ("a100, a70, a*101, a70, a*69", "100>70", ">70"),
        ("a100, a70, a*101, a100, a70", "100>70 100>70", ">70 >70"),
    ] {
        let told = [Target::AnyFall, Target::Below(euros(90))].map(|target| notices(target, history));
        assert_eq!(told, [any_fall, below_90], "{history}");
    }
}

#[test]
fn a_move_in_exchange_rates_gives_none() {
    for target in [Target::AnyFall, Target::Below(euros(90))] {
        assert_eq!(notices(target, "a$100 b95, a$100 b95 @1.25"), "");
    }
    assert_eq!(notices(Target::AnyFall, "a$100, a$99.99 @1.25, a$50"), "80>40");
    assert_eq!(notices(Target::Below(euros(90)), "a$100, a$85, a$85 @0.8, a$85 @1, a$84.9"), ">85");
}

#[test]
fn a_price_is_told_only_once_a_second_fetch_has_shown_it() {
    for (history, expected) in [
        ("a100, a50 > a100, a100", ""),
        ("a100, a50 > a90", "100>90"),
        ("a100, a90 > a50 > a100", ""),
        ("a100, a50 > a100, a50 > a100", ""),
        ("a100, a50 > , a50 > ", "100>50"),
    ] {
        assert_eq!(notices(Target::AnyFall, history), expected, "{history}");
    }
}
