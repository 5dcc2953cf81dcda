//! The search page.

use super::form_view::{FormView, link};
use super::visitor::Visitor;
use crate::web::html::render;
use crate::web::state::State;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;

/// The template of the first page, with the search bar.
#[derive(Template)]
#[template(path = "home.html")]
struct HomePage<'a> {
    is_demo: bool,
    view: FormView<'a>,
}

pub async fn home(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let mut visitor = Visitor::new(request, state);
    visitor.suggest_dates();
    render(HttpResponse::Ok(), &HomePage { is_demo: visitor.state.is_demo, view: FormView::new(&visitor) })
}

impl HomePage<'_> {
    fn example(&self, city: &str) -> String {
        link(&self.view.form.with("city", [city]))
    }
}
