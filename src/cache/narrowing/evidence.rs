//! What a view's lists tell of where a capped site's offers lie, and of which requests are still worth making.
//!
//! Prices here are a night's listed price in the units of the site's price filter. They only guide guesses, so they
//! are floats.

use crate::cache::cached_list::CachedList;
use crate::cache::coverage::{Coverage, CoveredBox, StoredRequest};
use crate::cache::snapshot::{Cover, ViewSnapshot};
use crate::query::algebra::Region;
use crate::query::schema::{HOTELS, PRICE, Point};
use crate::sites::{Flaw, Subquery};
use crate::wrapper::{SiteRequest, Wrapper};
use foldhash::HashSet;
use std::cell::OnceCell;

/// A site that gives a selection is not thought to have cut off a list of fewer rows than this.
const LEAST_CAP: usize = 10;

/// The unexpired lists of one view, as they bear on one subquery.
pub struct Evidence<'a> {
    pub wrapper: &'a Wrapper,
    pub subquery: &'a Subquery,
    /// The most hotels that the site shows for one request.
    pub cap: usize,
    /// The wanted offers that no short list has been asked for. It is less than the unproven ones where a short list
    /// is no proof.
    pub unexplored: Region,
    /// The lowest listed total that a wanted offer is likely to have, in minor units.
    pub lowest_total: i64,
    /// The stay's total, in minor units, for each unit of a price bound.
    pub unit: i64,
    lists: Vec<&'a CachedList>,
    rows: OnceCell<Vec<KnownRow<'a>>>,
}

/// One hotel as one list shows it.
struct KnownRow<'a> {
    listing: &'a str,
    point: Point,
    price: f64,
}

/// A list that the cap has cut off. Its rows are a sample of what its request matches.
pub struct FullList<'a> {
    pub request: &'a StoredRequest,
    /// Whether its highest price was chosen to bring it under the cap.
    pub is_band: bool,
    /// The lowest first.
    pub prices: Vec<f64>,
}

/// The most hotels that the site shows for one request, if the view's lists tell that it has a cap.
pub fn cap_of(wrapper: &Wrapper, snapshot: &ViewSnapshot) -> Option<usize> {
    let lists = || snapshot.unexpired_lists().map(|list| &*list.coverage);
    let marked = lists().find_map(|list| Some(list.narrowing?.cap));
    let presumed = wrapper.response.max_results.or(marked).unwrap_or(LEAST_CAP);
    let cut_off = lists().filter(|list| is_cut_off(wrapper, list, presumed)).filter_map(|list| list.shown_of_more);
    cut_off.max().or(marked).map(|cap| cap.max(1))
}

/// Whether a narrower request could bring more than the list has.
fn is_cut_off(wrapper: &Wrapper, list: &Coverage, cap: usize) -> bool {
    match (list.shown_of_more, list.flaw) {
        (None, _) => false,
        _ if list.is_interrupted => false,
        (Some(_), Some(Flaw::RowsMissing { .. })) => true,
        (Some(_), None) if !wrapper.response.never_whole => true,
        // A selection, or a list with a flaw, is never called whole. Only its length tells whether it met the cap.
        (Some(shown), None) => 10 * shown >= 9 * cap,
        (Some(shown), Some(_)) => wrapper.response.max_results.is_some() && 10 * shown >= 8 * cap,
    }
}

impl<'a> Evidence<'a> {
    pub fn new(
        wrapper: &'a Wrapper,
        subquery: &'a Subquery,
        snapshot: &'a ViewSnapshot,
        cover: &Cover,
        cap: usize,
    ) -> Self {
        let stay = subquery.trip.stay;
        let has_every_night = |list: &&CachedList| {
            let own = list.coverage.request.stay;
            own.check_in() <= stay.check_in() && stay.check_out() <= own.check_out()
        };
        let mut evidence = Self {
            wrapper,
            subquery,
            cap,
            unexplored: cover.unproven(subquery),
            lowest_total: subquery.region.span(&HOTELS, PRICE).map_or(0, |totals| *totals.start()),
            unit: wrapper.total_per_listed_unit(&subquery.trip),
            lists: snapshot.unexpired_lists().filter(has_every_night).collect(),
            rows: OnceCell::new(),
        };
        if wrapper.adds_charges() && evidence.lowest_total > 0 && !evidence.unexplored.is_empty() {
            evidence.reach_below_the_lowest_price(&snapshot.covered);
        }
        let short = evidence.answers().filter(|list| list.region().is_empty() && !is_cut_off(wrapper, list, cap));
        let explored = short.fold(Region::EMPTY, |all, list| all.or(&evidence.region_of_stored(&list.request)));
        evidence.unexplored = evidence.unexplored.minus(&explored);
        evidence
    }

    /// A tax lifts offers that are listed under a traveller's lowest price into the search, and they are its cheapest.
    fn reach_below_the_lowest_price(&mut self, covered: &Region) {
        let percent = self.lists.iter().map(|list| list.coverage.charges.highest + 1).max().unwrap_or(0);
        let lifted = self.lowest_total * 100 / (100 + percent)..=self.lowest_total;
        self.lowest_total = *lifted.start();
        let below = self.subquery.region.ignoring(PRICE).and(&Region::within(&HOTELS, PRICE, &lifted));
        self.unexplored = self.unexplored.or(&below.minus(covered));
    }

    /// The offers that a request asks for.
    pub fn region_of(&self, request: &SiteRequest) -> Region {
        self.region_of_stored(&request.into())
    }

    /// Whether the site has answered this very request.
    pub fn has_answer_to(&self, request: &SiteRequest) -> bool {
        let request = StoredRequest::from(request);
        self.answers().any(|list| StoredRequest { stay: request.stay, ..list.request.clone() } == request)
    }

    /// Whether the site has answered any request for this trip.
    pub fn has_answers(&self) -> bool {
        self.answers().next().is_some()
    }

    /// Whether the site's capped lists come cheapest first, so that each is whole up to its last row.
    pub fn is_in_price_order(&self) -> bool {
        let proves_some = |list: &Coverage| !list.region().is_empty() || list.extent_given_cheaper.is_some();
        self.answers().any(|list| list.shown_of_more.is_some() && proves_some(list))
    }

    /// The known prices of the rows that pass all of a request's filters but its price bounds, the lowest first.
    pub fn prices_like(&self, request: &SiteRequest) -> Vec<f64> {
        self.rows_like(request).map(|row| row.price).collect()
    }

    /// How many rows the site gives, under a request's filters, for each hotel that the search wants.
    pub fn rows_for_each_wanted(&self, request: &SiteRequest) -> f64 {
        let wanted = self.subquery.region.ignoring(PRICE);
        let mut rows = 0;
        let mut hotels = HashSet::default();
        for row in self.rows_like(request) {
            rows += 1;
            if lies_in(&wanted, &row.point) {
                hotels.insert(row.listing);
            }
        }
        f64::from(rows + 1) / (hotels.len() + 1) as f64
    }

    /// Of the full lists that have a request's other filters and take in `price`, the one that ends soonest.
    pub fn tightest_full_list(&self, request: &SiteRequest, price: i64) -> Option<FullList<'a>> {
        let is_like = |own: &StoredRequest| {
            (&own.stars, own.min_rating, own.facilities) == (&request.stars, request.min_rating, request.facilities)
                && own.min_price.unwrap_or(0) <= price
                && own.max_price.is_none_or(|highest| price < highest)
        };
        let is_full = |list: &Coverage| !list.is_discredited && is_cut_off(self.wrapper, list, self.cap);
        let full = self.lists.iter().copied().filter(|list| is_full(&list.coverage) && is_like(&list.coverage.request));
        let list = full.min_by_key(|list| {
            let request = &list.coverage.request;
            (request.max_price.unwrap_or(i64::MAX), std::cmp::Reverse(request.min_price))
        })?;
        let mut prices: Vec<_> = self.rows_of(list).map(|row| row.price).collect();
        prices.sort_by(f64::total_cmp);
        let coverage = &*list.coverage;
        let is_band = coverage.narrowing.is_some() && coverage.request.max_price.is_some();
        Some(FullList { request: &coverage.request, is_band, prices })
    }

    /// The lists that the site gave in earnest: it obeyed their filters, and no outage cut them short.
    fn answers(&self) -> impl Iterator<Item = &'a Coverage> {
        self.lists.iter().map(|list| &*list.coverage).filter(|list| !list.is_discredited && !list.is_interrupted)
    }

    fn region_of_stored(&self, request: &StoredRequest) -> Region {
        CoveredBox::asked_for(request, self.subquery.pushed, self.unit).region()
    }

    fn rows_like(&self, request: &SiteRequest) -> impl Iterator<Item = &KnownRow<'a>> {
        let region = self.region_of(request).ignoring(PRICE);
        self.rows().iter().filter(move |row| lies_in(&region, &row.point))
    }

    /// Each hotel at each price that some list begins it at, the lowest first.
    fn rows(&self) -> &[KnownRow<'a>] {
        self.rows.get_or_init(|| {
            let mut seen = HashSet::default();
            let all = self.lists.iter().flat_map(|list| self.rows_of(list));
            let mut rows: Vec<_> = all.filter(|row| seen.insert((row.listing, row.point.price()))).collect();
            rows.sort_by(|a, b| a.price.total_cmp(&b.price));
            rows
        })
    }

    fn rows_of(&self, list: &'a CachedList) -> impl Iterator<Item = KnownRow<'a>> {
        let trip = &self.subquery.trip;
        let total_for_a_unit = self.unit as f64 * (100 + list.coverage.charges.mean) as f64 / 100.0;
        list.listings.rows.iter().filter_map(move |(listing, offers)| {
            let priced = offers.iter().filter_map(|offer| Some((offer, offer.price.total(trip.stay)?)));
            let comparable = priced.filter(|(_, total)| total.currency() == trip.currency);
            let (offer, total) = comparable.min_by_key(|(_, total)| total.minor())?;
            let price = total.minor() as f64 / total_for_a_unit;
            // The name, since some sites give new ids in every reply.
            Some(KnownRow { listing: &listing.name, point: Point::new(listing, offer, Some(total)), price })
        })
    }
}

fn lies_in(region: &Region, point: &Point) -> bool {
    *region.at(&|attribute| point.value(attribute).unwrap_or(0))
}
