//! `/mcp`: the tools for assistants, over streamable HTTP. It keeps no sessions, so any server can take any request.

use super::error::{self, WebError};
use super::server_url::server_url;
use super::state::State;
use crate::mcp::{Caller, Server};
use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header;
use actix_web::middleware::{Next, from_fn};
use actix_web::{HttpRequest, web};
use rmcp_actix_web::transport::{Extensions, LocalSessionManager, StreamableHttpService};
use std::sync::Arc;
use std::time::Duration;
use subtle::ConstantTimeEq;

const MAX_BODY: usize = 64 * 1024;
/// A client that has hung up is noticed only when something is written to it.
const KEEP_ALIVE: Duration = Duration::from_secs(1);
const LOOPBACK: [&str; 3] = ["localhost", "127.0.0.1", "[::1]"];

/// Any other host or origin may be a foreign page that has pointed its own name at this server.
pub fn configure(config: &mut web::ServiceConfig, state: &web::Data<State>) {
    if state.mcp.is_none() {
        return;
    }
    let mut hosts = Vec::from(LOOPBACK.map(str::to_owned));
    let mut origins = Vec::from(LOOPBACK.map(|host| format!("http://{host}:*")));
    if let Some(url) = &state.engine.watches.settings.public_url
        && let Some((host, port)) = url.host_str().zip(url.port_or_known_default())
    {
        hosts.push(host.to_owned());
        origins.push(format!("{}://{host}:{port}", url.scheme()));
    }
    let server = Server::for_visitors(Arc::clone(&state.engine), state.is_demo);
    let state = state.clone();
    let service = StreamableHttpService::builder()
        .service_factory(Arc::new(move || Ok(server.clone())))
        .session_manager(Arc::new(LocalSessionManager::default()))
        .stateful_mode(false)
        .sse_keep_alive(KEEP_ALIVE)
        .max_request_body_bytes(MAX_BODY)
        .allowed_hosts(hosts)
        .allowed_origins(origins)
        .on_request_fn(move |request: &HttpRequest, extensions: &mut Extensions| {
            extensions.insert(caller(request, &state));
        })
        .build();
    config.service(web::scope("/mcp").wrap(from_fn(gate)).service(service.scope()));
}

fn caller(request: &HttpRequest, state: &web::Data<State>) -> Caller {
    let address = state.client_limiter.address(request);
    let own = state.clone();
    let admit =
        move |searches| own.client_limiter.admit_searches(address, searches).map_err(|refusal| refusal.seconds_to_wait);
    Caller::Visitor { address, server_url: server_url(request, state), admit: Arc::new(admit) }
}

/// Each request counts as a suggestion does, and a tool that searches counts as a search too.
async fn gate(
    state: web::Data<State>,
    request: ServiceRequest,
    next: Next<BoxBody>,
) -> actix_web::Result<ServiceResponse> {
    let token = state.mcp.as_ref().and_then(|options| options.token.as_deref());
    let refusal = match state.client_limiter.admit_suggestion(request.request()) {
        Err(refusal) => refusal.into(),
        Ok(()) if token.is_some_and(|token| !has_token(request.request(), token)) => WebError::NeedsToken,
        Ok(()) => {
            let mut response = next.call(request).await?;
            // nginx would hold progress back.
            response
                .headers_mut()
                .insert(header::HeaderName::from_static("x-accel-buffering"), header::HeaderValue::from_static("no"));
            return Ok(response);
        }
    };
    Ok(request.into_response(error::problem(&refusal)))
}

fn has_token(request: &HttpRequest, token: &str) -> bool {
    let given = request.headers().get(header::AUTHORIZATION).and_then(|line| line.to_str().ok()?.split_once(' '));
    given.is_some_and(|(scheme, own)| {
        scheme.eq_ignore_ascii_case("bearer") && own.trim().as_bytes().ct_eq(token.as_bytes()).into()
    })
}
