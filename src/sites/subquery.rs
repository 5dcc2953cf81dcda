//! The query for one site, and the requests that hold it.

use crate::model::{Board, Facilities, Facility, Money, Row, Trip};
use crate::query::algebra::{Attribute, Region};
use crate::query::schema::{self, HOTELS, PRICE, STARS, UNKNOWN};
use crate::wrapper::{SiteRequest, StarsFilter, Wrapper};

/// Offers wanted from one site for one trip.
#[derive(Clone, Debug)]
pub struct Subquery {
    pub trip: Trip,
    pub pushed: PushedFilters,
    /// Over what the site shows, with prices in the trip's currency.
    pub region: Region,
}

/// Filters that must be sent just so, because rows do not show what they test, or because they change
/// which room a row shows. Every row of the reply is known to pass them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PushedFilters {
    pub stars: Option<u8>,
    pub facilities: Facilities,
    /// The lowest and highest price.
    pub price: Option<(Option<i64>, Option<i64>)>,
    /// A site shows each hotel's cheapest room that has these terms, so they always change the room.
    pub board: Option<Board>,
    pub free_cancellation: bool,
}

impl PushedFilters {
    pub fn apply_to(self, Row { listing, offers }: &mut Row) {
        listing.stars = listing.stars.or(self.stars);
        listing.facilities = listing.facilities.union(self.facilities);
        for offer in offers {
            offer.board = offer.board.or(self.board);
            offer.free_cancellation |= self.free_cancellation;
        }
    }

    pub fn value(self, attribute: Attribute) -> i64 {
        match schema::as_facility(attribute) {
            Some(facility) => self.facilities.has(facility).into(),
            None => self.stars.map_or(UNKNOWN, i64::from),
        }
    }

    /// Whether every row that passes `other` passes these filters too.
    pub fn is_wider_than(self, other: Self) -> bool {
        self != other
            && other.facilities.includes(self.facilities)
            && self.stars.is_none_or(|stars| other.stars == Some(stars))
    }
}

impl Subquery {
    /// Requests that pass the site every filter that it takes. Together they hold the region, and perhaps more.
    pub fn site_requests(&self, wrapper: &Wrapper) -> Vec<SiteRequest> {
        let site_request = self.single_request(wrapper);
        match wrapper.filters.stars {
            Some(StarsFilter::One) if site_request.stars.len() > 1 => site_request
                .stars
                .iter()
                .map(|class| SiteRequest { stars: vec![*class], ..site_request.clone() })
                .collect(),
            _ => vec![site_request],
        }
    }

    /// Those that the site filters by.
    pub fn required_facilities(&self, wrapper: &Wrapper) -> Facilities {
        let is_required = |attribute| self.region.depends_on(attribute) && self.region.fix(attribute, 0).is_empty();
        Facility::all()
            .filter(|facility| wrapper.filters_by_facility(*facility) && is_required(schema::facility(*facility)))
            .collect()
    }

    /// The same as one request, as if the site took several classes at once.
    pub fn single_request(&self, wrapper: &Wrapper) -> SiteRequest {
        let mut site_request = SiteRequest::unfiltered(self.trip.clone());
        (site_request.facilities, site_request.board, site_request.free_cancellation) =
            (self.pushed.facilities, self.pushed.board, self.pushed.free_cancellation);
        if !wrapper.filters.facilities_change_room {
            site_request.facilities = site_request.facilities.union(self.required_facilities(wrapper));
        }
        if let Some(totals) = self.region.span(&HOTELS, PRICE).filter(|_| wrapper.filters.price) {
            let unit = wrapper.total_per_listed_unit(&self.trip);
            // A site that lists prices before tax would drop offers that the tax lifts into the range.
            site_request.min_price = Some(totals.start() / unit).filter(|min| *min > 0 && !wrapper.adds_charges());
            site_request.max_price =
                (*totals.end() < Money::MAX_MINOR).then(|| ((totals.end() + unit - 1) / unit).max(1));
        }
        let classes: Vec<i64> = self.region.values(&HOTELS, STARS).into_iter().flatten().collect();
        // No site can be asked for its unrated hotels, except by asking for all.
        if classes.iter().all(|class| *class != UNKNOWN && wrapper.filters_by_class(*class as u8)) {
            site_request.stars = classes.into_iter().map(|class| class as u8).collect();
        }
        if let Some(stars) = self.pushed.stars {
            site_request.stars = vec![stars];
        }
        (site_request.min_price, site_request.max_price) =
            self.pushed.price.unwrap_or((site_request.min_price, site_request.max_price));
        site_request
    }
}
