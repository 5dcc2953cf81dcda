//! Rewrites a query for one site, given what that site can filter by and what it shows.

use super::capabilities::shows;
use crate::model::{Board, Facilities, Rates, Trip};
use crate::query::Query;
use crate::query::algebra::{Extent, Region};
use crate::query::schema::{self, BOARD, FREE_CANCELLATION, HOTELS, PRICE, STARS, UNKNOWN};
use crate::sites::{IncompleteReason, PushedFilters, Subquery};
use crate::wrapper::Wrapper;

/// The most lists that one search may take from a site to learn what it filters by but does not show.
const MAX_LISTS: usize = 8;

/// The error says why the site cannot answer this query at all.
pub fn subqueries(wrapper: &Wrapper, query: &Query, rates: &Rates) -> Result<Vec<Subquery>, IncompleteReason> {
    if !query.party.children().is_empty() && !wrapper.takes_children() {
        return Err(IncompleteReason::NoChildren);
    }
    if query.party.rooms() > 1 && !wrapper.takes_several_rooms() {
        return Err(IncompleteReason::OneRoomOnly);
    }
    let currency = wrapper.currency_for(query.currency);
    let in_sites_currency = |region: &Region| match rates.can_convert(currency, query.currency) {
        true => region.rescale(PRICE, &|minor| rates.least_worth(minor, query.currency, currency)),
        false => region.ignoring(PRICE),
    };
    let mut subqueries = Vec::new();
    for (pushed, region) in split_by_hidden(wrapper, query)? {
        let region = in_sites_currency(&region);
        for place in query.places.iter().filter(|place| wrapper.serves(place) && !region.is_empty()) {
            let trip = Trip { place: place.clone(), stay: query.stay, party: query.party.clone(), currency };
            let mut subquery = Subquery { trip, pushed, region: region.clone() };
            let site_request = subquery.single_request(wrapper);
            if wrapper.filters.facilities_change_room {
                subquery.pushed.facilities = pushed.facilities.union(subquery.required_facilities(wrapper));
            }
            subquery.pushed.price =
                wrapper.filters.price_changes_room.then_some((site_request.min_price, site_request.max_price));
            subqueries.push(subquery);
        }
    }
    Ok(subqueries)
}

/// One region for each set of filters that must be sent. `pool or stars = 5`, at a site that filters by
/// pools without showing them, is the five-star hotels of its whole list and the others of its pool list.
fn split_by_hidden(wrapper: &Wrapper, query: &Query) -> Result<Vec<(PushedFilters, Region)>, IncompleteReason> {
    let (terms, mut region) = terms(wrapper, query.extent.region().clone());
    let is_exact = matches!(query.extent, Extent::Exactly(_));
    let matters = |attribute| if is_exact { region.depends_on(attribute) } else { query.condition.mentions(attribute) };
    let hidden: Vec<_> =
        HOTELS.attributes().filter(|attribute| !shows(wrapper, *attribute) && matters(*attribute)).collect();

    let (mut choices, mut open) = (vec![terms], Vec::new());
    for attribute in hidden {
        let unanswerable = Err(IncompleteReason::CannotTell(attribute));
        match schema::as_facility(attribute).filter(|facility| wrapper.filters_by_facility(*facility)) {
            Some(facility) => {
                let add = |pushed: &PushedFilters| PushedFilters {
                    facilities: pushed.facilities.union(Facilities::from_iter([facility])),
                    ..*pushed
                };
                if region.fix(attribute, 0).is_empty() {
                    choices = choices.iter().map(add).collect();
                    region = region.fix(attribute, 1);
                    continue;
                }
                choices.extend(choices.clone().iter().map(add));
            }
            None if attribute == STARS && (1..=5).all(|class| wrapper.filters_by_class(class)) => {
                choices.extend((1..=5).map(|stars| PushedFilters { stars: Some(stars), ..terms }));
            }
            None => return unanswerable,
        }
        open.push(attribute);
        if !is_exact || choices.len() > MAX_LISTS * 12 {
            return unanswerable;
        }
    }

    let slice = |pushed: PushedFilters| {
        open.iter().fold(region.clone(), |slice, attribute| slice.fix(*attribute, pushed.value(*attribute)))
    };
    let slices: Vec<_> = choices.iter().map(|pushed| (*pushed, slice(*pushed))).collect();
    let mut lists = Vec::new();
    for (pushed, wanted) in &slices {
        let wider = slices.iter().filter(|(other, _)| other.is_wider_than(*pushed));
        let had = wider.fold(Region::EMPTY, |had, (_, region)| had.or(region));
        // A wider list holds hotels with the facility too, so nothing can be asked that wants them left out.
        if !wanted.includes(&had) || lists.len() > MAX_LISTS {
            return Err(IncompleteReason::CannotTell(open[0]));
        }
        lists.extend(Some((*pushed, wanted.minus(&had))).filter(|(_, region)| !region.is_empty()));
    }
    Ok(lists)
}

/// The terms that every offer must have and the site can be asked for, and what is left to test of `region`.
fn terms(wrapper: &Wrapper, mut region: Region) -> (PushedFilters, Region) {
    let mut pushed = PushedFilters::default();
    if wrapper.filters.free_cancellation
        && region.depends_on(FREE_CANCELLATION)
        && region.fix(FREE_CANCELLATION, 0).is_empty()
    {
        pushed.free_cancellation = true;
        region = region.fix(FREE_CANCELLATION, 1);
    }
    let least = region.span(&HOTELS, BOARD).map_or(UNKNOWN, |boards| *boards.start());
    let can_ask =
        |board: &Board| *board > Board::RoomOnly && *board as i64 <= least && wrapper.filters_by_board(*board);
    pushed.board = Board::ALL.into_iter().rfind(can_ask);
    if let Some(board) = pushed.board {
        let suspension = region.fix(BOARD, board as i64);
        if region == suspension.and(&Region::within(&HOTELS, BOARD, &(board as i64..=i64::MAX))) {
            region = suspension;
        }
    }
    (pushed, region)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Currency, Facility};
    use crate::query::Form;
    use crate::wrapper::SiteRequest;

    const SHOWS_ALL: &str = "stars = '.stars'\nfacilities = 'li'";

    /// Each request that a two-night search leads to, or the reason why there is none.
    fn asked(filters: &str, hotel: &str, offer: &str, search: &str) -> Result<Vec<String>, IncompleteReason> {
        let text = format!(
            "format = 1\nname = 'Site'\ncurrency = 'EUR'\n[filters]\n{filters}\n\
             [request]\nurl = 'https://site.example/{{{{ [stars, facilities, min_price, max_price, rooms] }}}}'\n\
             [response]\ntype = 'html'\nitems = 'tr'\n[hotel]\nname = 'th'\n{hotel}\n\
             [offer]\npriced = 'stay'\nprice = 'td'\n{offer}"
        );
        let wrapper = Wrapper::parse("site", &text).unwrap();
        let form = Form::from_query_string(&format!("city=Porto&check_in=2027-05-07&check_out=2027-05-09&{search}"));
        let query = form.parse("2027-05-01T00:00:00Z".parse().unwrap(), Currency::EUR).unwrap();
        let rates = Rates::new(chrono::NaiveDate::MIN, [("USD".parse().unwrap(), "1.5".parse().unwrap())]);
        let describe = |site_request: SiteRequest| {
            let bound = |bound: Option<i64>| bound.map(|bound| bound.to_string()).unwrap_or_default();
            format!(
                "{:?} {:?} {}-{}",
                site_request.stars,
                site_request.facilities.keys(),
                bound(site_request.min_price),
                bound(site_request.max_price)
            )
            .replace('"', "")
        };
        Ok(subqueries(&wrapper, &query, &rates)?
            .iter()
            .flat_map(|subquery| subquery.site_requests(&wrapper))
            .map(describe)
            .collect())
    }

    #[test]
    fn filters_go_to_the_sites_that_take_them() {
        let search = "stars=4,5&facilities=pool&min_price=80&max_price=120";
        let all = "stars = 'any_of'\nfacilities = 'all_of'\nprice = 'per_night'";
        assert_eq!(asked(all, SHOWS_ALL, "", search).unwrap(), ["[4, 5] [pool] 80-120"]);
        assert_eq!(asked("stars = 'one'", SHOWS_ALL, "", search).unwrap(), ["[4] [] -", "[5] [] -"]);
        assert_eq!(asked("", SHOWS_ALL, "", search).unwrap(), ["[] [] -"]);
        assert_eq!(asked(all, SHOWS_ALL, "", "where=not stars = 3 and (pool or spa)").unwrap(), ["[] [] -"]);
        assert!(asked(all, SHOWS_ALL, "", "where=pool and not pool").unwrap().is_empty());
    }

    #[test]
    fn price_bounds_are_rounded_outward() {
        let bounds = |offer, search| asked("price = 'per_night'", "", offer, search).unwrap().concat();
        assert_eq!(bounds("", "min_price=80.9&max_price=120.1"), "[] [] 80-121");
        assert_eq!(bounds("", "min_price=100&max_price=200&currency=USD"), "[] [] 66-134");
        assert_eq!(bounds("", "min_price=100&max_price=200&currency=JPY"), "[] [] -");
        assert_eq!(bounds("extra_charges = 'i'", "min_price=80&max_price=120"), "[] [] -120");
        assert_eq!(bounds("price_for = 'each_room'", "min_price=80&max_price=120&rooms=2"), "[] [] 40-60");
    }

    #[test]
    fn what_a_site_filters_by_but_does_not_show_is_learned_by_asking() {
        let hidden = |search| asked("facilities = 'all_of'", "stars = '.stars'", "", search);
        assert_eq!(hidden("facilities=wifi,pool").unwrap(), ["[] [wifi, pool] -"]);
        assert_eq!(hidden("where=pool or spa").unwrap(), ["[] [pool] -", "[] [spa] -"]);
        assert_eq!(hidden("where=pool or stars = 5").unwrap(), ["[] [] -", "[] [pool] -"]);
        assert_eq!(
            hidden("where=not pool"),
            Err(IncompleteReason::CannotTell(schema::facility(Facility::named("pool").unwrap())))
        );
        assert_eq!(asked("stars = 'any_of'", "", "", "stars=4,5").unwrap(), ["[4] [] -", "[5] [] -"]);
        assert_eq!(asked("stars = 'any_of'", "", "", "where=stars != 3"), Err(IncompleteReason::CannotTell(STARS)));
    }

    #[test]
    fn only_the_classes_and_facilities_in_a_sites_tables_are_sent() {
        let filters =
            "stars = 'any_of'\nfacilities = 'all_of'\n[tables]\nstars = { 4 = 4, 5 = 5 }\nfacilities.pool = 6";
        assert_eq!(asked(filters, SHOWS_ALL, "", "stars=4,5&facilities=pool,spa").unwrap(), ["[4, 5] [pool] -"]);
        assert_eq!(asked(filters, SHOWS_ALL, "", "stars=3,4").unwrap(), ["[] [] -"]);
        assert!(asked(filters, "", "", "facilities=spa").is_err());
    }

    #[test]
    fn a_site_is_skipped_for_what_it_neither_filters_nor_shows() {
        assert_eq!(asked("", SHOWS_ALL, "", "beds=2"), Err(IncompleteReason::CannotTell(schema::BEDS)));
        assert_eq!(asked("", SHOWS_ALL, "", "children=4"), Err(IncompleteReason::NoChildren));
        assert_eq!(asked("", SHOWS_ALL, "", "rooms=2"), Err(IncompleteReason::OneRoomOnly));
        let only_pools = "facilities = { select = 'li', map = { Piscina = 'pool' } }";
        assert!(asked("", only_pools, "", "facilities=pool").is_ok());
        assert!(asked("", only_pools, "", "facilities=spa").is_err());
    }
}
