//! What the cache knows of searches near this one: counts for the filters, and the spread of prices.
//! No site is asked for any of it.

use super::form_view::Choice;
use super::prices::Prices;
use crate::model::Facility;
use crate::query::filters::Filter;
use crate::query::{Facet, Form, schema};
use crate::search::{Answer, FacetCount, Facets};

/// A choice of one of these takes the place of the present one, so it is counted in the search without it.
const REPLACED: [&[&str]; 5] = [&["stars"], &["beds"], &["board"], &["min_rating"], &["min_price", "max_price"]];
const BARS: usize = 24;

pub struct Refining<'a> {
    prices: Prices<'a>,
    own: Facets,
    wider: Vec<(&'static [&'static str], Facets)>,
    /// The search without its `max_distance`, if it has one. A distance is a merged hotel's, and no offer's.
    at_any_distance: Option<Answer>,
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
        let (visitor, mut wider, mut at_any_distance) = (prices.visitor, Vec::new(), None);
        let without = |fields: &[&str]| {
            fields
                .iter()
                .any(|field| visitor.form.has(field))
                .then(|| visitor.form.without(fields).filters_on(prices.query).ok())?
        };
        for (fields, query) in REPLACED.into_iter().filter_map(|fields| Some((fields, without(fields)?))) {
            let offers = visitor.searcher().offers(&query, None).await;
            visitor.relies_on(offers.validity.as_ref());
            wider.push((fields, offers));
        }
        if let Some(query) = without(&["max_distance"]) {
            let answer = at_any_distance.insert(visitor.searcher().get_cached(&query).await);
            visitor.relies_on(answer.validity.as_ref());
        }
        Self { prices, own: visitor.searcher().offers(prices.query, Some(prices.answer)).await, wider, at_any_distance }
    }

    fn without(&self, field: &str) -> &Facets {
        self.wider.iter().find(|(fields, _)| fields.contains(&field)).map_or(&self.own, |(_, offers)| offers)
    }

    /// How many hotels a choice has, under the other filters: "12", "12+" if the sites may have more, or "".
    pub fn count(&self, field: &str, choice: &Choice) -> String {
        match self.facet_count(field, choice) {
            None | Some(FacetCount { hotels: 0, is_exact: false }) => String::new(),
            Some(FacetCount { hotels, is_exact: true }) => self.prices.visitor.locale.whole(hotels),
            Some(FacetCount { hotels, .. }) => self.prices.visitor.locale.whole(hotels) + "+",
        }
    }

    fn facet_count(&self, field: &str, choice: &Choice) -> Option<FacetCount> {
        if field == "max_distance" {
            let km = Form::from_iter([(field, &choice.value)]).max_km().ok()?;
            let answer = self.at_any_distance.as_ref().unwrap_or(self.prices.answer);
            return Some(FacetCount {
                hotels: answer.all.iter().filter(|hotel| hotel.is_within(km)).count(),
                is_exact: answer.lacks_no_site(),
            });
        }
        let offers = self.without(field);
        if choice.value.is_empty() || (choice.chosen && std::ptr::eq(offers, &self.own)) {
            return Some(offers.total());
        }
        let facet = match Filter::with_parameter(field) {
            Some(filter) => Facet::find(filter.attribute, filter.read(&choice.value)?),
            None => Facet::find(schema::facility(Facility::named(&choice.value)?), 1),
        };
        Some(offers.count(facet?))
    }

    pub fn histogram(&self) -> Option<Histogram> {
        let query = self.prices.query;
        let a_night = |total: i64| total / query.currency.unit() / i64::from(query.stay.nights());
        let mut prices: Vec<i64> = self.without("min_price").lowest_totals().map(a_night).collect();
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
    pub async fn loosenings(&self, filters: &[(String, Form)]) -> Vec<(String, Form, FacetCount)> {
        let (visitor, mut all) = (self.prices.visitor, Vec::new());
        for (label, form) in filters {
            let Ok(query) = form.filters_on(self.prices.query) else { continue };
            let offers = visitor.searcher().offers(&query, None).await;
            visitor.relies_on(offers.validity.as_ref());
            all.push((label.clone(), form.clone(), offers.total()));
        }
        all.retain(|(.., count)| count.hotels > 0 || !count.is_exact);
        all.sort_by_key(|(.., count)| std::cmp::Reverse(count.hotels));
        all
    }
}
