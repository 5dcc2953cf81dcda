//! The pages. Each is complete as the server sends it; `static/js` only makes it quicker.

mod card;
mod chart;
mod form_view;
mod home;
mod hotel;
mod live;
mod prices;
mod refining;
mod results;
mod visitor;

pub use home::home;
pub use hotel::{compare, hotel};
pub use results::{csv, search};

use super::error::{self, WebError};
use crate::query::QueryError;
use actix_web::http::header::ContentType;
use actix_web::{HttpResponse, HttpResponseBuilder};
use askama::Template;
use form_view::FormView;
use visitor::Visitor;

#[derive(Template)]
#[template(path = "bad_search.html")]
struct BadSearchPage<'a> {
    is_demo: bool,
    view: FormView<'a>,
}

pub fn render(mut response: HttpResponseBuilder, page: &impl Template) -> HttpResponse {
    send(&mut response, page.render())
}

fn send(response: &mut HttpResponseBuilder, html: askama::Result<String>) -> HttpResponse {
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

/// A bad search comes back as it was typed, with the cause beside its field.
fn refuse(visitor: &Visitor, refusal: &WebError) -> HttpResponse {
    let with_form = |error: &QueryError| {
        let view = FormView { error: Some(error), ..FormView::new(visitor) };
        render(HttpResponse::BadRequest(), &BadSearchPage { is_demo: visitor.state.is_demo, view })
    };
    match refusal {
        WebError::BadSearch(error) => with_form(error),
        _ => error::page(refusal, &visitor.state),
    }
}
