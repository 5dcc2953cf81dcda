//! The paper's generator: independent queries, each value drawn by its popularity.

use chrono::{Days, Utc};
use fastrand::Rng;

/// The first choice is the most popular, and the nth is 1/n as popular.
fn by_popularity<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    let weight = |nth: usize| 1.0 / (nth + 1) as f64;
    let mut left = rng.f64() * (0..choices.len()).map(weight).sum::<f64>();
    let chosen = (0..choices.len()).find(|nth| {
        left -= weight(*nth);
        left < 0.0
    });
    choices[chosen.unwrap_or(0)]
}

pub fn searches() -> impl Iterator<Item = String> {
    let mut rng = Rng::with_seed(2003);
    let first_day = Utc::now().date_naive() + Days::new(30);
    std::iter::repeat_with(move || {
        let rng = &mut rng;
        let city = by_popularity(
            rng,
            &["Athens", "Thessaloniki", "Heraklion", "Patras", "Rhodes", "Chania", "Corfu", "Volos"],
        );
        let check_in =
            first_day + Days::new(by_popularity(rng, &[0, 7, 1, 14, 8, 6, 21, 15, 13, 2, 22, 9, 20, 3, 16, 10]));
        let check_out = check_in + Days::new(by_popularity(rng, &[2, 3, 1, 7, 4]));
        let adults = by_popularity(rng, &[2, 2, 1, 3]);
        let stars = by_popularity(rng, &["", "4", "3", "4,5", "3,4", "5", "2"]);
        let facilities = by_popularity(rng, &["", "", "wifi", "parking", "pool", "breakfast", "wifi,parking"]);
        let min = by_popularity(rng, &["", "", "60", "90"]);
        let max = by_popularity(rng, &["", "150", "120", "200", "100"]);
        format!(
            "city={city}&check_in={check_in}&check_out={check_out}&adults={adults}&stars={stars}&facilities={facilities}\
             &min_price={min}&max_price={max}&limit=1000"
        )
    })
}
