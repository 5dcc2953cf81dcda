//! Reads a request's body, and the watch that its path names.

use crate::watches::Watch;
use crate::web::error::WebError;
use crate::web::state::State;
use actix_web::{HttpRequest, web};

const MAX_BODY: usize = 16 * 1024;

pub async fn read_body(body: web::Payload) -> Result<web::Bytes, WebError> {
    let whole = body.to_bytes_limited(MAX_BODY).await.map_err(|_| WebError::TooLarge { most: MAX_BODY })?;
    // A form that broke off must not pass for an empty one.
    whole.map_err(|_| WebError::BodyTooSlow)
}

/// The watch that the path names. Looking at one asks no site, so it counts only as a suggestion does.
pub async fn find(request: &HttpRequest, state: &State) -> Result<Watch, WebError> {
    state.client_limiter.admit_suggestion(request)?;
    state.engine.watches.find(request.match_info().query("id")).await?.ok_or(WebError::NotFound)
}
