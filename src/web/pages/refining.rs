//! What the cache knows of searches near this one: counts for the filters, and the spread of prices.
//! No site is asked for any of it.

use super::prices::Prices;
use crate::mediator::Status;
use crate::model::Money;
use crate::query::{Form, Query};
use crate::search::{Answer, Tally};

/// A choice of one of these takes the place of the present one, so it is counted in the search without it.
const REPLACED: [&[&str]; 6] =
    [&["stars"], &["beds"], &["board"], &["min_rating"], &["max_distance"], &["min_price", "max_price"]];
const BARS: usize = 24;

pub struct Refining<'a> {
    prices: Prices<'a>,
    wider: Vec<(&'static [&'static str], Query, Answer)>,
}

/// How many hotels start at each price a night.
pub struct Histogram {
    /// Whole units at the right edge. The last bar holds all that cost more too.
    pub top: i64,
    pub step: i64,
    /// Heights from 0 to 100.
    pub bars: Vec<usize>,
}

impl<'a> Refining<'a> {
    pub async fn new(prices: Prices<'a>) -> Self {
        let (searcher, form) = (prices.visitor.searcher(), &prices.visitor.form);
        let mut wider = Vec::new();
        for fields in REPLACED.into_iter().filter(|fields| fields.iter().any(|field| form.has(field))) {
            if let Ok(query) = searcher.parse(&form.without(fields)) {
                let answer = searcher.recall(&query).await;
                wider.push((fields, query, answer));
            }
        }
        Self { prices, wider }
    }

    fn without(&self, field: &str) -> (&Query, &Answer) {
        let wider = self.wider.iter().find(|(fields, ..)| fields.contains(&field));
        wider.map_or((self.prices.query, self.prices.answer), |(_, query, answer)| (query, answer))
    }

    /// How many hotels this choice has, under the other filters: "12", "12+" if the sites may have more, or "".
    pub fn count(&self, field: &str, value: &str) -> String {
        let (visitor, (wider, answer)) = (self.prices.visitor, self.without(field));
        let kept = visitor.form.values(field).filter(|_| field == "facilities");
        let Ok(narrower) = visitor.searcher().parse(&visitor.form.with(field, kept.chain([value]))) else {
            return String::new();
        };
        match visitor.searcher().tally(&narrower, wider, answer) {
            Tally { hotels, is_exact: true } => visitor.locale.number(hotels),
            Tally { hotels: 0, .. } => String::new(),
            Tally { hotels, .. } => format!("{}+", visitor.locale.number(hotels)),
        }
    }

    pub fn histogram(&self) -> Option<Histogram> {
        let (query, answer) = self.without("min_price");
        let a_night = |total: Money| total.minor() / query.currency.unit() / i64::from(query.stay.nights());
        let mut prices: Vec<i64> = answer.all.iter().filter_map(|hotel| hotel.cheapest()).map(a_night).collect();
        prices.sort_unstable();
        // A few palaces should not squeeze the rest into one bar.
        let high = *prices.get(prices.len() * 19 / 20)? + 1;
        let round = 10_i64.pow((high / 30).max(1).ilog10());
        let width = (high / BARS as i64 / round + 1) * round;
        let mut counts = [0; BARS];
        prices.iter().for_each(|price| counts[((price / width) as usize).min(BARS - 1)] += 1);
        let most = counts.into_iter().max()?;
        let bars = counts.map(|count: usize| (count * 100).div_ceil(most)).into();
        Some(Histogram { top: width * BARS as i64, step: round, bars })
    }

    /// For an empty result: each filter that could be dropped, with the search that is left and what the
    /// cache has for it. The most fruitful comes first, and those known to be fruitless are left out.
    pub async fn loosenings(&self, filters: Vec<(String, Form)>) -> Vec<(String, Form, Tally)> {
        let (searcher, mut all) = (self.prices.visitor.searcher(), Vec::new());
        for (label, form) in filters {
            let Ok(query) = searcher.parse(&form) else { continue };
            let answer = searcher.recall(&query).await;
            let is_exact = answer.sites.iter().all(|site| matches!(site.status, Status::Ok | Status::Skipped));
            all.push((label, form, Tally { hotels: answer.total(), is_exact }));
        }
        all.retain(|(.., tally)| tally.hotels > 0 || !tally.is_exact);
        all.sort_by_key(|(.., tally)| std::cmp::Reverse(tally.hotels));
        all
    }
}
