//! What surrounds every request: its id, the limits on its address and its time, compression, the usual headers, and its counting and logging.

use super::error::{self, WebError};
use super::root::ROOT;
use super::search_fields::MAX_ADDRESS;
use super::state::{RequestLog, State};
use super::{gzip, slow_body};
use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header::{self, HeaderName, HeaderValue};
use actix_web::middleware::Next;
use actix_web::web;
use std::time::Instant;
use tracing::Instrument;

const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");
/// Their addresses hold the key of a watch or a mailbox, or may lead back to one, and are never logged.
const ROUTES_WITH_SECRETS: [&str; 4] = ["/watches/", "/api/v1/watches/", "/mail/", "/language"];

/// The route that a path belongs to. It holds nothing that a visitor chose.
fn route(path: &str) -> &'static str {
    const WHOLE: [&str; 18] = [
        "/search",
        "/api/v1/search",
        "/",
        "/search.csv",
        "/compare",
        "/language",
        "/suggestions.json",
        "/messages.json",
        "/api/v1/flexible",
        "/api/v1/places",
        "/api/v1/xml",
        "/watches/new",
        "/api/v1/watches",
        "/api/v1/openapi.json",
        "/mcp",
        "/robots.txt",
        "/healthz",
        "/readyz",
    ];
    const STARTS: [&str; 7] =
        ["/static/", "/hotels/", "/api/v1/hotels/", "/admin", "/watches/", "/api/v1/watches/", "/mail/"];
    let path = path.strip_prefix(ROOT.as_str()).unwrap_or(path);
    let start = || STARTS.into_iter().find(|start| path.starts_with(start));
    WHOLE.into_iter().find(|whole| *whole == path).or_else(start).unwrap_or("other")
}

/// A trusted proxy's id is kept, so that its log and ours can be joined.
fn request_id(request: &ServiceRequest, state: &State) -> HeaderValue {
    let is_plain = |id: &HeaderValue| {
        (1..=64).contains(&id.len())
            && id.as_bytes().iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte))
    };
    if let Some(given) = request.headers().get(REQUEST_ID)
        && is_plain(given)
        && state.client_limiter.is_from_a_proxy(request.request())
    {
        return given.clone();
    }
    HeaderValue::try_from(format!("{:016x}", fastrand::u64(..))).expect("hexadecimal digits are a header's value")
}

pub async fn observe(
    state: web::Data<State>,
    mut request: ServiceRequest,
    next: Next<BoxBody>,
) -> actix_web::Result<ServiceResponse> {
    let began = Instant::now();
    let id = request_id(&request, &state);
    let route = route(request.path());
    let span = tracing::error_span!("request", id = id.to_str().unwrap_or_default());
    let is_body_late = (!request.method().is_safe()).then(|| slow_body::limit_time(&mut request));
    let response = match request.uri().path_and_query().map_or(0, |address| address.as_str().len()) {
        ..=MAX_ADDRESS => next.call(request).instrument(span.clone()).await?,
        _ => {
            let refusal =
                error::page_or_problem(&WebError::AddressTooLong { most: MAX_ADDRESS }, request.request(), &state);
            request.into_response(refusal)
        }
    };
    let (request, mut response) = response.into_parts();
    if is_body_late.is_some_and(|is_late| is_late.get()) {
        response = error::page_or_problem(&WebError::BodyTooSlow, &request, &state);
    }
    let mut response = gzip::compress(&request, response, gzip::CompressionLevel::Fast);
    let headers = response.headers_mut();
    if !headers.contains_key(header::CONTENT_SECURITY_POLICY) {
        headers.insert(header::CONTENT_SECURITY_POLICY, state.content_policy.clone());
    }
    headers.insert(header::REFERRER_POLICY, HeaderValue::from_static("no-referrer"));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.insert(header::X_FRAME_OPTIONS, HeaderValue::from_static("DENY"));
    headers.insert(header::CROSS_ORIGIN_OPENER_POLICY, HeaderValue::from_static("same-origin"));
    headers.insert(header::PERMISSIONS_POLICY, HeaderValue::from_static("camera=(), geolocation=(), microphone=()"));
    headers.insert(REQUEST_ID, id);

    let status = response.status().as_u16();
    let took = began.elapsed();
    state.metrics.count(route, status, took);
    if state.request_log != RequestLog::Off || status == 500 {
        let is_full = state.request_log == RequestLog::Full;
        let visitor = is_full.then(|| state.client_limiter.address(&request).to_string());
        let target = (is_full && !ROUTES_WITH_SECRETS.contains(&route)).then(|| request.uri().to_string());
        tracing::info!(parent: &span, method = request.method().as_str(), route, status, ms = took.as_millis() as u64, visitor, target, "answered");
    }
    Ok(ServiceResponse::new(request, response))
}
