//! Sends a rendered template as a page.

use actix_web::http::header::ContentType;
use actix_web::{HttpResponse, HttpResponseBuilder};
use askama::Template;

/// The request's headers that a page, or a reply in the page's language, depends on.
pub const VARY: (&str, &str) = ("Vary", "Accept, Accept-Language, Cookie");

pub fn render(mut response: HttpResponseBuilder, page: &impl Template) -> HttpResponse {
    send(&mut response, page.render())
}

pub fn send(response: &mut HttpResponseBuilder, html: askama::Result<String>) -> HttpResponse {
    match html {
        Ok(html) => response.content_type(ContentType::html()).insert_header(VARY).body(html),
        Err(error) => {
            tracing::error!("a page could not be rendered: {error}");
            HttpResponse::InternalServerError().finish()
        }
    }
}
