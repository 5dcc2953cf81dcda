//! A mock that shows only its 25 most popular matches, with the habits that a test gives it.

use crate::app::{Answer, App, Setup, text};
use crate::mock::{Mock, Reply, Request};
use serde_json::{Value, json};

pub const CAP: usize = 25;
/// The searches of `tests/app` are for three nights.
const NIGHTS: i64 = 3;

/// One hotel of the site's city. They come the most popular first.
#[derive(Clone)]
pub struct House {
    pub number: usize,
    /// 0 if it is unrated.
    pub stars: usize,
    /// In tenths of a point.
    pub rating: usize,
    pub has_pool: bool,
    /// The total of its cheapest deal, as the site lists it.
    pub cents: i64,
}

/// How the site differs from one that obeys every filter, and has one deal for each hotel.
#[derive(Clone, Default)]
pub struct Habits {
    /// Parameters that it takes no notice of, and those for which it refuses the request.
    pub ignores: &'static [&'static str],
    pub refuses: &'static [&'static str],
    /// Each hotel has two dearer deals, and the site shows the cheapest that passes.
    pub has_several_deals: bool,
    /// It filters by a price before this tax, and shows the tax apart.
    pub tax_percent: i64,
    /// It filters by a price before this tax, and shows only the price after it.
    pub hidden_tax_percent: i64,
    /// It takes a price bound for the stay's total, and not for a night's.
    pub bounds_the_total: bool,
    /// It has pages of 10 with a total, and no cap of its own.
    pub is_paged: bool,
    pub is_in_price_order: bool,
}

/// A city of this many hotels, in which the popular ones are the dear ones.
pub fn city(count: usize) -> Vec<House> {
    let rng = &mut fastrand::Rng::with_seed(count as u64);
    let house = |number| {
        let stars = rng.usize(0..=5);
        let cents = NIGHTS * (3000 + 1500 * stars as i64) + rng.i64(0..24_000);
        (rng.i64(0..40_000) - cents, House { number, stars, rating: rng.usize(60..100), has_pool: rng.bool(), cents })
    };
    let mut houses: Vec<_> = (0..count).map(house).collect();
    houses.sort_by_key(|(obscurity, _)| *obscurity);
    houses.into_iter().map(|(_, house)| house).collect()
}

fn amount(cents: i64) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}

pub fn cents(amount: &Value) -> i64 {
    text(amount).replace('.', "").parse().unwrap()
}

/// The site, and the truth about it.
pub struct TopSite {
    pub mock: Mock,
    pub houses: Vec<House>,
    habits: Habits,
}

impl Habits {
    pub fn reply(&self, houses: &[House], request: &Request) -> Reply {
        if self.refuses.iter().any(|name| request.parameter(name).is_some()) {
            return Reply::ok("").status(400);
        }
        let parameter = |name: &str| request.parameter(name).filter(|_| !self.ignores.contains(&name));
        let unit = if self.bounds_the_total { 100 } else { 100 * NIGHTS };
        let bound = |name| Some(parameter(name)?.parse::<i64>().unwrap() * unit);
        let bounds = bound("min").unwrap_or(0)..=bound("max").unwrap_or(i64::MAX);
        let row = |house: &House| {
            let is_wanted = parameter("stars").is_none_or(|classes| classes.contains(&house.stars.to_string()))
                && parameter("rated").is_none_or(|least| house.rating as f64 / 10.0 >= least.parse().unwrap())
                && (house.has_pool || parameter("with").is_none());
            let percents = if self.has_several_deals { &[100, 108, 125][..] } else { &[100] };
            let mut deals = percents.iter().map(|percent| house.cents * percent / 100);
            let cents = deals.find(|cents| is_wanted && bounds.contains(cents))?;
            let row = json!({
                "id": house.number,
                "name": format!("House {}", house.number),
                "stars": house.stars,
                "rating": house.rating as f64 / 10.0,
                "highlights": if house.number.is_multiple_of(2) { "Bar" } else { "" },
                "price": amount(cents + cents * self.hidden_tax_percent / 100),
                "tax": amount(cents * self.tax_percent / 100),
            });
            Some((cents, row))
        };
        let mut rows: Vec<_> = houses.iter().filter_map(row).collect();
        if self.is_in_price_order {
            rows.sort_by_key(|(cents, _)| *cents);
        }
        let total = (self.is_paged || rows.is_empty()).then_some(rows.len());
        let (skipped, shown) = if self.is_paged { (request.number("offset").unwrap(), 10) } else { (0, CAP) };
        let hotels: Value = rows.into_iter().map(|(_, row)| row).skip(skipped).take(shown).collect();
        Reply::json(json!({"total": total, "hotels": hotels}))
    }
}

impl TopSite {
    pub fn new(houses: Vec<House>, habits: Habits) -> Self {
        let served = (houses.clone(), habits.clone());
        Self { mock: Mock::new(move |request| served.1.reply(&served.0, request)), houses, habits }
    }

    /// A wrapper with a budget of 8 and filters by class and price, with `changes` laid over it.
    pub fn wrapper_for(mock: &Mock, changes: &str) -> String {
        let usual = r#"
            name = "Top Travel"
            search_budget = 8
            filters = { stars = "any_of", price = "per_night" }
            response = { type = "json", items = "$.hotels[*]", total = "$.total", max_results = 25 }
            hotel = { id = "$.id", name = "$.name", stars = "$.stars", rating = "$.rating", rating_scale = 10 }
            offer = { priced = "stay", price = "$.price" }
            [request.query]
            stars = "{{ stars | join(',') }}"
            rated = "{{ min_rating }}"
            with = "{{ facilities }}"
            min = "{{ min_price }}"
            max = "{{ max_price }}"
            offset = "{{ offset }}""#;
        mock.wrapper_from(&[usual, changes])
    }

    pub fn setup(&self, changes: &str) -> Setup {
        Setup::new().site("top", Self::wrapper_for(&self.mock, changes))
    }

    /// The lowest totals of the hotels that pass a test, the cheapest first.
    pub fn totals(&self, passes: impl Fn(&House) -> bool) -> Vec<i64> {
        let tax_percent = self.habits.tax_percent + self.habits.hidden_tax_percent;
        let total = |house: &House| house.cents + house.cents * tax_percent / 100;
        let mut totals: Vec<_> = self.houses.iter().filter(|house| passes(house)).map(total).collect();
        totals.sort_unstable();
        totals
    }

    /// The answer, and how many requests it took.
    pub async fn search(&self, app: &App, parameters: &str) -> (Answer, usize) {
        let before = self.mock.requests().len();
        let answer = app.search(parameters).await;
        (answer, self.mock.requests().len() - before)
    }

    /// Checks that what an unfiltered search claims is true. Returns how many hotels it has proven.
    pub async fn assert_honest(&self, app: &App) -> usize {
        // A name that every hotel has lists them all, and spends no budget.
        let answer = app.search("name=House&limit=1000").await;
        let proven_below = match &answer.0["complete_below"] {
            Value::Null if answer.0["complete"] == true => i64::MAX,
            Value::Null => 0,
            total => cents(total),
        };
        let totals: Vec<_> = answer.cheapest().into_iter().filter(|total| *total < proven_below).collect();
        let right: Vec<_> = self.totals(|_| true).into_iter().filter(|total| *total < proven_below).collect();
        assert_eq!(totals, right, "it is not complete below {proven_below}");
        totals.len()
    }

    /// How many requests have had this parameter.
    pub fn requests_with(&self, parameter: &str) -> usize {
        self.mock.requests().iter().filter(|request| request.parameter(parameter).is_some()).count()
    }
}

impl Answer {
    /// Each hotel's lowest total, in cents.
    pub fn cheapest(&self) -> Vec<i64> {
        self.hotels().iter().map(|hotel| cents(&hotel["cheapest"])).collect()
    }
}
