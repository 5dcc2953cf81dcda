//! Cities' hotels and prices, as a site that shows only its top has them.

use fastrand::Rng;

/// One hotel on one day.
#[derive(Clone)]
pub struct Hotel {
    pub number: usize,
    /// 0 if it is unrated.
    pub stars: u8,
    /// Of its cheapest deal, for one night.
    pub cents: i64,
    /// What each of its other deals costs, in percent of the cheapest.
    pub other_deals: [i64; 2],
    popularity: f64,
}

/// A city's hotels, the most popular first.
pub type Market = Vec<Hotel>;

/// How the markets of one run come about.
pub enum Kind {
    /// 80 to 2,500 hotels with many round prices. The most popular are a little dearer than the rest.
    Mixed,
    /// 100 to 1,200 hotels, of which the most popular are nearly all of the highest classes.
    TopHeavy,
    /// Samples of real markets: each hotel's price a night, class and popularity.
    Real(Vec<Vec<(f64, u8, f64)>>),
}

fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

fn between_on_a_log_scale(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}

/// By the percentage of hotels in each class, from unrated up.
fn class(rng: &mut Rng, shares: [u8; 6]) -> u8 {
    let draw = rng.u8(..100);
    (0..5).find(|class| draw < shares[..=usize::from(*class)].iter().sum()).unwrap_or(5)
}

impl Kind {
    /// A CSV file with a heading, and the columns `market,price,stars,popularity`.
    pub fn read(path: &str) -> Self {
        let mut markets = std::collections::BTreeMap::<String, Vec<_>>::new();
        for row in csv::Reader::from_path(path).unwrap().deserialize() {
            let (market, price, stars, popularity): (String, f64, u8, f64) = row.unwrap();
            markets.entry(market).or_default().push((price, stars, popularity));
        }
        Self::Real(markets.into_values().collect())
    }

    pub fn market(&self, rng: &mut Rng) -> Market {
        let rows = match self {
            Self::Mixed => mixed(rng),
            Self::TopHeavy => top_heavy(rng),
            Self::Real(markets) => {
                let share = 0.5 + rng.f64() / 2.0;
                markets[rng.usize(..markets.len())].iter().copied().filter(|_| rng.f64() < share).collect()
            }
        };
        let hotel = |(number, (price, stars, popularity)): (usize, (f64, u8, f64))| Hotel {
            number,
            stars,
            cents: price.max(5.0) as i64 * 100 + [0, 0, 25, 50][rng.usize(..4)],
            other_deals: [rng.i64(101..110), rng.i64(110..135)],
            popularity,
        };
        let mut market: Market = rows.into_iter().enumerate().map(hotel).collect();
        market.sort_by(|a, b| b.popularity.total_cmp(&a.popularity));
        market
    }
}

fn mixed(rng: &mut Rng) -> Vec<(f64, u8, f64)> {
    let count = between_on_a_log_scale(rng, 80.0, 2500.0) as usize;
    let level = between_on_a_log_scale(rng, 45.0, 150.0);
    let spread = 0.25 + 0.2 * rng.f64();
    let liking_for_stars = 0.35 * rng.f64();
    let hotel = |_| {
        let stars = class(rng, [20, 4, 12, 34, 24, 6]);
        let price = level * [0.8, 0.55, 0.7, 0.9, 1.25, 2.2][usize::from(stars)] * (spread * normal(rng)).exp();
        let price = if rng.u8(..100) < 3 { price / 2.0 } else { price };
        let price = if rng.u8(..100) < 40 { (price / 5.0).round() * 5.0 } else { price };
        (price, stars, liking_for_stars * f64::from(stars) + normal(rng))
    };
    (0..count).map(hotel).collect()
}

fn top_heavy(rng: &mut Rng) -> Vec<(f64, u8, f64)> {
    let count = rng.usize(100..1200);
    let level = 0.5 + 2.0 * rng.f64();
    let hotel = |_| {
        let stars = class(rng, [15, 5, 14, 34, 25, 7]);
        let price = level * (25.0 + 22.0 * f64::from(stars)) * (0.35 * normal(rng)).exp();
        (price, stars, f64::from(stars) / 3.0 + normal(rng))
    };
    (0..count).map(hotel).collect()
}

/// The same city on another day: all prices move together by about 10%, each by about 8% more, and a tenth of the
/// hotels are sold out.
pub fn on_another_day(market: &Market, rng: &mut Rng) -> Market {
    let shift = 0.1 * normal(rng);
    let reprice = |hotel: &Hotel| {
        let euros = (hotel.cents / 100) as f64 * (shift + 0.08 * normal(rng)).exp();
        (rng.u8(..10) > 0).then(|| Hotel { cents: euros.max(5.0) as i64 * 100 + hotel.cents % 100, ..hotel.clone() })
    };
    market.iter().filter_map(reprice).collect()
}
