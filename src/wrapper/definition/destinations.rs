//! Which places a wrapper's site can be asked for, and the towns that stand in for the others.

use super::Wrapper;
use crate::model::gazetteer::{self, Towns, city_list};
use crate::model::{Place, PlaceKind};

/// The variables that tell a site a place by its name or its id.
const NAME_VARIABLES: [&str; 4] = ["city", "destination", "geonames_id", "place_key"];
/// A site that takes a position and no radius is trusted to reach this far from it.
const LARGEST_UNSTATED_RADIUS_KM: f64 = 10.0;
/// Each has many more hotels than any site shows at once.
const EXAMPLE_TOWNS: [&str; 2] = ["Lisbon, Portugal", "Madrid, Spain"];

impl Wrapper {
    pub fn serves(&self, place: &Place) -> bool {
        !self.places_to_ask(place, 1).chosen.is_empty()
    }

    /// The place itself if the site can be asked for it, and else up to `most` of its towns.
    pub fn places_to_ask(&self, place: &Place, most: usize) -> Towns {
        let itself = || Towns { chosen: vec![place.clone()], are_all: true };
        if self.knows(place) {
            return itself();
        }
        // A site of some cities may have one in a wider place. A site of other countries has none there.
        let lists_cities = self.tables.places.is_some() || !self.serves.cities.is_empty();
        if (place.kind.is_town() || (place.kind.is_wide() && !lists_cities)) && !self.has_hotels_in(place) {
            return Towns { chosen: Vec::new(), are_all: true };
        }
        // A district of the city list may well be known by its name. That is worth trying where its city's list would
        // hide its hotels.
        let is_district = place.is_in_city_list && self.has_hotels_in(place);
        if is_district && (self.final_cap().is_some() || self.response.never_whole || !self.shows_positions()) {
            return itself();
        }
        let towns = gazetteer::towns_of(place, most, |town| self.knows(town));
        if is_district && towns.chosen.is_empty() { itself() } else { towns }
    }

    /// Some large towns that the site can be asked for, to try it on.
    pub fn example_towns(&self) -> impl Iterator<Item = Place> {
        let named = self.serves.cities.iter().chain(self.tables.places.iter().flatten().map(|(place, _)| place));
        let countries = self.serves.countries.iter().filter_map(|code| gazetteer::find(gazetteer::region_name(code)?));
        let in_countries =
            countries.flat_map(|country| gazetteer::towns_of(&country, 2, |town| self.knows(town)).chosen);
        let anywhere = EXAMPLE_TOWNS.into_iter().filter_map(gazetteer::find);
        anywhere.chain(named.cloned()).chain(in_countries).filter(|town| self.knows(town))
    }

    /// The town whose whole list has every hotel that the site would give for this smaller place.
    pub fn town_holding(&self, place: &Place) -> Option<Place> {
        if place.kind.is_town() || self.has_unknown_reach() || !self.shows_positions() {
            return None;
        }
        gazetteer::town_holding(place).filter(|town| self.knows(town))
    }

    /// Whether it is asked for a point alone, and decides by itself how far around that it looks.
    pub fn has_unknown_reach(&self) -> bool {
        self.takes_positions_only() && !self.takes_extents()
    }

    pub fn shows_positions(&self) -> bool {
        self.hotel.latitude.is_set()
    }

    /// A warning for each name in the file that the search box reads as another place.
    pub(super) fn place_name_cautions(&self) -> impl Iterator<Item = String> {
        self.serves.names.iter().filter_map(|name| {
            let in_file = city_list::find_in_gazetteer(name)?;
            let typed = gazetteer::find(name).filter(|typed| *typed != in_file)?;
            Some(format!("In this file \"{name}\" is {in_file}. If you mean what travellers do, write \"{typed}\"."))
        })
    }

    /// Whether the site can be asked for the place itself.
    fn knows(&self, place: &Place) -> bool {
        if !self.has_hotels_in(place) {
            return false;
        }
        if self.tables.places.is_some() || self.serves.cities.contains(place) {
            return true;
        }
        if self.takes_extents() {
            return place.kind.is_town() || self.limits.radius_km.is_none_or(|most| place.radius_km <= most as f64);
        }
        let takes_point = place.kind == PlaceKind::Point && self.serves.kinds.contains(&PlaceKind::Point);
        if takes_point || self.takes_positions_only() {
            return place.kind.is_town() || place.radius_km <= LARGEST_UNSTATED_RADIUS_KM;
        }
        let lacks_id = self.uses_any(&["geonames_id"]) && place.id.geonames_id().is_none();
        !lacks_id && (place.kind.is_town() || self.serves.kinds.contains(&place.kind))
    }

    fn has_hotels_in(&self, place: &Place) -> bool {
        let super::Serves { countries, cities, .. } = &self.serves;
        let everywhere = countries.is_empty() && cities.is_empty();
        let has_key = self.tables.places.as_ref().is_none_or(|places| places.iter().any(|(own, _)| own == place));
        has_key && (everywhere || countries.iter().any(|country| country == place.country) || cities.contains(place))
    }

    /// Whether the site is told a circle or a box.
    fn takes_extents(&self) -> bool {
        self.uses_any(&["bounds"]) || (self.uses_any(&["latitude"]) && self.uses_any(&["radius_km"]))
    }

    fn takes_positions_only(&self) -> bool {
        self.uses_any(&["latitude"]) && !self.uses_any(&NAME_VARIABLES)
    }

    pub(super) fn is_told_the_place(&self) -> bool {
        self.uses_any(&NAME_VARIABLES) || self.uses_any(&["latitude", "bounds"])
    }

    fn uses_any(&self, variables: &[&str]) -> bool {
        let is_steps_value = |name: &str| self.steps.iter().flat_map(|step| &step.values).any(|(own, _)| own == name);
        variables.iter().any(|name| self.uses.variables.contains(*name) && !is_steps_value(name))
    }
}

/// Reads an entry of `serves.kinds`. "all" is those that have a name, which a point has not.
pub(super) fn named_kinds(word: &str) -> Result<Vec<PlaceKind>, String> {
    let is_meant = |kind: &PlaceKind| kind.key() == word || (word == "all" && *kind != PlaceKind::Point);
    let kinds: Vec<_> = PlaceKind::ALL.into_iter().filter(is_meant).collect();
    if kinds.is_empty() {
        return Err(format!("expected \"all\" or one of {}.", PlaceKind::ALL.map(PlaceKind::key).join(", ")));
    }
    Ok(kinds)
}
