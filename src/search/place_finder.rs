//! Reads a search's destinations with the gazetteer, and with the geocoder where that knows none.

use crate::geocoder::Geocoder;
use crate::language::message;
use crate::model::Place;
use crate::model::gazetteer::{self, Reading};
use crate::query::destinations::{self, Destinations};
use crate::query::{Form, QueryError};

/// So many of the gazetteer's suggestions are kept when the geocoder has some too.
const OWN_SUGGESTIONS: usize = 3;

/// The gazetteer, and the geocoder if there is one.
#[derive(Clone, Copy)]
pub struct PlaceFinder<'a>(pub(super) Option<&'a Geocoder>);

/// Adds an unknown destination's suggestions, which are found on a blocking thread.
pub async fn with_suggestions(error: QueryError) -> QueryError {
    if error.unknown_city.is_none() {
        return error;
    }
    let copy = error.clone();
    tokio::task::spawn_blocking(|| copy.with_suggestions()).await.unwrap_or(error)
}

impl PlaceFinder<'_> {
    /// It makes no request.
    pub fn read(self, text: &str) -> Reading {
        match (gazetteer::read(text), self.0) {
            (Reading::Unknown, Some(geocoder)) => {
                let (radius_km, address) = gazetteer::split_radius(text);
                geocoder.reading(address).with_radius(radius_km)
            }
            (reading, _) => reading,
        }
    }

    pub fn find(self, text: &str) -> Option<Place> {
        self.read(text).into_place()
    }

    /// Asks the geocoder for each destination that is unknown. If one still is, the error has suggestions.
    pub(super) async fn look_further(self, form: &Form) -> Result<(), QueryError> {
        let mut has_failed = false;
        for text in destinations::texts(form)? {
            if let (Reading::Unknown, Some(geocoder)) = (self.read(&text), self.0)
                && let Err(error) = geocoder.look_up(gazetteer::split_radius(&text).1).await
            {
                tracing::warn!("the geocoder gave no answer: {error}");
                has_failed = true;
            }
            if self.find(&text).is_none() {
                break;
            }
        }
        let Err(error) = Destinations::new(form, |text| self.read(text)) else { return Ok(()) };
        let mut error = with_suggestions(error).await;
        if has_failed {
            error.message = error.message.then(message("error-no-geocoder"));
        }
        let guesses = self.0.zip(error.unknown_city.as_deref());
        let guesses = guesses.map(|(geocoder, text)| geocoder.guesses(gazetteer::split_radius(text).1));
        if let Some(guesses) = guesses.filter(|guesses| !guesses.is_empty()) {
            error.suggestions.truncate(OWN_SUGGESTIONS);
            // A label that the gazetteer can read would be searched as the gazetteer's place.
            error.suggestions.extend(guesses.into_iter().filter(|guess| gazetteer::find(&guess.to_string()).is_none()));
        }
        Err(error)
    }
}
