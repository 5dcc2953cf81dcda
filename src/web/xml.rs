//! The XML interface of the DICE paper: a Query document in, a Response document out.

use super::error::{self, WebError};
use super::state::State;
use crate::language::Message;
use crate::query::{Form, Query, QueryError};
use crate::search::Answer;
use crate::wrapper::{decode, parse_xml};
use actix_web::{HttpMessage, HttpRequest, HttpResponse, web};
use askama::Template;

const MAX_BYTES: usize = 64 * 1024;

/// The template of a Response document, as `static/response.dtd` describes it.
#[derive(Template)]
#[template(path = "response.xml")]
struct ResponseDocument<'a> {
    query: &'a Query,
    answer: &'a Answer,
}

/// Search with a Query document, and get a Response document.
#[utoipa::path(post, path = "/api/v1/xml", operation_id = "search_xml",
    request_body(content = String, content_type = "application/xml", description = "As in `/dtd/query.dtd`"),
    responses(
        (status = 200, description = "As in `/dtd/response.dtd`", body = String, content_type = "application/xml"),
        (status = "4XX", description = "A bad document", body = error::Problem, content_type = "application/problem+json"),
    ),
)]
pub async fn search(request: HttpRequest, body: web::Payload, state: web::Data<State>) -> HttpResponse {
    let reply = async {
        state.client_limiter.admit(&request)?;
        let body = body.to_bytes_limited(MAX_BYTES).await.map_err(|_| WebError::TooLarge { most: MAX_BYTES })?;
        let content_type = request.mime_type().ok().flatten().map(|mime| mime.to_string());
        let form = read(&decode(&body.unwrap_or_default(), content_type.as_deref()))?;
        let query = &state.searcher().parse_or_suggest(&form).await?;
        let answer = &error::unless_overloaded(state.searcher().search(query).await)?;
        let document =
            ResponseDocument { query, answer }.render().map_err(|error| WebError::Internal(error.to_string()))?;
        Ok::<_, WebError>(HttpResponse::Ok().content_type("application/xml; charset=utf-8").body(document))
    };
    reply.await.unwrap_or_else(|error| error::problem(&error))
}

fn read(text: &str) -> Result<Form, QueryError> {
    let refuse = |cause: String| QueryError::new("query", Message::untranslated(cause));
    // The parser would never fetch or expand one, but a client that counts on it should be told.
    if text.contains("<!ENTITY") {
        return Err(refuse("A query may declare no entities, external or not.".to_owned()));
    }
    let document = parse_xml(text).map_err(|cause| refuse(format!("This is no Query document: {cause}.")))?;
    Form::from_xml(document.root_element())
}
