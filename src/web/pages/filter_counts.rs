//! What the cache knows of searches near this one: counts for the filters, and the spread of prices.
//! No site is asked for any of it.

use super::answer_view::AnswerView;
use crate::model::{Facility, Place};
use crate::query::filters::{FILTERS, Filter, FilterKind};
use crate::query::{Facet, Form, schema};
use crate::search::{FacetCount, Facets};
use crate::web::search_fields::PRICE_FIELDS;

const DISTANCE_FIELDS: &[&str] = &["max_distance"];
const BARS: usize = 24;

/// The counts that the filters beside the results show.
pub struct FilterCounts<'a> {
    prices: AnswerView<'a>,
    own: Facets,
    /// For each of the replaceable filters that is set: its fields, and the counts of the search without it.
    wider: Vec<(&'static [&'static str], Facets)>,
}

/// The fields of each filter whose choices widen or replace the present one, and so are counted without it.
fn replaceable_fields() -> impl Iterator<Item = &'static [&'static str]> {
    let filters = FILTERS.iter().filter(|filter| !matches!(filter.kind, FilterKind::Flag { .. }));
    filters.map(|filter| std::slice::from_ref(&filter.parameter)).chain([PRICE_FIELDS, DISTANCE_FIELDS])
}

/// A histogram of how many hotels start at each price a night.
pub struct Histogram {
    /// Whole units at the right edge. The last bar holds all that cost more too.
    pub top: i64,
    pub step: i64,
    /// Heights from 0 to 100.
    pub bars: Vec<usize>,
}

impl<'a> FilterCounts<'a> {
    pub async fn new(prices: AnswerView<'a>) -> Self {
        let visitor = prices.visitor;
        let mut wider = Vec::new();
        for fields in replaceable_fields().filter(|fields| fields.iter().any(|field| visitor.form.has(field))) {
            let Ok(query) = visitor.form.without(fields).filters_on(prices.query) else { continue };
            let (facets, validity) = visitor.searcher().cached_facets(query).await;
            visitor.relies_on(validity.as_ref());
            wider.push((fields, facets));
        }
        Self { prices, own: prices.answer.facets(), wider }
    }

    pub fn places(&self) -> &[Place] {
        &self.prices.query.places
    }

    /// The counts of the search without this field's filter, if it is set and replaceable.
    fn without(&self, field: &str) -> Option<&Facets> {
        self.wider.iter().find(|(fields, _)| fields.contains(&field)).map(|(_, facets)| facets)
    }

    /// How many hotels a choice has, under the other filters: "12", "12+" if the sites may have more, or "".
    pub fn count(&self, field: &str, value: &str, is_chosen: bool) -> String {
        match self.facet_count(field, value, is_chosen) {
            None | Some(FacetCount { hotels: 0, is_exact: false }) => String::new(),
            Some(FacetCount { hotels, is_exact: true }) => self.prices.visitor.locale.formats.whole(hotels),
            Some(FacetCount { hotels, .. }) => self.prices.visitor.locale.formats.whole(hotels) + "+",
        }
    }

    fn facet_count(&self, field: &str, value: &str, is_chosen: bool) -> Option<FacetCount> {
        let facets = self.without(field).unwrap_or(&self.own);
        if value.is_empty() {
            return Some(facets.total());
        }
        let filter = Filter::with_parameter(field);
        let is_one_of_several = filter.is_some_and(Filter::is_any_of);
        if is_chosen && !is_one_of_several {
            return Some(self.own.total());
        }
        if DISTANCE_FIELDS.contains(&field) {
            return Some(facets.within(Some(value.parse().ok()?)));
        }
        let facet = match filter {
            Some(filter) => Facet::find(filter.attribute, filter.read(value)?),
            None => Facet::find(schema::facility(Facility::named(value)?), 1),
        };
        Some(facets.count(facet?))
    }

    pub fn histogram(&self) -> Option<Histogram> {
        let query = self.prices.query;
        let a_night = |total: i64| total / query.currency.unit() / i64::from(query.stay.nights());
        let facets = self.without(PRICE_FIELDS[0]).unwrap_or(&self.own);
        let mut prices: Vec<i64> = facets.lowest_totals().map(a_night).collect();
        if prices.is_empty() {
            return None;
        }
        // A few palaces should not squeeze the rest into one bar.
        let nineteen_twentieths = prices.len() * 19 / 20;
        let high = *prices.select_nth_unstable(nineteen_twentieths).1 + 1;
        let round = 10_i64.pow((high / 30).max(1).ilog10());
        let width = (high / BARS as i64 / round + 1) * round;
        let mut counts = [0; BARS];
        for price in prices {
            counts[((price / width) as usize).min(BARS - 1)] += 1;
        }
        let most = counts.into_iter().max()?;
        let bars = counts.map(|count: usize| (count * 100).div_ceil(most)).into();
        Some(Histogram { top: width * BARS as i64, step: round, bars })
    }

    /// For an empty result: each filter that could be dropped, with the search that is left and what the
    /// cache has for it. The most fruitful comes first, and those known to be fruitless are left out.
    pub async fn relaxations(&self, filters: &[(String, Form)]) -> Vec<(String, Form, FacetCount)> {
        let visitor = self.prices.visitor;
        let mut all = Vec::new();
        for (label, form) in filters {
            let Ok(query) = form.filters_on(self.prices.query) else { continue };
            let (facets, validity) = visitor.searcher().cached_facets(query).await;
            visitor.relies_on(validity.as_ref());
            all.push((label.clone(), form.clone(), facets.total()));
        }
        all.retain(|(.., count)| count.hotels > 0 || !count.is_exact);
        all.sort_by_key(|(.., count)| std::cmp::Reverse(count.hotels));
        all
    }
}
