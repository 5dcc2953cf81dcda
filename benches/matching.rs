//! How the matcher's time grows with its lists. Run with `cargo bench --bench matching`.

use fastrand::Rng;
use hyperhotel::internals::{Facts, Matcher, Position, SURE};
use std::time::Instant;

fn word(mut number: usize) -> String {
    const SYLLABLES: [&str; 16] =
        ["ba", "cor", "del", "fi", "gan", "ho", "jun", "ka", "lis", "mo", "nar", "pe", "ros", "su", "tal", "vi"];
    let mut word = String::new();
    for _ in 0..4 {
        word += SYLLABLES[number % 16];
        number /= 16;
    }
    word
}

/// A number under `limit`, of which the low ones come far more often, as with words and cities.
fn skewed(rng: &mut Rng, limit: usize) -> usize {
    (limit as f64).powf(rng.f64()) as usize
}

/// The same hotels twice, the second time reworded, with pins moved and some facts lacking.
fn lists(rows: usize) -> [Vec<Facts>; 2] {
    let rng = &mut Rng::with_seed(1);
    let mut hotel = || {
        let city = skewed(rng, rows / 20) + rng.usize(..rows / 200);
        let first = word(skewed(rng, 60_000));
        let second = word(rng.usize(..60_000));
        let position = Position {
            latitude: (city % 120) as f64 - 60.0 + rng.f64() / 10.0,
            longitude: (city / 120) as f64 + rng.f64() / 10.0,
        };
        let address = format!("{} {} Street", rng.u32(1..200), word(skewed(rng, 5000)));
        let left = Facts {
            name: format!("Hotel {first} {second}"),
            address,
            city: word(city * 7),
            position: Some(position),
            ..Facts::default()
        };
        let right = Facts {
            name: format!("The {first} {second} Hotel {}", left.city),
            address: if rng.bool() { left.address.replace("Street", "St") } else { String::new() },
            position: rng.bool().then(|| Position { latitude: position.latitude + rng.f64() / 2000.0, ..position }),
            ..left.clone()
        };
        (left, right)
    };
    let (left, right) = (0..rows).map(|_| hotel()).unzip();
    [left, right]
}

/// The median of three runs, in seconds.
fn time(rows: usize) -> f64 {
    let [left, right] = lists(rows);
    let mut times = [0.0; 3].map(|_| {
        let began = Instant::now();
        let pairs = Matcher::new(left.iter().map(|facts| (0, facts)).chain(right.iter().map(|facts| (1, facts))))
            .likely_pairs();
        let found = pairs.iter().filter(|pair| pair.score >= SURE && pair.b == pair.a + rows).count();
        assert!(found * 100 >= rows * 98, "only {found} of {rows} were found");
        began.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    times[1]
}

fn main() {
    let small = time(10_000);
    let large = time(100_000);
    let verdict = if large <= 15.0 * small { "met" } else { "MISSED" };
    println!(
        "10,000 against 10,000 rows: {small:.2} s. Ten times the rows: {large:.1} s, {:.1} times as long (at most 15: {verdict})",
        large / small
    );
}
