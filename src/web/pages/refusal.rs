//! The page for a request that is refused.

use super::form_view::FormView;
use super::suggestions;
use super::visitor::Visitor;
use crate::language::Locale;
use crate::output::place_text;
use crate::query::QueryError;
use crate::web::error::{self, WebError};
use crate::web::html::render;
use crate::web::layout::Layout;
use actix_web::HttpResponse;
use askama::Template;

/// The page that shows a bad search as it was typed, with the cause beside its field.
#[derive(Template)]
#[template(path = "bad_search.html")]
struct BadSearchPage<'a> {
    locale: &'a Locale,
    layout: Layout<'a>,
    view: FormView<'a>,
}

/// A bad search comes back as it was typed, with the cause beside its field.
pub fn refuse(visitor: &Visitor, refusal: &WebError) -> HttpResponse {
    let with_form = |error: &QueryError| {
        let view = FormView { error: Some(error), ..FormView::new(visitor) };
        render(HttpResponse::BadRequest(), &BadSearchPage { locale: &visitor.locale, layout: visitor.layout(), view })
    };
    match refusal {
        WebError::BadSearch(error) => with_form(error),
        _ => error::page(refusal, &visitor.request, &visitor.state),
    }
}
