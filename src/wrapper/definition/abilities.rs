//! What a wrapper's site can be asked, and what it shows.

use super::{Paging, PriceFor, Priced, StarsFilter, Wrapper};
use crate::model::{Currency, Facilities, Facility, Party, Trip};
use crate::query::algebra::Attribute;
use crate::query::filters::{FILTERS, Filter, LODGING, STARS};
use crate::query::schema;
use crate::wrapper::field::{Field, Rule};
use crate::wrapper::request::{RequestTemplate, fixed_origin};
use crate::wrapper::{inventory, tables};
use std::collections::BTreeSet;
use url::Url;

impl Wrapper {
    /// The currency to ask the site for when the visitor wants `wanted`.
    pub fn currency_for(&self, wanted: Currency) -> Currency {
        if self.currencies.contains(&wanted) { wanted } else { self.currency }
    }

    pub fn secret_keys(&self) -> impl Iterator<Item = &str> {
        self.uses.secrets.keys().map(String::as_str)
    }

    pub fn requires_secret(&self, key: &str) -> bool {
        self.uses.secrets.get(key) == Some(&true)
    }

    /// The names of the reply headers that values are taken from.
    pub(in crate::wrapper) fn headers_read(&self) -> impl Iterator<Item = &str> {
        let fields = self.steps.iter().flat_map(|step| &step.values).map(|(_, field)| field);
        let paging = if let Paging::NextUrl(field) | Paging::Cursor(field) = &self.paging { Some(field) } else { None };
        fields
            .chain(paging)
            .chain([&self.response.total])
            .flat_map(|field| &field.0)
            .filter_map(|rule| rule.header.as_deref())
    }

    /// Whether the site can be asked for the hotels of this class alone.
    pub fn filters_by_class(&self, class: u8) -> bool {
        self.classes_to_send(&[class]) == [class]
    }

    /// The fewest classes that the site can be asked for which take in all of `wanted`. Empty if that takes no filter.
    pub fn classes_to_send(&self, wanted: &[u8]) -> Vec<u8> {
        let is_known = |class: &u8| tables::has(&self.tables.stars, class);
        match (self.filters.stars, wanted.iter().min()) {
            (Some(StarsFilter::AtLeast), Some(least)) => {
                (1..=*least).rfind(is_known).map_or(Vec::new(), |least| (least..=5).collect())
            }
            (Some(_), Some(1..)) if wanted.iter().all(is_known) => wanted.to_vec(),
            _ => Vec::new(),
        }
    }

    pub fn filters_by_facility(&self, facility: Facility) -> bool {
        self.filters.facilities && tables::has(&self.tables.facilities, &facility)
    }

    /// Whether the site can be asked for rooms that have at least this value of a term.
    pub fn filters_by_term(&self, filter: &Filter, least: i64) -> bool {
        self.filters.terms.contains(&filter.attribute) && tables::has(self.tables.of_term(filter), &least)
    }

    pub fn has_filters(&self) -> bool {
        let filters = &self.filters;
        filters.stars.is_some()
            || filters.facilities
            || filters.price
            || !filters.rating_thresholds.is_empty()
            || !filters.terms.is_empty()
    }

    /// Whether some filter can be applied only by the site, so that one trip can have several views.
    pub fn has_pushed_filters(&self) -> bool {
        let filters = &self.filters;
        let hides_facilities = filters.facilities && !self.shown_facilities().includes(Facility::all().collect());
        let hides_classes = filters.stars.is_some() && !self.shows(STARS);
        let changes_room = filters.facilities_change_room || filters.min_price_changes_room;
        hides_facilities || hides_classes || changes_room || !filters.terms.is_empty()
    }

    /// Whether a wider request than a search needs could never pay off.
    pub fn forbids_widening(&self) -> bool {
        self.response.never_whole || self.follow_up.is_some() || !self.quotas.is_empty() || self.search_budget > 1
    }

    fn requests(&self) -> impl Iterator<Item = &RequestTemplate> {
        let steps = self.steps.iter().map(|step| &step.request);
        steps.chain([&self.request]).chain(self.follow_up.as_ref().map(|plan| &plan.request))
    }

    /// Where its requests go. That is known for all of them if it has secrets.
    pub fn origins(&self) -> BTreeSet<String> {
        self.requests().filter_map(|request| fixed_origin(request.url.source())).collect()
    }

    pub fn has_steps(&self) -> bool {
        !self.steps.is_empty()
    }

    pub fn has_lasting_steps(&self) -> bool {
        self.steps.iter().any(|step| step.ttl.is_none())
    }

    /// Whether some request builds this header from a secret.
    pub(in crate::wrapper) fn is_secret_header(&self, name: &str) -> bool {
        let mut headers = self.requests().flat_map(|request| &request.headers);
        headers.any(|(own, value)| own == name && value.source().contains("secret("))
    }

    /// Whether a list can be asked for from a price up.
    pub fn can_start_at_a_price(&self) -> bool {
        self.filters.price && self.uses.variables.contains("min_price")
    }

    /// Whether a capped list in price order goes on from its last price to its end, as one list. With a budget or a
    /// quota it does not, since searches then ask for as much more as they need.
    pub fn continues_capped_lists(&self) -> bool {
        self.can_start_at_a_price() && self.search_budget == 1 && self.quotas.is_empty()
    }

    /// Whether a list can be asked for up to a price.
    pub fn can_end_at_a_price(&self) -> bool {
        self.filters.price && self.uses.variables.contains("max_price")
    }

    /// What is valid, and most likely a slip.
    pub fn cautions(&self) -> Vec<String> {
        let lacks = |names: &[&str]| names.iter().all(|name| !self.uses.variables.contains(*name));
        let mut cautions = Vec::new();
        if lacks(&["check_in"]) && !self.is_calendar() {
            cautions.push("No request uses {{ check_in }}, so every search would get the same dates' prices.");
        }
        if !self.is_told_the_place() && self.serves.cities.is_empty() {
            cautions.push("No request uses {{ city }}, so every search would get the same place's hotels.");
        }
        if self.search_budget > 1 && !self.has_filters() {
            cautions.push("There are no [filters] to narrow a list by, so `search_budget` has no effect.");
        }
        cautions.into_iter().map(str::to_owned).chain(self.place_name_cautions()).collect()
    }

    pub fn takes_children(&self) -> bool {
        ["children", "occupancies"].iter().any(|name| self.uses.variables.contains(*name))
    }

    /// The site must be told of the rooms, and the wrapper must say what its price is then for.
    pub fn takes_several_rooms(&self) -> bool {
        let told = ["rooms", "adults_per_room", "occupancies"].iter().any(|name| self.uses.variables.contains(*name));
        told && self.offer.price_for.is_some()
    }

    /// What the site's listed price is multiplied by to cover the party.
    pub fn party_factor(&self, party: &Party) -> u32 {
        match self.offer.price_for {
            Some(PriceFor::EachRoom) => party.rooms().into(),
            Some(PriceFor::EachGuest) => party.guests(),
            Some(PriceFor::AllRooms) | None => 1,
        }
    }

    /// The trip's total, in minor units, for each whole unit that the site's price filter counts.
    pub fn total_per_listed_unit(&self, trip: &Trip) -> i64 {
        let nights = if self.filters.is_price_per_stay { 1 } else { trip.stay.nights() };
        trip.currency.unit() * i64::from(nights) * i64::from(self.party_factor(&trip.party))
    }

    /// Whether totals can be higher than the price that the site lists, filters and sorts by.
    pub fn adds_charges(&self) -> bool {
        self.offer.extra_charges.is_set()
    }

    pub fn prices_whole_stays(&self) -> bool {
        self.offer.priced == Priced::Stay
    }

    pub fn is_calendar(&self) -> bool {
        self.offer.priced == Priced::Calendar
    }

    pub fn max_calendar_nights(&self) -> u32 {
        self.offer
            .nights
            .as_ref()
            .map_or(0, |nights| self.limits.nights().map_or(nights.most, |most| nights.most.min(most as u32)))
    }

    /// Whether a hotel can have two offers that differ by price alone. If not, a second is a repeat.
    pub fn has_several_offers(&self) -> bool {
        self.offer.items.is_some() || self.offer.groups.is_some() || self.has_a_row_for_each_room()
    }

    pub fn has_a_row_for_each_room(&self) -> bool {
        self.offer.items.is_none() && self.offer.groups.is_none() && self.offer.room.is_set()
    }

    fn goes_on_past_its_cap(&self) -> bool {
        self.response.in_price_order && self.response.max_results.is_some() && self.continues_capped_lists()
    }

    /// Whether a longer list takes more requests.
    pub fn has_pages(&self) -> bool {
        !matches!(self.paging, Paging::None) || self.goes_on_past_its_cap()
    }

    pub fn stated_page_size(&self) -> Option<usize> {
        match self.paging {
            Paging::Numbered { page_size } => Some(page_size),
            Paging::None => self.response.max_results,
            Paging::NextUrl(_) | Paging::Cursor(_) => None,
        }
    }

    /// The most rows that can be had for one request, by any means.
    pub fn final_cap(&self) -> Option<usize> {
        if self.goes_on_past_its_cap() { None } else { self.response.max_results }
    }

    /// Whether the site's rows give the attribute, so that it can be tested here.
    pub fn shows(&self, attribute: Attribute) -> bool {
        if let Some(facility) = schema::as_facility(attribute) {
            return self.shown_facilities().has(facility);
        }
        // Without a field of its own, the kind of lodging is read from the name.
        if attribute == LODGING {
            return true;
        }
        let has_field = |filter: &Filter| inventory::field_specs(self).any(|field| field.key == filter.key);
        let shown = self.shown_filters.get_or_init(|| FILTERS.each_ref().map(has_field));
        shown.get(attribute.0).copied().unwrap_or(true)
    }

    /// The facilities that a row names whenever its hotel has them.
    pub fn shown_facilities(&self) -> Facilities {
        *self.shown_facilities.get_or_init(|| facilities_read_by(&self.hotel.facilities))
    }

    /// Whether the attribute is a facility that some rows may name, though not every hotel's that has it.
    pub fn shows_at_times(&self, attribute: Attribute) -> bool {
        let at_times = self.facilities_shown_at_times.get_or_init(|| facilities_read_by(&self.hotel.some_facilities));
        schema::as_facility(attribute).is_some_and(|facility| at_times.has(facility))
    }

    /// What a saved page's links are relative to, when its own address is not known.
    pub fn base_url(&self) -> &Url {
        &self.sample_url
    }
}

/// With a `map`, only the facilities that it leads to.
fn facilities_read_by(field: &Field) -> Facilities {
    let read = |rule: &Rule| match &rule.map {
        Some(map) => map.iter().filter_map(|(_, ours)| Facility::named(ours)).collect(),
        None => Facility::all().collect(),
    };
    field.0.iter().map(read).fold(Facilities::default(), Facilities::union)
}
