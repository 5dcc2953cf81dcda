//! Where a search is for: its `city`, `near` and `radius` parameters.

use super::{Form, QueryError, where_text};
use crate::language::{Message, message};
use crate::model::gazetteer::{self, Reading};
use crate::model::{Place, text};

const MAX_DESTINATIONS: usize = 5;
const MAX_TEXT: usize = 200;

/// The places that a search is for.
pub struct Destinations {
    /// Each once, in the order of their ids.
    pub places: Vec<Place>,
    /// For each place, the others that its text may have meant.
    pub alternatives: Vec<Vec<Place>>,
}

impl Destinations {
    /// `read` says what one text means.
    pub fn new(form: &Form, read: impl Fn(&str) -> Reading) -> Result<Self, QueryError> {
        let mut found = Vec::new();
        for text in texts(form)? {
            match read(&text) {
                Reading::Found { place, alternatives } => found.push((place, alternatives)),
                other => {
                    let error = QueryError::new("city", cause(&text, &other));
                    return Err(QueryError { unknown_city: Some(text), ..error });
                }
            }
        }
        found.sort_by_key(|(place, _)| place.id);
        found.dedup_by_key(|(place, _)| place.id);
        let (places, alternatives) = found.into_iter().unzip();
        Ok(Self { places, alternatives })
    }
}

/// One text for each destination, as `city` alone would have it.
pub fn texts(form: &Form) -> Result<Vec<String>, QueryError> {
    let radius_km = radius_km(form)?;
    let cities: Vec<_> = form.values("city").collect();
    if let Some(near) = form.one("near")? {
        if !cities.is_empty() {
            return Err(QueryError::new("near", message("error-city-and-near")));
        }
        let rule = message("error-point");
        let position = gazetteer::read_position(near).ok_or_else(|| QueryError::new("near", rule))?;
        let radius_km = radius_km.unwrap_or(gazetteer::USUAL_RADIUS_KM);
        return Ok(vec![gazetteer::around_position(position, radius_km).to_string()]);
    }
    if cities.is_empty() {
        return Err(QueryError::new("city", message("error-no-destination")));
    }
    if cities.len() > MAX_DESTINATIONS {
        return Err(QueryError::new("city", message("error-many-destinations").with("most", MAX_DESTINATIONS)));
    }
    let whole = |city: &str| match radius_km {
        Some(km) => gazetteer::with_radius(city, km),
        None => city.to_owned(),
    };
    Ok(cities.into_iter().map(|city| text::shorten(&whole(city), MAX_TEXT)).collect())
}

fn radius_km(form: &Form) -> Result<Option<f64>, QueryError> {
    let Some(value) = form.one("radius")? else { return Ok(None) };
    let km = where_text::plain_number(value).and_then(|km| f64::try_from(km).ok());
    let largest = Place::LARGEST_RADIUS_KM;
    match km.filter(|km| (0.1..=largest).contains(km)) {
        Some(km) => Ok(Some(km)),
        None => Err(QueryError::new("radius", message("error-radius").with("most", largest))),
    }
}

/// Why a text cannot be searched.
fn cause(text: &str, reading: &Reading) -> Message {
    let (_, text) = gazetteer::split_radius(text);
    match (reading, text.split_once([',', '、', '،'])) {
        (Reading::TooLarge(area), _) => message("error-large-place").with("place", area),
        (Reading::Unsure, _) => message("error-unsure-place").with("text", text),
        (_, Some((name, region))) if gazetteer::find(name).is_some() => {
            message("error-unknown-place-in").with("text", name).with("area", region.trim())
        }
        _ => message("error-unknown-place").with("text", text),
    }
}
