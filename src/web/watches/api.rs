//! The API of watches.

use super::access;
use super::request::{find, read_body};
use crate::language::Message;
use crate::model::text;
use crate::query::{Form, QueryError};
use crate::watches::{Watch, WatchRefusal, WatchReply, WatchRequest};
use crate::web::api::reply;
use crate::web::cookies::is_from_another_site;
use crate::web::error::{Problem, WebError};
use crate::web::root::ROOT;
use crate::web::state::State;
use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse, web};
use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde_json::{Map, Value};
use utoipa::ToSchema;

/// A watch to make. It takes all other parameters of a search too, such as `adults`, `stars` and `currency`.
#[derive(ToSchema)]
#[expect(dead_code, reason = "`WatchRequest` reads the fields, as it does for the pages and the command")]
struct NewWatch {
    /// It may be left out if `hotel` is given.
    city: Option<String>,
    check_in: NaiveDate,
    check_out: NaiveDate,
    /// A hotel's id, present or past. Without it, the search's lowest total is watched.
    hotel: Option<String>,
    /// Tell of a total for the stay below this. Without it or `booked`, any real fall is told of.
    below: Option<Decimal>,
    /// The total of a booking at `hotel`, with taxes. Give its meals as `board`.
    booked: Option<Decimal>,
    /// The booking's last day of free cancellation.
    cancel_by: Option<NaiveDate>,
    /// Also watch the stay moved by up to this many days each way.
    #[schema(maximum = 3)]
    days: Option<u8>,
    email: Option<String>,
    /// A topic's address, such as `https://ntfy.sh/my-topic`.
    ntfy: Option<String>,
    /// An address that notices are posted to.
    webhook: Option<String>,
    /// The notices' language, such as `de`. The default is from `Accept-Language`.
    language: Option<String>,
}

/// Watch a price, and be told when it falls.
///
/// Unless watches are public, give the admin's password by HTTP Basic, with any user name.
#[utoipa::path(post, path = "/api/v1/watches", tag = "watches", operation_id = "create_watch", request_body = NewWatch,
    security((), ("admin_password" = [])), responses(
    (status = 201, description = "The new watch", body = WatchReply),
    (status = "4XX", description = "A bad request, no right to make one, or too many", body = Problem, content_type = "application/problem+json"),
    (status = 503, description = "The database is away. See Retry-After", body = Problem, content_type = "application/problem+json"),
))]
pub async fn create(request: HttpRequest, body: web::Payload, state: web::Data<State>) -> HttpResponse {
    let made = async {
        state.client_limiter.admit(&request)?;
        if is_from_another_site(&request) {
            return Err(WebError::FromAnotherSite);
        }
        let maker = access::maker(&request, &state).await.map_err(|refusal| match refusal {
            WebError::WatchRefused(WatchRefusal::AdminOnly) => WebError::NeedsPassword,
            other => other,
        })?;
        let form = read(&read_body(body).await?)?;
        WatchRequest::refuse_unknown_fields(&form)?;
        let watch = Box::pin(state.engine.watches.create(state.searcher(), &form, maker)).await?;
        let location = (header::LOCATION, format!("{ROOT}/api/v1/watches/{}", watch.id));
        Ok(HttpResponse::Created().insert_header(location).json(describe(&watch, &request, &state)))
    };
    reply(made.await)
}

/// A watch, with its prices, its last check and its notices.
#[utoipa::path(get, path = "/api/v1/watches/{id}", tag = "watches", operation_id = "watch", params(("id" = String, Path)), responses(
    (status = 200, description = "The watch", body = WatchReply),
    (status = 404, description = "No watch has this id", body = Problem, content_type = "application/problem+json"),
))]
pub async fn show(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    reply(find(&request, &state).await.map(|watch| HttpResponse::Ok().json(describe(&watch, &request, &state))))
}

/// Delete a watch, with its addresses and its unsent notices.
#[utoipa::path(delete, path = "/api/v1/watches/{id}", tag = "watches", operation_id = "delete_watch", params(("id" = String, Path)), responses(
    (status = 204, description = "It is deleted"),
    (status = 404, description = "No watch has this id", body = Problem, content_type = "application/problem+json"),
))]
pub async fn delete(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let deleted = async {
        state.engine.watches.delete(&find(&request, &state).await?.id).await?;
        Ok(HttpResponse::NoContent().finish())
    };
    reply(deleted.await)
}

fn describe(watch: &Watch, request: &HttpRequest, state: &State) -> WatchReply {
    WatchReply::new(watch, state.engine.watches.trouble_of(watch), access::server_url(request, state).as_ref())
}

/// A value may be a text, a number or a truth value, or a list of those. Null counts as not given.
fn read(body: &[u8]) -> Result<Form, QueryError> {
    let refuse = |cause: String| QueryError::new("body", Message::untranslated(cause));
    let fields: Map<String, Value> = serde_json::from_slice(body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body))
        .map_err(|error| refuse(format!("The body is no JSON object: {error}.")))?;
    let mut pairs = Vec::new();
    for (name, value) in &fields {
        for item in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            match item {
                Value::Null => {}
                Value::String(text) => pairs.push((name, text.clone())),
                Value::Number(_) | Value::Bool(_) => pairs.push((name, item.to_string())),
                Value::Array(_) | Value::Object(_) => {
                    let name = text::shorten(name, 40);
                    return Err(refuse(format!("Give `{name}` as a text or a number, or as a list of those.")));
                }
            }
        }
    }
    Ok(pairs.into_iter().collect())
}
