//! Destinations in the visitor's language.

use crate::language::{Argument, Locale, Message, message};
use crate::model::{LabelParts, Place, PlaceKind, gazetteer};

/// How far away a town may be, and still say where a point on the map is.
const NEAREST_TOWN_KM: f64 = 50.0;

/// "Hotels in Lisbon, Portugal".
pub fn heading(places: &[Place], locale: &Locale) -> Message {
    if let [circle] = places
        && circle.kind == PlaceKind::Point
    {
        return message("hotels-within").with("km", circle.radius_km).with("place", centre_of(circle, locale));
    }
    let spots = places.iter().filter(|place| place.kind.is_spot()).count();
    let heading = match spots {
        0 => message("hotels-in"),
        _ if spots == places.len() => message("hotels-near"),
        _ => message("hotels-in-or-near"),
    };
    heading.with("places", labels(places, locale))
}

/// "Lisbon, Portugal or Porto, Portugal".
pub fn labels(places: &[Place], locale: &Locale) -> Argument {
    match places {
        [only] => Argument::Text(label(only, locale)),
        _ => Argument::any_of(places.iter().map(|place| label(place, locale))),
    }
}

/// Its name, with what tells it from its namesakes: "Ibiza (Insel), Spanien".
pub fn label(place: &Place, locale: &Locale) -> String {
    if place.kind == PlaceKind::Point {
        return locale
            .say("place-within")
            .with("km", place.radius_km)
            .with("place", centre_of(place, locale))
            .to_string();
    }
    let Some(LabelParts { has_kind, has_region }) = place.label_parts() else { return place.to_string() };
    let mut name = locale.place_name(place).to_owned();
    if has_kind {
        name += &format!(" ({})", kind(place, locale));
    }
    let region = if has_region { region_name(place, locale) } else { "" };
    let country = if place.kind == PlaceKind::Country { "" } else { country_name(place, locale) };
    locale.with_commas(&[&name, region, place.state, country])
}

/// A text that searches for the place: its [`label`] if that finds it again, and else the English one, which does.
pub fn search_text(place: &Place, locale: &Locale) -> String {
    let local = label(place, locale).replace('\u{200f}', "");
    if gazetteer::find(&local).as_ref() == Some(place) { local } else { place.to_string() }
}

/// "Island".
pub fn kind(place: &Place, locale: &Locale) -> String {
    locale.say("place-kind").attribute(place.kind.key()).to_string()
}

/// "Town in Bali, Indonesia".
pub fn description(place: &Place, locale: &Locale) -> String {
    if place.kind == PlaceKind::Country {
        return kind(place, locale);
    }
    let region = if place.name == place.region { "" } else { region_name(place, locale) };
    let state = gazetteer::region_name(&format!("US-{}", place.state));
    let state = state.map_or("", |state| local_name_of(state, place, locale));
    let area = locale.with_commas(&[region, state, country_name(place, locale)]);
    locale.say("place-kind-in").with("kind", kind(place, locale)).with("area", area).to_string()
}

/// The name in the language of the town or region that the gazetteer calls `name`, in the country of `place`.
pub fn local_name_of<'a>(name: &'a str, place: &Place, locale: &Locale) -> &'a str {
    if locale.language.tag == "en" {
        return name;
    }
    let named = gazetteer::called(name).find(|own| own.country == place.country && !own.kind.is_spot());
    named.and_then(|own| gazetteer::local_name(&own, locale.language.tag)).unwrap_or(name)
}

fn region_name(place: &Place, locale: &Locale) -> &'static str {
    local_name_of(place.region, place, locale)
}

fn country_name(place: &Place, locale: &Locale) -> &'static str {
    gazetteer::local_country_name(place.country, locale.language.tag).unwrap_or_else(|| place.country_name())
}

/// What a circle is drawn around: a place, or a position with the town that it is in.
fn centre_of(circle: &Place, locale: &Locale) -> String {
    let Some(position) = gazetteer::read_position(&circle.name) else {
        let own_label = circle.to_string();
        let (_, centre) = gazetteer::split_radius(&own_label);
        return gazetteer::find(centre).map_or_else(|| centre.to_owned(), |place| label(&place, locale));
    };
    // Without the marks, a right-to-left page would swap the two numbers.
    let numbers = if locale.language.is_right_to_left {
        format!("\u{2066}{}\u{2069}", circle.name)
    } else {
        circle.name.to_string()
    };
    match gazetteer::town_at(position).filter(|town| town.position.km_to(position) < NEAREST_TOWN_KM) {
        Some(town) => format!("{numbers} ({})", locale.place_name(&town)),
        None => numbers,
    }
}
