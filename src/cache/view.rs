//! Views: the sets of lists that are about the same offers.

use crate::model::{Board, Currency, Party, Place, PlaceId, Stay};
use crate::query::filters::{BOARD, FILTERS, FREE_CANCELLATION};
use crate::sites::{PushedFilters, Site, Subquery};
use std::sync::Arc;

/// All that must be equal for two lists to be about the same offers. The paper calls it a query's atomic part.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ViewKey {
    /// The site, its wrapper and its secrets, as [`Site::version_number`] has them.
    site_version: u64,
    place: PlaceId,
    /// `None` for a calendar, whose nights can be split and joined.
    stay: Option<Stay>,
    party: Party,
    /// The currency that the site is asked for.
    currency: Currency,
    pushed: PushedFilters,
}

/// A view's key as the database and the other servers know it. It is a stored format.
pub type ViewName = Arc<str>;

impl ViewKey {
    pub fn new(site: &Site, subquery: &Subquery) -> Self {
        let trip = &subquery.trip;
        Self {
            site_version: site.version_number,
            place: trip.place.id,
            stay: (!site.wrapper.is_calendar()).then_some(trip.stay),
            party: trip.party.clone(),
            currency: trip.currency,
            pushed: subquery.pushed,
        }
    }

    /// `site` is the one that the key was made for.
    pub fn name(&self, site: &Site) -> ViewName {
        let stay = match self.stay {
            Some(stay) => format!("{}+{}", stay.check_in(), stay.nights()),
            None => "nights".to_owned(),
        };
        let party = format!("{}/{:?}/{}", self.party.adults(), self.party.children(), self.party.rooms());
        let city = format!("{}{} {}", names_of_site(&site.wrapper.id), site.version, self.place);
        format!("{city} {} {stay} {party} {}", self.currency, pushed_name(self.pushed)).into()
    }
}

/// The first two terms are always written, as the first release wrote them. Any other is written when it is asked for.
fn pushed_name(PushedFilters { stars, facilities, price, terms }: PushedFilters) -> String {
    let board = terms.least(&FILTERS[BOARD.0]).and_then(Board::at);
    let cancels_free = terms.least(&FILTERS[FREE_CANCELLATION.0]).is_some();
    let mut name = format!("{stars:?}/{}/{price:?}/{board:?}/{cancels_free}", facilities.keys().join(","));
    for (filter, least) in terms.iter().filter(|(filter, _)| ![BOARD, FREE_CANCELLATION].contains(&filter.attribute)) {
        name += &format!("/{}={least}", filter.key);
    }
    name
}

/// How the names of all a site's views begin, under any version of its wrapper.
pub fn names_of_site(id: &str) -> String {
    format!("{id}@")
}

/// How the names of a site's views of one city begin.
pub fn names_of_city(site: &Site, place: &Place) -> String {
    format!("{}{} {} ", names_of_site(&site.wrapper.id), site.version, place.id)
}

pub fn currency_in(name: &str) -> Option<Currency> {
    name.split(' ').nth(2)?.parse().ok()
}
