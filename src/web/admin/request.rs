//! One admin request: what it says, whether it is genuine, and the ways to answer it.

pub use super::refusal::{Refusal, Reply};

use super::form_data::FormData;
use crate::admin::access;
use crate::engine::Engine;
use crate::model::Place;
use crate::query::Form;
use crate::sites::catalog::CatalogEntry;
use crate::web::cookies::{ADMIN_COOKIE, cookie, is_from_another_site};
use crate::web::html::render;
use crate::web::root::ROOT;
use crate::web::state::State;
use actix_web::http::StatusCode;
use actix_web::http::header::{self, ContentDisposition, HeaderValue};
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use std::sync::Arc;
use subtle::ConstantTimeEq;

const SESSION_COOKIE: &str = "admin";
/// Every form must repeat this cookie's value, which no other site can read.
const FORM_COOKIE: &str = "admin_form";

/// One request to the admin pages, with its form and its sign-in state. Every handler takes one.
pub struct AdminRequest {
    pub request: HttpRequest,
    pub state: web::Data<State>,
    /// A GET's parameters stand here too.
    pub form_data: FormData,
    pub is_signed_in: bool,
    pub form_token: String,
}

impl AdminRequest {
    pub fn new(request: HttpRequest, state: web::Data<State>) -> Self {
        let known = cookie(&request, FORM_COOKIE).filter(|token| token.len() >= 32).map(str::to_owned);
        let fields = url::form_urlencoded::parse(request.query_string().as_bytes()).into_owned().collect();
        let form_token = known.or_else(|| access::token().ok()).unwrap_or_default();
        Self { request, state, form_data: FormData { fields, files: Vec::new() }, is_signed_in: false, form_token }
    }

    pub fn engine(&self) -> &Engine {
        &self.state.engine
    }

    pub fn session(&self) -> Option<&str> {
        cookie(&self.request, SESSION_COOKIE)
    }

    /// Empty if it was not sent.
    pub fn field(&self, name: &str) -> &str {
        self.fields(name).next().unwrap_or_default()
    }

    pub fn fields(&self, name: &str) -> impl Iterator<Item = &str> {
        self.form_data.fields.iter().filter(move |(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    /// The fields, to be read as a search.
    pub fn form(&self, names: &[&str]) -> Form {
        self.form_data.fields.iter().filter(|(name, _)| names.contains(&name.as_str())).cloned().collect()
    }

    /// The cities that the `city` fields name: at least one. An unknown one is refused with a suggestion.
    pub async fn places(&self) -> Result<Vec<Place>, Refusal> {
        match self.form(&["city"]).places() {
            Ok(places) => Ok(places),
            Err(error) => Err(Refusal::with_suggestion(error).await),
        }
    }

    pub fn in_path(&self, name: &str) -> &str {
        self.request.match_info().get(name).unwrap_or_default()
    }

    /// The site that the path names.
    pub fn entry(&self) -> Result<Arc<CatalogEntry>, Refusal> {
        self.engine().catalog.entry(self.in_path("id")).ok_or_else(Refusal::not_found)
    }

    /// Refuses a form that another site made the browser send.
    pub fn check_origin(&self) -> Result<(), Refusal> {
        let is_ours = !is_from_another_site(&self.request);
        let message = match cookie(&self.request, FORM_COOKIE).filter(|token| !token.is_empty()) {
            Some(token) if is_ours && token.as_bytes().ct_eq(self.field("token").as_bytes()).into() => return Ok(()),
            None if is_ours => {
                "The browser kept no cookie, so nothing was changed. The admin pages need cookies, and HTTPS unless the address is localhost."
            }
            _ => "This form did not come from these pages, so nothing was changed.",
        };
        Err(Refusal::new(StatusCode::FORBIDDEN, message))
    }

    /// Without `seconds`, it lasts until the browser closes.
    fn set_cookie(&self, response: &mut HttpResponse, name: &str, value: &str, seconds: Option<i64>) {
        self.set_cookie_below("/admin", response, name, value, seconds);
    }

    /// Gives the browser its session, or with an empty token takes it away.
    pub fn set_session(&self, response: &mut HttpResponse, token: &str, seconds: i64) {
        self.set_cookie(response, SESSION_COOKIE, token, Some(seconds));
        self.set_cookie_below("/", response, ADMIN_COOKIE, token, Some(seconds));
    }

    fn set_cookie_below(&self, path: &str, response: &mut HttpResponse, name: &str, value: &str, seconds: Option<i64>) {
        // Some browsers drop a Secure cookie even on localhost, where there is no line to protect.
        let headers = self.request.headers();
        let host =
            headers.get(header::HOST).and_then(|host| url::Url::parse(&format!("http://{}", host.to_str().ok()?)).ok());
        let is_local = host.is_some_and(|url| matches!(url.host_str(), Some("localhost" | "127.0.0.1" | "[::1]")))
            && ["Forwarded", "X-Forwarded-For", "X-Forwarded-Proto"].iter().all(|name| !headers.contains_key(*name));
        let secure = if is_local { "" } else { "; Secure" };
        let age = seconds.map(|seconds| format!("; Max-Age={seconds}"));
        let line =
            format!("{name}={value}; Path={ROOT}{path}; HttpOnly; SameSite=Lax{secure}{}", age.unwrap_or_default());
        if let Ok(line) = HeaderValue::try_from(line) {
            response.headers_mut().append(header::SET_COOKIE, line);
        }
    }

    pub fn give_form_cookie(&self, response: &mut HttpResponse) {
        if self.request.method() == actix_web::http::Method::GET
            && cookie(&self.request, FORM_COOKIE) != Some(&self.form_token)
        {
            self.set_cookie(response, FORM_COOKIE, &self.form_token, None);
        }
    }

    /// `path` is below `/admin`.
    pub fn redirect(&self, path: &str) -> HttpResponse {
        HttpResponse::SeeOther().insert_header((header::LOCATION, format!("{ROOT}/admin{path}"))).finish()
    }

    /// `suffix` follows the site's own path.
    pub fn redirect_to_site(&self, id: &str, suffix: &str) -> HttpResponse {
        self.redirect(&format!(
            "/sites/{}{suffix}",
            percent_encoding::utf8_percent_encode(id, crate::fetch::URL_ESCAPED)
        ))
    }
}

pub fn show(page: &impl Template) -> Reply {
    Ok(render(HttpResponse::Ok(), page))
}

/// A file to save. Whatever it holds, no browser will run it in our origin.
pub fn download(name: &str, text: String) -> Reply {
    let mut response = HttpResponse::Ok();
    response.content_type("text/plain; charset=utf-8").insert_header(ContentDisposition::attachment(name));
    Ok(response.insert_header((header::CONTENT_SECURITY_POLICY, "default-src 'none'; sandbox")).body(text))
}
