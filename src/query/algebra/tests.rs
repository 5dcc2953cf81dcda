//! The algebra, on a schema of used cars.

use super::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const FUEL: Attribute = Attribute(0);
const TOWBAR: Attribute = Attribute(1);
const YEAR: Attribute = Attribute(2);
const MILEAGE: Attribute = Attribute(3);

fn cars() -> Schema {
    Schema(vec![0..=2, 0..=1, 2018..=2023, 0..=7])
}

fn every_car() -> Vec<Vec<i64>> {
    cars().0.into_iter().fold(vec![vec![]], |points, domain| {
        points.iter().flat_map(|point| domain.clone().map(move |value| [&point[..], &[value]].concat())).collect()
    })
}

fn condition() -> impl Strategy<Value = Condition> {
    let comparison = (0..4_usize, -1..8_i64, 0..6_i64).prop_map(|(attribute, offset, width)| {
        let low = cars().0[attribute].start() + offset;
        Condition::Within(Attribute(attribute), low..=low + width)
    });
    comparison.prop_recursive(4, 24, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(not),
            prop::collection::vec(inner.clone(), 0..4).prop_map(Condition::All),
            prop::collection::vec(inner, 0..4).prop_map(Condition::Any),
        ]
    })
}

fn not(condition: Condition) -> Condition {
    Condition::Not(Box::new(condition))
}

fn region(condition: &Condition) -> Region {
    condition.extent(&cars()).region().clone()
}

fn has(region: &Region, point: &[i64]) -> bool {
    *region.at(&|attribute| point[attribute.0])
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_region_holds_just_the_points_that_satisfy_its_condition(condition in condition()) {
        let region = region(&condition);
        for car in every_car() {
            prop_assert_eq!(Some(has(&region, &car)), condition.holds(&|attribute| Some(car[attribute.0])));
        }
    }

    #[test]
    fn covered_and_remainder_are_disjoint_and_together_are_the_query(query in condition(), cached in condition()) {
        let query = region(&query);
let cached = region(&cached);
        let covered = query.and(&cached);
let remainder = query.minus(&cached);
        for car in every_car() {
            prop_assert_eq!(has(&covered, &car), has(&query, &car) && has(&cached, &car));
            prop_assert_eq!(has(&remainder, &car), has(&query, &car) && !has(&cached, &car));
        }
        prop_assert!(covered.and(&remainder).is_empty());
        prop_assert_eq!(covered.or(&remainder), query);
    }

    #[test]
    fn conditions_that_mean_the_same_have_one_form(a in condition(), b in condition()) {
        let plain = Condition::All(vec![a.clone(), b.clone()]);
        let roundabout = not(Condition::Any(vec![not(b), not(a.clone()), not(a)]));
        prop_assert_eq!(region(&plain), region(&roundabout));
    }

    #[test]
    fn values_are_those_that_some_point_has(condition in condition()) {
        let region = region(&condition);
        let values = region.values(&cars(), YEAR);
        for year in 2017..=2024 {
            let occurs = every_car().iter().any(|car| car[YEAR.0] == year && has(&region, car));
            prop_assert_eq!(values.iter().any(|range| range.contains(&year)), occurs);
        }
    }

    #[test]
    fn fixing_and_ignoring_an_attribute_agree_with_trying_its_values(condition in condition()) {
        let region = region(&condition);
        let fixed = region.fix(TOWBAR, 1);
let ignored = region.ignoring(TOWBAR);
        for car in every_car() {
            let with = |towbar| has(&region, &[car[0], towbar, car[2], car[3]]);
            prop_assert_eq!(has(&fixed, &car), with(1));
            prop_assert_eq!(has(&ignored, &car), with(0) || with(1));
        }
    }
}

#[test]
fn touching_ranges_merge_and_a_cut_splits_them() {
    let miles = |values| Region::within(&cars(), MILEAGE, &values);
    assert_eq!(miles(1..=3).or(&miles(4..=6)), miles(1..=6));
    assert_eq!(miles(1..=6).minus(&miles(3..=4)).values(&cars(), MILEAGE), [1..=2, 5..=6]);
}

#[test]
fn a_missing_value_matters_only_when_the_outcome_depends_on_it() {
    let either = Condition::Any(vec![Condition::Within(FUEL, 1..=1), Condition::Within(YEAR, 2020..=2020)]);
    assert_eq!(either.holds(&|attribute| (attribute == FUEL).then_some(1)), Some(true));
    assert_eq!(either.holds(&|attribute| (attribute == FUEL).then_some(2)), None);
}

#[test]
fn a_condition_that_would_explode_becomes_a_superset() {
    let switches = Schema(vec![0..=1; 25]);
    let on = |nth| Condition::Within(Attribute(nth), 1..=1);
    let pairs = Condition::Any((0..12).map(|nth| Condition::All(vec![on(nth), on(nth + 12)])).collect());
    let extent = Condition::All(vec![pairs, on(24)]).extent(&switches);
    assert_eq!(extent, Extent::Inside(Region::within(&switches, Attribute(24), &(1..=1))));
}
