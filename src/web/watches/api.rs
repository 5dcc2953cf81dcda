//! The API of watches.

use super::access;
use super::request::{find, read_body};
use crate::language::Message;
use crate::output::parameters::NewWatch;
use crate::query::{Form, QueryError};
use crate::watches::{Watch, WatchRefusal, WatchReply, WatchRequest};
use crate::web::api::reply;
use crate::web::cookies::is_from_another_site;
use crate::web::error::{Problem, WebError};
use crate::web::root::ROOT;
use crate::web::server_url::server_url;
use crate::web::state::State;
use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse, web};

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
    WatchReply::new(watch, state.engine.watches.trouble_of(watch), server_url(request, state).as_ref())
}

fn read(body: &[u8]) -> Result<Form, QueryError> {
    let no_object =
        |error| QueryError::new("body", Message::untranslated(format!("The body is no JSON object: {error}.")));
    Form::from_json(
        &serde_json::from_slice(body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body)).map_err(no_object)?,
    )
}
