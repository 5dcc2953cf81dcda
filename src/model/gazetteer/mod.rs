//! The built-in destinations, and the reading of what travellers type. `docs/destinations.md` describes both.
//!
//! The scripts in `data/` make the data, and the build script indexes it. It is read in place, so nothing is loaded.

mod circle;
pub mod city_list;
mod countries;
mod local_names;
mod matching;
mod name_index;
mod name_key;
mod position_index;
mod qualifier;
mod reading;
mod records;
mod suggest;
#[cfg(test)]
mod tests;
mod towns;

pub use circle::{USUAL_RADIUS_KM, around_position, read_position, split_radius, with_radius};
pub use countries::{country_code, region_name, region_names, state_named};
pub use local_names::{local_country_name, local_name};
pub use position_index::{nearest_town, within};
pub use reading::{Reading, find, read};
pub use suggest::suggest;
pub use towns::{Towns, town_at, town_holding, towns_of};

use super::Place;
use records::Number;

pub fn by_geonames_id(id: u32) -> Option<Place> {
    Number::of_geonames_id(id)?.place()
}

/// Every place that has this as its own name, the most important first.
pub fn called(name: &str) -> impl Iterator<Item = Place> {
    let names = name_index::equal_to(&super::fold::fold(name)).into_iter();
    names.filter_map(|name| name.number().place()).filter(move |place| place.name == name)
}
