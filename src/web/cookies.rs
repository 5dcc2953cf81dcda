//! Reads and writes visitors' cookies.

use super::root::ROOT;
use actix_web::HttpRequest;
use actix_web::http::header;

pub fn cookie<'a>(request: &'a HttpRequest, name: &str) -> Option<&'a str> {
    let lines = request.headers().get_all(header::COOKIE).filter_map(|line| line.to_str().ok());
    lines.flat_map(|line| line.split(';')).find_map(|pair| pair.trim().strip_prefix(name)?.strip_prefix('='))
}

/// The `Set-Cookie` value that remembers a visitor's choice for a year.
pub fn lasting_cookie(name: &str, value: &str) -> String {
    format!("{name}={value}; Max-Age=31536000; Path={ROOT}/; SameSite=Lax; HttpOnly")
}

/// Whether another site made the browser send the request, perhaps with our cookies.
pub fn is_from_another_site(request: &HttpRequest) -> bool {
    request.headers().get("Sec-Fetch-Site").is_some_and(|site| site != "same-origin" && site != "none")
}

/// The admin's session, for the pages outside `/admin`.
pub const ADMIN_COOKIE: &str = "admin_watches";

/// It is not checked, so it may only decide what a page offers.
pub fn seems_to_be_admin(request: &HttpRequest) -> bool {
    cookie(request, ADMIN_COOKIE).is_some()
}
