//! Views: the sets of lists that are about the same offers.

use crate::model::{Board, Currency, Party, Place, PlaceId, Stay};
use crate::query::filters::{BOARD, FILTERS, FREE_CANCELLATION};
use crate::sites::{PushedFilters, Site, Subquery};
use crate::wrapper::Wrapper;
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

    /// Whether the two differ at most in their pushed filters.
    pub fn is_of_same_trip(&self, other: &Self) -> bool {
        (self.site_version, self.place, self.stay, &self.party, self.currency)
            == (other.site_version, other.place, other.stay, &other.party, other.currency)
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

/// How the names of all the views of this one's trip begin. The pushed filters follow.
pub fn trip_of(name: &str) -> &str {
    // The party is the last of the trip, and its list of children has the name's first bracket.
    let after_children = name.find("]/").unwrap_or(0);
    let end = name[after_children..].find(' ').map_or(name.len(), |space| after_children + space + 1);
    &name[..end]
}

/// The pushed filters that change which room a row shows. Views of one trip that share them show the same rooms.
pub fn room_filters_of<'a>(name: &'a str, wrapper: &Wrapper) -> &'a str {
    let filters = &name[trip_of(name).len()..];
    // The class comes first, and then the facilities.
    let fields_to_skip = if wrapper.filters.facilities_change_room { 1 } else { 2 };
    filters.splitn(fields_to_skip + 1, '/').last().unwrap_or(filters)
}

pub fn currency_in(name: &str) -> Option<Currency> {
    name.split(' ').nth(2)?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_splits_after_its_party() {
        let trip = "elm@1f 2735943 EUR 2027-05-07+2 2/[4, 9]/1 ";
        assert_eq!(trip_of(&format!("{trip}None/pool/Some((None, None))/None/false")), trip);
    }
}
