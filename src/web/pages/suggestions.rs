//! What the search box suggests as the visitor types, in their language.

use crate::language::{Argument, Message, message};
use crate::model::{Place, PlaceKind, gazetteer, text};
use crate::output::place_text;
use crate::query::Form;
use crate::web::state::State;
use crate::web::{error, html, language};
use actix_web::{HttpRequest, HttpResponse, web};
use serde::Serialize;

/// How much less important than the first suggestion a place may be, and still go before it.
const RIVAL_MARGIN: f64 = 0.7;

/// One line of the list. It is for `static/js/suggest.js` alone, and programs have `/api/v1/places`.
#[derive(Serialize)]
struct Suggestion {
    name: String,
    description: String,
    #[serde(flatten)]
    target: Target,
}

/// What choosing a suggestion leads to.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Target {
    /// This text in the search box.
    Label(String),
    /// The page of the hotel with this id.
    Hotel(String),
}

pub async fn suggestions(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    if let Err(refusal) = state.client_limiter.admit_suggestion(&request) {
        return error::problem(&refusal.into());
    }
    let typed: String = Form::from_query_string(request.query_string()).values("q").take(1).collect();
    let folded = text::fold(&typed);
    let suggest = move || (gazetteer::suggest(&typed), state.searcher().resolver.names.find(&typed));
    let (mut places, hotels) = web::block(suggest).await.unwrap_or_default();
    let locale = language::locale(&request);
    // A German who has typed "Lissa" means Lissabon, though that is some language's whole name for Nice.
    let least_importance = places.first().map_or(0.0, |first| first.importance - RIVAL_MARGIN);
    let is_being_typed = |place: &Place| text::fold(locale.place_name(place)).starts_with(&folded);
    places.sort_by_key(|place| !(is_being_typed(place) && place.importance >= least_importance));
    let places = places.iter().map(|place| Suggestion {
        name: match place.kind {
            PlaceKind::Point => place_text::label(place, &locale),
            _ => locale.place_name(place).to_owned(),
        },
        description: place_text::description(place, &locale),
        target: Target::Label(place_text::search_text(place, &locale)),
    });
    let hotels = hotels.into_iter().map(|hotel| Suggestion {
        description: locale.translate(&hotel_description(&hotel.city)).into_owned(),
        target: Target::Hotel(hotel.id.to_string()),
        name: hotel.name.into(),
    });
    HttpResponse::Ok()
        .insert_header(("Cache-Control", "max-age=60"))
        .insert_header(html::VARY)
        .json(places.chain(hotels).collect::<Vec<_>>())
}

/// "Hotel in Porto".
pub fn hotel_description(city: &str) -> Message {
    let area = match gazetteer::called(city).find(|place| place.kind.is_town()) {
        Some(town) => Argument::Place(Box::new(town)),
        None => Argument::Text(city.to_owned()),
    };
    message("place-kind-in").with("kind", message("lodging").attribute("hotel")).with("area", area)
}
