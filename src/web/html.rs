//! Sends a rendered template as a page.

use actix_web::http::header::ContentType;
use actix_web::{HttpResponse, HttpResponseBuilder};
use askama::Template;

pub fn render(mut response: HttpResponseBuilder, page: &impl Template) -> HttpResponse {
    send(&mut response, page.render())
}

pub fn send(response: &mut HttpResponseBuilder, html: askama::Result<String>) -> HttpResponse {
    match html {
        Ok(html) => response
            .content_type(ContentType::html())
            .insert_header(("Vary", "Accept, Accept-Language, Cookie"))
            .body(html),
        Err(error) => {
            tracing::error!("a page could not be rendered: {error}");
            HttpResponse::InternalServerError().finish()
        }
    }
}
