use super::groups::Grouping;
use super::*;

/// "name | address | kilometres north of the centre", in a city.
fn facts(city: &str, line: &str) -> Facts {
    let mut parts = line.split('|').map(str::trim);
    let name = parts.next().unwrap().to_owned();
    let address = parts.next().unwrap_or_default().to_owned();
    let centre = gazetteer::find(city).unwrap().position;
    let north = |km: &str| Position { latitude: centre.latitude + km.parse::<f64>().unwrap() / 111.2, ..centre };
    Facts { name, address, city: city.to_owned(), position: parts.next().map(north), ..Facts::default() }
}

fn score(city: &str, a: &str, b: &str) -> f64 {
    let a = facts(city, a);
    let b = facts(city, b);
    let [forward, backward] = [[&a, &b], [&b, &a]].map(|order| {
        Matcher::new(order.into_iter().enumerate()).likely_pairs().first().map_or(-99.0, |pair| pair.score)
    });
    assert!((forward - backward).abs() < 1e-9, "{a:?} and {b:?} depend on their order");
    forward
}

fn same(a: usize, b: usize) -> ForcedPair {
    ForcedPair { a, b, same: true }
}

fn different(a: usize, b: usize) -> ForcedPair {
    ForcedPair { a, b, same: false }
}

fn group(listings: &[(usize, &str)], forced_pairs: &[ForcedPair]) -> Grouping {
    let listings: Vec<_> = listings.iter().map(|(source, line)| (*source, facts("Porto", line))).collect();
    let mut grouping = Matcher::new(listings.iter().map(|(source, facts)| (*source, facts))).group(forced_pairs);
    for members in &mut grouping.hotels {
        members.sort_unstable();
    }
    grouping.hotels.sort();
    grouping
}

#[test]
fn every_clue_has_a_weight_of_its_own_sign() {
    assert_eq!(include_str!("weights.tsv").lines().count(), Clue::ALL.len());
    for (clue, line) in Clue::ALL.iter().zip(include_str!("weights.tsv").lines()) {
        let weight = Weights::fitted().0[*clue as usize];
        assert!(
            line.ends_with(clue.description()) && (weight == 0.0 || (weight > 0.0) == clue.is_positive()),
            "{line}"
        );
    }
}

#[test]
fn one_hotel_is_matched_under_variants_of_its_name() {
    for (city, a, b) in [
        ("Vienna", "Bristol Wien", "Hotel BRISTOL, Vienna"),
        ("Dublin", "Fernhill Hotel & Leisure Centre", "The Fernhill Dublin & Leisure Centre"),
        ("Munich", "Hotel Müller", "Mueller Hotel"),
        ("London", "St. George's Hotel", "Saint Georges Hotel"),
        ("Moscow", "Отель Аврора", "Avrora Hotel"),
        ("Basel", "Hotel-Restaurant Aurora", "Hotel Aurora"),
        ("Cork", "Aurora Hotel & Restaurant", "Aurora Hotel"),
        ("Porto", "Sea View Lodge", "Seaview Lodge"),
        ("Porto", "Aurora Hotel by Zenith", "Aurora Hotel & Spa (formerly Borealis)"),
        ("Porto", "Hotel Aurora | Rua Nova 12", "Aurora Riverside Hotel | 12, Rua Nova"),
        ("Porto", "Hotel Aurora | Rua Nova 12 | 0", "Hotel Aurora | Rua Nova 12 | 2"),
    ] {
        assert!(score(city, a, b) >= SURE, "{a} and {b}: {}", score(city, a, b));
    }
}

#[test]
fn sisters_neighbours_and_a_hotels_own_bar_stay_apart() {
    for (a, b) in [
        ("Courtyard Times Square | | 1", "Courtyard Times Square West | | 1"),
        ("Aurora Inn Airport", "Aurora Inn"),
        ("Aurora Central | 5 Elm St | 1", "Aurora Budget Central | 5 Elm St | 1"),
        ("Aurora Inn Terminal 4", "Aurora Inn Terminal 5"),
        ("Residence Inn Downtown | 5 Elm St | 1", "Borealis Downtown | 5 Elm St | 1"),
        ("The Residences at Aurora | | 1", "The Aurora | | 1"),
        ("Hotel Aurora II | | 1", "Hotel Aurora | | 1.1"),
        ("Aurora Hotel | 5 Elm St | 1", "Aurora Hotel Bar | 5 Elm St | 1"),
        ("Aurora Hotel | | 1", "The Spa at Aurora Hotel | | 1"),
        ("Aurora Hotel | 5 Elm St | 1", "Borealis Hotel | 5 Elm St | 1"),
        ("Hotel Central | 5 Elm St | 0", "Hotel Central | 90 Oak Ave | 9"),
    ] {
        assert!(score("New York", a, b) < SURE, "{a} and {b}: {}", score("New York", a, b));
    }
}

#[test]
fn a_decision_lists_reasons_that_add_up_to_it() {
    let a = facts("Porto", "Hotel Aurora | Rua Nova 12");
    let b = facts("Porto", "Aurora Hostel | Rua Nova 12");
    let matcher = Matcher::new([(0, &a), (1, &b)]);
    let reasons = matcher.reasons(0, 1);
    assert!(reasons.iter().any(|reason| reason.starts_with('-') && reason.ends_with("different kinds of lodging")));
    let sum: f64 = reasons.iter().map(|reason| reason.split(' ').next().unwrap().parse::<f64>().unwrap()).sum();
    assert!((sum - matcher.pair(0, 1).score).abs() < 0.5);
}

#[test]
fn a_vague_listing_does_not_chain_two_that_conflict() {
    let grouping =
        group(&[(0, "Aurora Inn | Rua Nova 12 | 0"), (1, "Aurora Inn"), (2, "Aurora Inn | Largo Velho 80 | 12")], &[]);
    assert_eq!(grouping.hotels, [vec![0, 1], vec![2]]);
}

#[test]
fn a_name_that_one_site_has_twice_waits_for_an_operator() {
    let twins = [(0, "Aurora Inn | | 0"), (0, "Aurora Inn | | 1")];
    let vague = group(&[twins[0], twins[1], (1, "Aurora Inn")], &[]);
    assert_eq!((vague.hotels.len(), vague.possible_matches.len()), (3, 2));
    assert_eq!(group(&[twins[0], twins[1], (1, "Aurora Inn | | 1")], &[]).hotels, [vec![0], vec![1, 2]]);
}

#[test]
fn a_forced_pair_outranks_the_scores_and_the_newest_outranks_older_ones() {
    let listings = [(0, "Aurora Inn | | 0"), (1, "Aurora Inn | | 0"), (2, "Aurora Inn | | 0"), (0, "Old Mill")];
    let grouping = group(&listings, &[different(0, 1)]);
    assert_eq!((grouping.hotels, grouping.possible_matches), (vec![vec![0, 2], vec![1], vec![3]], vec![]));
    assert_eq!(group(&listings, &[same(0, 3)]).hotels, [vec![0, 1, 2, 3]]);
    assert_eq!(group(&listings, &[same(1, 2), different(0, 2), same(0, 1)]).hotels, [vec![0], vec![1, 2], vec![3]]);
}

#[test]
fn a_listing_of_a_hotel_site_is_no_street_or_pub_whatever_its_name() {
    for names in [["Royal Crescent", "Royal Crescent Hotel"], ["The Swan Tavern | Rua Nova 1", "Swan Inn | Rua Nova 1"]]
    {
        let [a, b] = names.map(|line| Facts { is_lodging: true, ..facts("Porto", line) });
        assert!(Matcher::new([(0, &a), (1, &b)]).pair(0, 1).score >= SURE, "{names:?}");
    }
}

#[test]
fn towns_of_one_name_are_told_apart_by_country_or_postcode() {
    let at = |country: &str, postcode: &str| Facts {
        country: country.into(),
        postcode: postcode.into(),
        ..facts("Valencia", "Hotel Aurora | Calle Mayor 1")
    };
    for (a, b) in [(at("ES", ""), at("VE", "")), (at("", "46001"), at("", "2001"))] {
        assert!(Matcher::new([(0, &a), (1, &b)]).pair(0, 1).score < SURE, "{b:?}");
    }
}
