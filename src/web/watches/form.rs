//! The form that starts a watch. Its address holds the search, and it is posted to the same address.

use super::access;
use super::request::read_body;
use crate::language::{Locale, message};
use crate::model::Board;
use crate::query::{Form, QueryError};
use crate::watches::{LEAST_FALL_PERCENT, MAX_NEARBY_DAYS, SeenOffer, Subject, wording};
use crate::web::cookies::is_from_another_site;
use crate::web::error::WebError;
use crate::web::html::render;
use crate::web::layout::Layout;
use crate::web::pages::{FormView, Visitor, link, refuse};
use crate::web::root::ROOT;
use crate::web::state::State;
use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;

/// The fields that can show their own error.
const OWN_FIELDS: [&str; 7] = ["below", "booked", "cancel_by", "days", "email", "ntfy", "webhook"];

/// The template of the form, with what was typed and what is wrong with it.
#[derive(Template)]
#[template(path = "watch_form.html")]
struct FormPage<'a> {
    locale: &'a Locale,
    layout: Layout<'a>,
    view: FormView<'a>,
    subject: &'a Subject,
    lowest: Option<SeenOffer>,
}

pub async fn show(request: HttpRequest, state: web::Data<State>) -> HttpResponse {
    let visitor = Visitor::new(request, state);
    let page = async {
        visitor.admit()?;
        access::maker(&visitor.request, &visitor.state).await?;
        form_page(&visitor, None).await
    };
    page.await.unwrap_or_else(|refusal| refuse(&visitor, &refusal))
}

pub async fn submit(request: HttpRequest, body: web::Payload, state: web::Data<State>) -> HttpResponse {
    let body = read_body(body).await;
    let typed = body.as_ref().map(|body| String::from_utf8_lossy(body)).unwrap_or_default();
    let form = Form::from_query_string(&format!("{}&{typed}", request.query_string()));
    let visitor = Visitor::with_form(request, state, form);
    let made = async {
        body?;
        visitor.admit()?;
        if is_from_another_site(&visitor.request) {
            return Err(WebError::FromAnotherSite);
        }
        let maker = access::maker(&visitor.request, &visitor.state).await?;
        let form = chosen_fields(&visitor.form)?;
        Ok(Box::pin(visitor.state.engine.watches.create(visitor.searcher(), &form, maker)).await?)
    };
    let reply = match made.await {
        Ok(watch) => Ok(HttpResponse::SeeOther()
            .insert_header((header::LOCATION, format!("{ROOT}/watches/{}", watch.id)))
            .finish()),
        Err(WebError::BadSearch(error)) => form_page(&visitor, Some(&error)).await,
        Err(refusal) => Err(refusal),
    };
    reply.unwrap_or_else(|refusal| refuse(&visitor, &refusal))
}

/// The request without the fields of the choices that were not taken.
fn chosen_fields(form: &Form) -> Result<Form, QueryError> {
    match form.one("when")? {
        Some("below") if !form.has("below") => Err(QueryError::new("below", message("error-watch-total"))),
        Some("below") => Ok(form.without(&["booked", "cancel_by"])),
        Some("booked") if !form.has("booked") => Err(QueryError::new("booked", message("error-watch-total"))),
        Some("booked") => Ok(form.without(&["below", "days"]).with("board", form.values("meals"))),
        _ => Ok(form.without(&["below", "booked", "cancel_by"])),
    }
}

async fn form_page(visitor: &Visitor, error: Option<&QueryError>) -> Result<HttpResponse, WebError> {
    let subject = &Subject::read(&visitor.form, visitor.searcher()).await.map_err(|error| match error.field {
        "hotel" => WebError::NotFound,
        _ => error.into(),
    })?;
    let page = FormPage {
        locale: &visitor.locale,
        layout: visitor.layout(),
        view: FormView { error, ..FormView::new(visitor) },
        subject,
        lowest: visitor.state.engine.watches.checker(visitor.searcher()).cached_lowest(subject).await,
    };
    Ok(render(if error.is_some() { HttpResponse::BadRequest() } else { HttpResponse::Ok() }, &page))
}

impl FormPage<'_> {
    fn heading(&self) -> String {
        wording::subject_of(&self.subject.search, self.subject.hotel.as_ref(), self.locale)
    }

    /// The page that shows the prices.
    fn prices_link(&self) -> String {
        match &self.subject.hotel {
            Some(hotel) => format!("{ROOT}/hotels/{}?{}", hotel.id, self.subject.search.to_query_string()),
            None => link(&self.subject.search),
        }
    }

    fn is_chosen(&self, when: &str) -> bool {
        self.view.value_or("when", "fall") == when
    }

    /// An error that belongs to none of the form's fields.
    fn other_cause(&self) -> Option<String> {
        let is_shown = |field| OWN_FIELDS.contains(&field) && (field != "email" || self.can_mail());
        self.view.cause(self.view.error.filter(|error| !is_shown(error.field))?.field)
    }

    fn can_mail(&self) -> bool {
        self.view.visitor.state.engine.watches.settings.mail_server.is_some()
    }

    /// Each choice's value and label. No meals is the same as any.
    fn meals(&self) -> Vec<(String, String)> {
        let choice = |board: Board| {
            let value = if board == Board::RoomOnly { "" } else { board.key() };
            (value.to_owned(), self.locale.say("board").attribute(board.key()).to_string())
        };
        Board::ALL.map(choice).into()
    }

    /// Each choice's value and label.
    fn nearby_days(&self) -> Vec<(String, String)> {
        let choice = |days: u8| match days {
            0 => (String::new(), self.locale.say("watch-days-own").to_string()),
            _ => (days.to_string(), self.locale.say("watch-days-nearby").with("count", days).to_string()),
        };
        (0..=MAX_NEARBY_DAYS).map(choice).collect()
    }
}
