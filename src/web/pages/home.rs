//! The search page.

use super::form_view::{FormView, link};
use super::visitor::Visitor;
use crate::language::Locale;
use crate::model::{Place, gazetteer};
use crate::output::place_text;
use crate::web::html::render;
use crate::web::layout::Layout;
use crate::web::state::State;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;

/// The destinations that the demo invites a visitor to try.
const EXAMPLES: [&str; 4] = ["Lisbon", "Kyoto", "Mallorca", "Eiffel Tower"];

/// The template of the first page, with the search bar.
#[derive(Template)]
#[template(path = "home.html")]
struct HomePage<'a> {
    locale: &'a Locale,
    layout: Layout<'a>,
    view: FormView<'a>,
}

pub async fn home(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let mut visitor = Visitor::new(request, state);
    visitor.suggest_dates();
    render(
        HttpResponse::Ok(),
        &HomePage { locale: &visitor.locale, layout: visitor.layout(), view: FormView::new(&visitor) },
    )
}

impl HomePage<'_> {
    /// Each example's name, and the link to its search.
    fn examples(&self) -> Vec<(String, String)> {
        let example = |place: Place| {
            let search = self.view.form.with("city", [place_text::search_text(&place, self.locale)]);
            (self.locale.place_name(&place).to_owned(), link(&search))
        };
        EXAMPLES.into_iter().filter_map(gazetteer::find).map(example).collect()
    }
}
