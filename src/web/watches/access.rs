//! Who asks for a watch: a visitor, or the admin by a session or by the password.

use crate::admin::access::{AccessError, SignInState};
use crate::watches::{Audience, Maker};
use crate::web::cookies::{ADMIN_COOKIE, cookie};
use crate::web::error::WebError;
use crate::web::language;
use crate::web::server_url::server_url;
use crate::web::state::State;
use actix_web::HttpRequest;
use actix_web::http::header;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;

/// Refuses a request that may make no watch here.
pub async fn maker(request: &HttpRequest, state: &State) -> Result<Maker, WebError> {
    let maker = Maker {
        visitor: (!is_admin(request, state).await?).then(|| state.client_limiter.address(request)),
        locale: language::locale(request).formats.tag.to_string(),
        server_url: server_url(request, state),
    };
    state.engine.watches.admit(&maker)?;
    Ok(maker)
}

/// The password is read only where it is needed, since a browser may send another for a proxy that guards the site.
async fn is_admin(request: &HttpRequest, state: &State) -> Result<bool, WebError> {
    let access = &state.engine.access;
    if let Some(session) = cookie(request, ADMIN_COOKIE) {
        return Ok(access.sign_in_state(Some(session)).await? == SignInState::SignedIn);
    }
    let is_needed = state.engine.watches.settings.audience == Audience::Admin && request.path().contains("/api/");
    let Some(password) = basic_password(request).filter(|_| is_needed) else { return Ok(false) };
    match access.check_password(&password, state.client_limiter.address(request)).await {
        Ok(_) => Ok(true),
        Err(AccessError::TooManyAttempts { seconds }) => Err(WebError::TooManyPasswords { seconds }),
        Err(AccessError::Store(error)) => Err(error.into()),
        Err(_) => Ok(false),
    }
}

fn basic_password(request: &HttpRequest) -> Option<String> {
    let (scheme, encoded) = request.headers().get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    let decoded = BASE64_STANDARD.decode(encoded.trim()).ok().filter(|_| scheme.eq_ignore_ascii_case("basic"))?;
    Some(String::from_utf8(decoded).ok()?.split_once(':')?.1.to_owned())
}
