//! The JSON API. Its OpenAPI document is made from what stands here.

use super::error::{self, Problem, WebError};
use super::response_cache::ResponseKey;
use super::state::State;
use crate::output::json::{FlexibleReply, SearchReply};
use crate::output::parameters::SearchParameters;
use crate::output::places::PlacesReply;
use crate::query::Form;
use crate::search::nearby_days::{self, MAX_DAYS, USUAL_DAYS};
use actix_web::{HttpRequest, HttpResponse, web};
use serde::Serialize;
use utoipa::ToSchema;

/// A hotel's present id, and the listings that are taken to be that hotel.
#[derive(Serialize, ToSchema)]
struct IdentityReply<'a> {
    /// The hotel's id today.
    id: String,
    listings: Vec<ListingReply<'a>>,
}

/// One site's listing of a hotel.
#[derive(Serialize, ToSchema)]
struct ListingReply<'a> {
    site: &'a str,
    listing: &'a str,
    name: &'a str,
}

/// The state of the server and its database.
#[derive(Serialize, ToSchema)]
struct HealthReply {
    /// `ok` or `degraded`.
    status: &'static str,
    /// `ok`, `unreachable` or `refusing writes`.
    database: &'static str,
    /// How many are on.
    sites: usize,
}

pub fn reply(result: Result<HttpResponse, WebError>) -> HttpResponse {
    result.unwrap_or_else(|error| error::problem(&error))
}

/// Search all sites, and get each hotel once.
#[utoipa::path(get, path = "/api/v1/search", params(SearchParameters), responses(
    (status = 200, description = "The hotels, and how each site did", body = SearchReply),
    (status = "4XX", description = "A bad search, or too many", body = Problem, content_type = "application/problem+json"),
    (status = 503, description = "The server is overloaded. See Retry-After", body = Problem, content_type = "application/problem+json"),
))]
pub async fn search(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let answer = async {
        state.client_limiter.admit(&request)?;
        let key = ResponseKey::of(&request, state.searcher());
        if let Some(cached) = state.response_cache.get(&key, state.searcher()) {
            return Ok(cached);
        }
        let query = state.searcher().parse_or_suggest(&Form::from_query_string(request.query_string())).await?;
        let answer = error::unless_overloaded(Box::pin(state.searcher().search(&query)).await)?;
        let response = HttpResponse::Ok().json(SearchReply::new(&query, &answer));
        Ok(state.response_cache.insert_if_repeat(key, &request, &answer, Some(Default::default()), response))
    };
    reply(answer.await)
}

/// The cheapest total for the same stay on nearby days.
#[utoipa::path(get, path = "/api/v1/flexible", params(
    SearchParameters,
    ("days" = Option<u8>, Query, maximum = 7, description = "How far to move the stay each way. The default is 3."),
    ("cached" = Option<bool>, Query, description = "Give only what the cache knows, and ask no site."),
), responses(
    (status = 200, description = "The stays that can be booked, earliest first", body = FlexibleReply),
    (status = "4XX", description = "A bad search, or too many", body = Problem, content_type = "application/problem+json"),
    (status = 503, description = "The server is overloaded. See Retry-After", body = Problem, content_type = "application/problem+json"),
))]
pub async fn flexible(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let answer = async {
        state.client_limiter.admit(&request)?;
        let searcher = state.searcher();
        let form = Form::from_query_string(request.query_string());
        let query = searcher.parse_or_suggest(&form).await?;
        let may_ask = !form.flag("cached")?;
        let stays = nearby_days::stays(searcher, &query, form.count("days", MAX_DAYS)?.unwrap_or(USUAL_DAYS));
        state.client_limiter.admit_more(&request, if may_ask { stays.len().saturating_sub(1) } else { 0 })?;
        let days = if may_ask {
            nearby_days::fetch(searcher, &query, &stays).await
        } else {
            nearby_days::cached(searcher, query.clone(), &stays).await
        };
        if days.iter().any(|day| day.is_overloaded) {
            return Err(WebError::Overloaded);
        }
        Ok(HttpResponse::Ok().json(FlexibleReply::new(query.currency, &days)))
    };
    reply(answer.await)
}

/// The destinations and hotels that some first letters, or a slip, may mean.
#[utoipa::path(get, path = "/api/v1/places", params(("q" = String, Query, description = "What has been typed.")),
    responses((status = 200, description = "The likeliest first", body = PlacesReply)))]
pub async fn places(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    if let Err(refusal) = state.client_limiter.admit_suggestion(&request) {
        return error::problem(&refusal.into());
    }
    let typed: String = Form::from_query_string(request.query_string()).values("q").take(1).collect();
    let reply = PlacesReply::find(state.searcher(), typed).await;
    HttpResponse::Ok().insert_header(("Cache-Control", "max-age=60")).json(reply)
}

/// The hotel that an id leads to today, with its listings.
#[utoipa::path(get, path = "/api/v1/hotels/{id}",
    params(("id" = String, Path, description = "A hotel's id, present or past.")),
    responses(
        (status = 200, description = "The hotel", body = IdentityReply),
        (status = 404, description = "No hotel has had this id", body = Problem, content_type = "application/problem+json"),
    ),
)]
pub async fn hotel(id: web::Path<String>, state: web::Data<State>) -> HttpResponse {
    let listings = match state.searcher().resolver.resolve(&id).await {
        Ok(listings) if listings.is_empty() => return error::problem(&WebError::NotFound),
        Ok(listings) => listings,
        Err(_) => return error::problem(&WebError::Unavailable),
    };
    let replies = listings.iter().map(|listing| ListingReply {
        site: &listing.site,
        listing: &listing.listing,
        name: &listing.facts.name,
    });
    HttpResponse::Ok().json(IdentityReply { id: listings[0].hotel.to_string(), listings: replies.collect() })
}

/// Whether the server can search.
///
/// Searches are served without the database too, so its trouble is shown here and is no error.
#[utoipa::path(get, path = "/healthz", responses((status = 200, description = "It can", body = HealthReply)))]
pub async fn health(state: web::Data<State>) -> HttpResponse {
    let outage = state.engine.database.outage();
    HttpResponse::Ok().json(HealthReply {
        status: if outage.is_some() { "degraded" } else { "ok" },
        database: outage.unwrap_or("ok"),
        sites: state.searcher().sites.all().len(),
    })
}

/// Whether a load balancer should send requests here.
#[utoipa::path(get, path = "/readyz",
    params(("database" = Option<bool>, Query, description = "Also fail while this server cannot reach the database.")),
    responses((status = 200, description = "It should"), (status = 503, description = "The server is stopping")),
)]
pub async fn readiness(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let needs_database = Form::from_query_string(request.query_string()).flag("database").unwrap_or(false);
    let is_stopping = state.is_stopping.load(std::sync::atomic::Ordering::Relaxed);
    let cause = if is_stopping {
        "stopping"
    } else if needs_database && state.engine.database.outage().is_some() {
        "no database"
    } else {
        return HttpResponse::Ok().body("ready\n");
    };
    HttpResponse::ServiceUnavailable().insert_header(("Retry-After", error::RETRY_SECONDS)).body(format!("{cause}\n"))
}
