//! The server's own address, for the links that are followed from elsewhere.

use super::root::ROOT;
use super::state::State;
use actix_web::HttpRequest;
use url::Url;

/// The operator's public URL, or else where this request reached the server. It ends with a slash.
pub fn server_url(request: &HttpRequest, state: &State) -> Option<Url> {
    const MAX_HOST: usize = 260;
    state.engine.watches.settings.public_url.clone().or_else(|| {
        let connection = request.connection_info();
        let scheme = if connection.scheme() == "https" { "https" } else { "http" };
        let host = Some(connection.host()).filter(|host| host.len() <= MAX_HOST)?;
        Url::parse(&format!("{scheme}://{host}")).ok()?.join(&format!("{ROOT}/")).ok()
    })
}
