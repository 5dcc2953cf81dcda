//! The operator's pages. Every request passes [`gate`], so no handler can forget to check who is asking.

mod cache;
mod charts;
mod check;
mod dashboard;
mod editor;
mod examples;
mod form_data;
mod hotels;
mod layout;
mod learn;
mod refusal;
mod repair;
mod request;
mod sign_in;
mod site;
mod site_list;
mod status;
mod versions;
mod watches;

use crate::admin::access::SignInState;
use crate::web::html::render;
use crate::web::state::State;
use actix_web::http::{Method, StatusCode, header};
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use futures_util::future::LocalBoxFuture;
use layout::Layout;
use request::{AdminRequest, Refusal, Reply};

/// These pages load nothing from anywhere else.
const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

type Handler = fn(&AdminRequest) -> LocalBoxFuture<'_, Reply>;

/// The page that shows a [`Refusal`] which no handler showed beside its own form.
#[derive(Template)]
#[template(path = "admin/refusal.html")]
struct RefusalPage<'a> {
    layout: Layout<'a>,
    refusal: &'a Refusal,
}

macro_rules! routes {
    ($($method:ident $path:literal $handler:path,)*) => {
        [$((Method::$method, $path, (|admin| Box::pin($handler(admin))) as Handler)),*]
    };
}

/// Below `/admin`. Only the sign-in is open without a session.
fn routes() -> Vec<(Method, &'static str, Handler)> {
    routes![
        GET "" dashboard::show,
        GET "/sign-in" sign_in::show,
        POST "/sign-in" sign_in::sign_in,
        POST "/sign-out" sign_in::sign_out,
        GET "/sites" site_list::show,
        POST "/import" site_list::import,
        GET "/learn" learn::show,
        POST "/learn" learn::learn,
        GET "/editor" editor::show,
        POST "/editor" editor::act,
        GET "/pages/{name}" editor::page,
        GET "/sites/{id}" site::show,
        GET "/sites/{id}/export" site::export,
        POST "/sites/{id}/switch" site::switch,
        POST "/sites/{id}/secret" site::secret,
        POST "/sites/{id}/setting" site::setting,
        POST "/sites/{id}/probe" site::probe,
        GET "/sites/{id}/fixtures/{name}" site::fixture,
        POST "/sites/{id}/fixtures/{name}" site::forget_fixture,
        GET "/sites/{id}/versions" versions::show,
        POST "/sites/{id}/versions" versions::roll_back,
        GET "/sites/{id}/repair" repair::show,
        POST "/sites/{id}/repair" repair::act,
        GET "/sites/{id}/reply" repair::reply,
        GET "/check" check::show,
        POST "/check" check::start,
        GET "/check/report" check::report,
        POST "/check/{id}/apply" check::apply,
        GET "/cache" cache::show,
        POST "/cache" cache::purge,
        GET "/hotels" hotels::show,
        POST "/hotels" hotels::set_overrides,
        GET "/watches" watches::show,
        POST "/watches" watches::delete,
    ]
    .into()
}

pub fn configure(config: &mut web::ServiceConfig) {
    let through_gate =
        |handler: Handler, is_open| move |request, body, state| gate(request, body, state, handler, is_open);
    let mut scope =
        web::scope("/admin").route("/", web::get().to(through_gate(|admin| Box::pin(dashboard::show(admin)), false)));
    for (method, path, handler) in routes() {
        scope = scope.route(path, web::method(method).to(through_gate(handler, path == "/sign-in")));
    }
    config.service(
        scope.default_service(web::to(through_gate(|_| Box::pin(async { Err(Refusal::not_found()) }), false))),
    );
}

async fn gate(
    request: HttpRequest,
    body: web::Payload,
    state: web::Data<State>,
    handler: Handler,
    is_open: bool,
) -> HttpResponse {
    let mut admin = AdminRequest::new(request, state);
    let reply = match authorize(&mut admin, body, is_open).await {
        Ok(Some(instead)) => Ok(instead),
        Ok(None) => handler(&admin).await,
        Err(refusal) => Err(refusal),
    };
    let mut response = reply.unwrap_or_else(|refusal| {
        render(HttpResponse::build(refusal.status), &RefusalPage { layout: Layout::new(&admin, ""), refusal: &refusal })
    });
    response.headers_mut().insert(header::CACHE_CONTROL, header::HeaderValue::from_static("no-store"));
    if !response.headers().contains_key(header::CONTENT_SECURITY_POLICY) {
        response
            .headers_mut()
            .insert(header::CONTENT_SECURITY_POLICY, header::HeaderValue::from_static(CONTENT_POLICY));
    }
    admin.give_form_cookie(&mut response);
    response
}

/// Reads the request's form, if it may go on. If not, gives what to send in its place.
async fn authorize(
    admin: &mut AdminRequest,
    body: web::Payload,
    is_open: bool,
) -> Result<Option<HttpResponse>, Refusal> {
    let state = admin.engine().access.sign_in_state(admin.session()).await?;
    let is_read = admin.request.method() == Method::GET;
    admin.is_signed_in = state == SignInState::SignedIn;
    match state {
        SignInState::NoPassword => return Ok(Some(sign_in::no_password(admin))),
        SignInState::SignedOut if !is_open && is_read => return Ok(Some(admin.redirect("/sign-in"))),
        SignInState::SignedOut if !is_open => {
            let message = "You are signed out, so nothing was changed. Sign in in another tab, then reload this one to send it again.";
            return Err(Refusal::new(StatusCode::UNAUTHORIZED, message));
        }
        SignInState::SignedOut | SignInState::SignedIn => {}
    }
    if !is_read {
        admin.form_data = form_data::read(&admin.request, body, admin.is_signed_in).await?;
        admin.check_origin()?;
    }
    Ok(None)
}

#[cfg(test)]
mod tests;
